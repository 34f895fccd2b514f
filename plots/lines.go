package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"saddlelab/plots/internal/chart"
)

// Series is a curve: a 1D field, or Y against X.
type Series struct {
	Field *Field
	// X may be nil, and then counts from 1.
	X, Y  []float64
	Label string
	Style
}

func (s Series) check() error {
	if s.Field != nil {
		if err := s.Field.check(); err != nil {
			return err
		}
		if !s.Field.IsCurve() {
			return fmt.Errorf("a %dD field is not a curve: draw it as a field", len(s.Field.Axes))
		}
	} else if s.X != nil && len(s.X) != len(s.Y) {
		return fmt.Errorf("x has %d values and y has %d: they must be as many", len(s.X), len(s.Y))
	}
	return s.Style.check()
}

// fractional reports whether the series needs ticks between the integers.
func (s Series) fractional() bool {
	return s.Field != nil || slices.ContainsFunc(s.X, func(x float64) bool { return x != math.Trunc(x) })
}

// curve is the series as one of n.
func (s Series) curve(style chart.Style, n int) chart.Curve {
	return chart.Curve{X: s.X, Y: s.Y, Label: s.Label, Style: style, AnyColor: s.Color == nil && n <= paletteSize}
}

func checkSeries(series []Series, o Options) error {
	for i, s := range series {
		if err := s.check(); err != nil && len(series) > 1 {
			return fmt.Errorf("series %d: %w", i+1, err)
		} else if err != nil {
			return err
		}
	}
	return o.check()
}

// Lines draws curves on one pair of axes.
func Lines(series []Series, o Options) (Figure, error) {
	if err := checkSeries(series, o); err != nil {
		return Figure{}, err
	}
	return newFigure(o.Title, 1, linesPanel(series, o)), nil
}

// fewPoints is the most points of a series that are marked unasked.
const fewPoints = 30

func counting(first, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(first + i)
	}
	return x
}

func linesPanel(series []Series, o Options) chart.Panel {
	x := padded("")
	x.Whole = len(series) > 0 && !slices.ContainsFunc(series, Series.fractional)
	onlyFields := !slices.ContainsFunc(series, func(s Series) bool { return s.Field == nil })
	var curves []chart.Curve
	for i, s := range series {
		marked := s.Field == nil && s.Line == "" && len(s.Y) <= fewPoints
		if s.Field != nil {
			axis := s.Field.extended()[0]
			s.X, s.Y = s.Field.curve()
			x.Label = axisLabel(axis)
			x.Data.Add(s.Field.Axes[axis].Origin, s.Field.Axes[axis].Origin+s.Field.Axes[axis].Length)
		} else if s.X == nil {
			s.X = counting(1, len(s.Y))
		}
		curves = append(curves, s.curve(styleOf(series, i, marked), len(series)))
	}
	if onlyFields {
		x.Margin = 0
	}
	panel := o.panel(x, padded(""))
	panel.Add(curves...)
	return panel
}

// Convergence draws the Y of each series against X, or the cycle counted from 0. By default Y is a
// residual on a logarithmic axis, on whose floor an open triangle marks an exact zero.
func Convergence(histories []Series, o Options) (Figure, error) {
	o.Y.Log = cmp.Or(o.Y.Log, On)
	if err := checkSeries(histories, o); err != nil {
		return Figure{}, err
	}
	x, y := padded("cycle"), padded("residual")
	x.Whole = !slices.ContainsFunc(histories, Series.fractional)
	panel := o.panel(x, y)
	for i, h := range histories {
		if h.Field != nil {
			return Figure{}, errors.New("a field has no history: give the result of a search")
		}
		if h.X == nil {
			h.X = counting(0, len(h.Y))
		}
		style := styleOf(histories, i, len(h.Y) <= fewPoints)
		panel.Add(h.curve(style, len(histories)))
	}
	if data := &panel.Y.Data; panel.Y.Log && data.Seen && data.Min == 0 {
		data.Add(data.MinPositive / 100) // a zero lies visibly below the rest
	}
	return newFigure(o.Title, 1, panel), nil
}
