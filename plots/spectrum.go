package plots

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"saddlelab/internal/phrase"
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// Eigenpairs are the low end of a spectrum.
type Eigenpairs struct {
	// Values ascend, and leave out the zero modes. Modes may be fewer.
	Values    []float64
	Modes     []State
	ZeroModes int
}

// Spectrum draws eigenvalues in order, with the first modes above them.
func Spectrum(e Eigenpairs, o Options) (Figure, error) {
	if err := checkStates(o, e.Modes...); err != nil {
		return Figure{}, err
	}
	x := padded("number $k$")
	x.Whole, x.Margin = true, 0
	x.Data.Add(0.5, float64(max(1, len(e.Values)))+0.5)
	panel := o.panel(x, chart.Axis{Label: `eigenvalue $\lambda_k$`, Margin: 0.08})
	zero := chart.Curve{X: []float64{x.Data.Min, x.Data.Max}, Y: []float64{0, 0}}
	zero.Style = chart.Style{Color: chart.Gray(130), Width: 0.6, Dashes: dashes(1)}
	if e.ZeroModes > 0 {
		zero.Label = phrase.Counted(e.ZeroModes, "zero mode")
	}
	unstable := chart.Curve{Style: chart.Style{Color: paletteColor(red), Marker: chart.Diamond, Radius: 2.6}}
	stable := chart.Curve{Style: chart.Style{Color: paletteColor(blue), Marker: chart.Circle, Radius: 2.6}}
	for i, value := range e.Values {
		curve, label := &stable, "stable"
		if value < 0 {
			curve, label = &unstable, "unstable"
		}
		curve.X, curve.Y, curve.Label = append(curve.X, float64(i+1)), append(curve.Y, value), label
	}
	if !panel.Y.Log {
		panel.Add(zero)
	}
	panel.Add(unstable, stable)

	o.Colormap = cmp.Or(o.Colormap, "coolwarm")
	for i, mode := range e.Modes[:max(0, min(len(e.Modes), len(e.Values), o.thumbnails(8)))] {
		picture, err := modePicture(mode, o)
		if err != nil {
			return Figure{}, err
		}
		caption := fmt.Sprintf("$\\lambda_{%d}$\n%s", i+1, scale.Number(e.Values[i], 4))
		panel.Strip = append(panel.Strip, chart.Thumbnail{Picture: picture, Caption: caption, Border: chart.Gray(90)})
	}
	panel.Width = chart.StripWidth(len(panel.Strip))
	return newFigure(o.Title, 1, panel), nil
}

// modePicture draws a mode on a scale of its own, symmetric about zero.
func modePicture(mode State, o Options) (chart.Panel, error) {
	if len(mode.Fields) == 0 {
		panel := chart.Panel{Y: chart.Axis{Margin: 0.15}}
		panel.X.Data.Add(0.5, float64(len(mode.Point))+0.5)
		for i, v := range mode.Point {
			panel.Y.Data.Add(v, -v)
			bar := chart.Style{Color: paletteColor(blue), Width: 0.3 + 18/vg.Length(len(mode.Point)+1)}
			panel.Add(chart.Curve{X: slices.Repeat([]float64{float64(i + 1)}, 2), Y: []float64{0, v}, Style: bar})
		}
		panel.Add(chart.Curve{X: []float64{0.5, panel.X.Data.Max}, Y: []float64{0, 0}, Style: chart.Style{Color: chart.Gray(130), Width: 0.5}})
		return panel, nil
	}
	pictures, colors, err := miniatures([]State{mode}, o)
	if err != nil {
		return chart.Panel{}, err
	}
	picture := pictures[0]
	data := &picture.Y.Data
	if picture.Colors = colors; colors != nil {
		data = &colors.Data
	}
	data.Add(-data.Min, -data.Max)
	return picture, nil
}
