package plots

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"saddlelab/plots/internal/chart"
)

// Panels puts figures side by side, in rows. Their images share one colour scale, which the
// options describe, except in figures that set their own or that show coupled fields. By default
// they do not if that would hide the pattern of one of them.
func Panels(figures []Figure, o Options) (Figure, error) {
	if err := o.check(); err != nil {
		return Figure{}, err
	}
	if len(figures) == 0 || slices.ContainsFunc(figures, func(f Figure) bool { return len(f.sheet.Panels) == 0 }) {
		return Figure{}, errors.New("there are no panels to draw")
	}
	shared, sharers := commonColors(figures, o)
	var panels []chart.Panel
	widest := 0
	for i, figure := range figures {
		parts := slices.Clone(figure.sheet.Panels)
		parts[0].Title = joined(figure.sheet.Title, parts[0].Title)
		if o.Letters.or(len(figures) > 1) {
			parts[0].Letter = "(" + letters(i) + ")"
		}
		for k := range parts {
			if slices.Contains(sharers, parts[k].Colors) {
				parts[k].Colors = shared
			}
		}
		panels, widest = append(panels, parts...), max(widest, min(len(parts), figure.sheet.Columns))
	}
	matchColors(panels)
	if o.Columns == 0 && widest > 1 && len(panels) > 4 {
		o.Columns = widest
	}
	return newFigure(o.Title, o.Columns, panels...), nil
}

// matchColors gives curves of one label the same colour in every panel, and moves the other
// curves of a panel off the colours that this takes.
func matchColors(panels []chart.Panel) {
	known := map[string]color.RGBA{}
	for i := range panels {
		curves := slices.Clone(panels[i].Curves)
		taken := map[color.RGBA]bool{}
		for k := range curves {
			if earlier, ok := known[curves[k].Label]; ok && curves[k].AnyColor && !taken[earlier] {
				curves[k].Color, curves[k].AnyColor, taken[earlier] = earlier, false, true
			}
		}
		for k := range curves {
			c := &curves[k]
			for next := 0; c.AnyColor && taken[c.Color] && next < paletteSize; next++ {
				c.Color = paletteColor(next)
			}
			if _, ok := known[c.Label]; !ok && c.Label != "" {
				known[c.Label] = c.Color
			}
			taken[c.Color] = true
		}
		panels[i].Curves = curves
	}
}

// commonColors returns the shared colour scale, and the scales that it replaces.
func commonColors(figures []Figure, o Options) (shared *chart.Colors, sharers []*chart.Colors) {
	shared = o.colors()
	for _, figure := range figures {
		own := figure.sheet.Panels[0].Colors
		if !figure.coloring.yieldsTo(o, shared.Label) {
			continue
		}
		if own.Data.Seen {
			shared.Data.Add(own.Data.Min, own.Data.Max, max(own.Data.Min, own.Data.MinPositive))
		}
		shared.Label, sharers = cmp.Or(shared.Label, own.Label), append(sharers, own)
	}
	// A state that is uniform to within its tolerance has no pattern to hide.
	hidden := slices.ContainsFunc(sharers, func(own *chart.Colors) bool {
		share := (own.Data.Max - own.Data.Min) / (shared.Data.Max - shared.Data.Min)
		return share > 1e-6 && share < 0.1
	})
	if !o.Shared.or(!hidden || shared.Limits != nil || shared.Log) {
		return nil, nil
	}
	return shared, sharers
}

// yieldsTo reports whether a figure asks for nothing that the shared colour scale lacks.
func (o *Options) yieldsTo(shared Options, label string) bool {
	if o == nil {
		return false
	}
	own := o.Value
	return agrees(o.Colormap, shared.Colormap) && agrees(o.ColorBar, shared.ColorBar) && agrees(own.Log, shared.Value.Log) &&
		(own.Limits == nil || fmt.Sprint(own.Limits) == fmt.Sprint(shared.Value.Limits)) &&
		(own.Label == nil || label == "" || *own.Label == label)
}

func agrees[T comparable](own, shared T) bool {
	var unset T
	return own == unset || own == shared
}

// letters counts a, b, ..., z, aa, ab.
func letters(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letters(i/26-1) + letters(i%26)
}
