package plots

import (
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// miniatures draws states small, on common scales, so that they can be compared. Images take
// the returned colours, which are nil if there is no image.
func miniatures(states []State, o Options) ([]chart.Panel, *chart.Colors, error) {
	pictures := make([]chart.Panel, len(states))
	plain := Options{Smooth: o.Smooth, Levels: o.Levels, LevelCount: o.LevelCount}
	var colors *chart.Colors
	var heights scale.Extent
	for i, state := range states {
		switch fields := state.components(o); {
		case len(fields) == 0 && len(state.Point) == 2:
			pictures[i] = pointAmong(state.Point, states)
		case len(fields) == 0:
			pictures[i] = linesPanel([]Series{{Y: state.Point}}, plain)
			pictures[i].X.Data.Add(0.5, float64(len(state.Point))+0.5)
			pictures[i].X.Whole = false
			heights.Add(state.Point...)
		case fields[0].IsCurve():
			var series []Series
			for k := range fields {
				series = append(series, Series{Field: &fields[k], Style: Style{Width: 0.9}})
				heights.Add(fields[k].Values...)
			}
			pictures[i] = linesPanel(series, plain)
		default:
			planes, err := fields[0].planes(o.Slices[:min(1, len(o.Slices))])
			if err != nil {
				return nil, nil, err
			}
			if colors == nil {
				colors = o.colors()
				if o.Value.Label == nil { // the bar stands beside energies, and is not one
					colors.Label = "$u$"
				}
			}
			pictures[i] = tellingPlane(planes, plain)
			colors.Data.Add(pictures[i].Image.Values...)
		}
	}
	for i := range pictures {
		if p := &pictures[i]; p.Image == nil && len(states[i].Point) != 2 {
			p.Y.Data, p.Y.Margin, p.Y.Limits = heights, 0.12, o.Value.Limits
		}
	}
	return pictures, colors, nil
}

// tellingPlane draws the first plane, unless another has far more contrast: a slice along
// lamellae would look uniform.
func tellingPlane(planes []plane, o Options) chart.Panel {
	var best chart.Panel
	var contrast float64
	for i, p := range planes {
		panel, values := p.panel(o), scale.Extent{}
		if values.Add(panel.Image.Values...); i == 0 || values.Max-values.Min > 2*contrast {
			best, contrast = panel, values.Max-values.Min
		}
	}
	return best
}

// pointAmong shows where a point of the plane lies among the others.
func pointAmong(point []float64, states []State) chart.Panel {
	others := chart.Curve{Style: chart.Style{Color: chart.Gray(175), Marker: chart.Circle, Radius: 1.2}}
	for _, s := range states {
		if len(s.Point) == 2 {
			others.X, others.Y = append(others.X, s.Point[0]), append(others.Y, s.Point[1])
		}
	}
	panel := chart.Panel{X: chart.Axis{Margin: 0.18}, Y: chart.Axis{Margin: 0.18}}
	panel.Add(others, chart.Curve{X: point[:1], Y: point[1:], Style: chart.Style{Color: paletteColor(red), Marker: chart.Circle}})
	return panel
}

// distinctDigits returns how many significant digits tell apart the values that differ by more
// than round-off, within what a caption can hold.
func distinctDigits(values []float64) int {
	const least, most = 4, 8
	for digits := least; digits < most; digits++ {
		short, distinct := map[string]string{}, true
		for _, v := range values {
			key, full := scale.Number(v, digits), scale.Number(v, most)
			if earlier, seen := short[key]; seen && earlier != full {
				distinct = false
			}
			short[key] = full
		}
		if distinct {
			return digits
		}
	}
	return most
}
