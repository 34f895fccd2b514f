package plots

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"saddlelab/plots/internal/chart"
)

// Fields draws states: 1D fields as curves in one panel, a 2D field as an image, and a 3D field
// as slices. labels, which may be short, name the states, or the fields of a lone coupled state.
func Fields(states []State, labels []string, o Options) (Figure, error) {
	if err := checkStates(o, states...); err != nil {
		return Figure{}, err
	}
	if len(states) == 0 || slices.ContainsFunc(states, func(s State) bool { return len(s.Fields) == 0 }) {
		return Figure{}, errors.New("there is no field to draw")
	}
	var curves []Series
	var panels []chart.Panel
	scales := map[int]*chart.Colors{}
	perState := 0
	for i, state := range states {
		fields, before := state.components(o), len(panels)
		for k := range fields {
			label := fieldLabel(labels, i, len(states), k, len(fields))
			if fields[k].IsCurve() {
				curves = append(curves, Series{Field: &fields[k], Label: label})
				continue
			}
			planes, err := fields[k].planes(o.Slices)
			if err != nil {
				return Figure{}, err
			}
			key := k
			if o.Shared == On {
				key = 0
			}
			if scales[key] == nil || o.Shared == Off {
				scales[key] = o.colors()
			}
			scales[key].Data.Add(fields[k].Values...)
			for _, plane := range planes {
				panel := plane.panel(o)
				panel.Title, panel.Colors = joined(label, panel.Title), scales[key]
				if len(planes) > 1 && len(o.Slices) == 0 && o.X.Limits == nil && o.Y.Limits == nil {
					panel.Span = plane.commonSpan()
				}
				panels = append(panels, panel)
			}
			if len(planes) > 1 {
				before = len(panels) - len(planes)
			}
		}
		perState = max(perState, len(panels)-before)
	}
	if len(curves) > 0 {
		o.Y = AxisOptions{cmp.Or(o.Y.Label, o.Value.Label), cmp.Or(o.Y.Limits, o.Value.Limits), cmp.Or(o.Y.Log, o.Value.Log)}
		panels = append(panels, linesPanel(curves, o))
	}
	if perState > 1 && o.Columns == 0 {
		o.Columns = perState
	}
	figure := newFigure(o.Title, o.Columns, panels...)
	if len(scales) == 1 && o.Shared != Off {
		figure.coloring = &o
	}
	return figure, nil
}

// fieldLabel names field k of state i.
func fieldLabel(labels []string, i, states, k, fields int) string {
	var state, field string
	if fields > 1 {
		field = fmt.Sprintf("$u_{%d}$", k+1)
	}
	switch {
	case states == 1 && k < len(labels):
		field = labels[k]
	case states > 1 && i < len(labels):
		state = labels[i]
	}
	return joined(state, field)
}

func joined(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + ", " + b
}
