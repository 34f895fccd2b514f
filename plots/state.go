package plots

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// Axis is one direction of a grid, with N cells from Origin to Origin + Length. Points lie at
// the middles of the cells, or at their starts if the axis is periodic.
type Axis struct {
	N              int
	Origin, Length float64
	Periodic       bool
}

// Field holds values on a grid of one to three axes, in C order.
type Field struct {
	Axes   []Axis
	Values []float64
}

// State is one field, several coupled fields on one grid, or else a point.
type State struct {
	Fields []Field
	Point  []float64
}

const axisNames = "xyz"

func axisLabel(axis int) string { return "$" + axisNames[axis:axis+1] + "$" }

func (a Axis) samples() chart.Samples {
	step := a.Length / float64(a.N)
	s := chart.Samples{N: a.N, First: a.Origin + step/2, Step: step, Low: a.Origin, High: a.Origin + a.Length}
	if a.Periodic {
		s.First = a.Origin
	}
	return s
}

func (a Axis) coordinate(i int) float64 {
	s := a.samples()
	return s.First + float64(i)*s.Step
}

func (a Axis) domain(label string) chart.Axis {
	axis := chart.Axis{Label: label}
	axis.Data.Add(a.Origin, a.Origin+a.Length)
	return axis
}

func (f Field) check() error {
	size := 1
	for _, a := range f.Axes {
		if a.N < 1 || !(a.Length > 0) || !float.Finite(a.Origin+a.Length) {
			return fmt.Errorf("an axis needs points and a finite positive length, got %+v", a)
		}
		size *= a.N
	}
	if len(f.Axes) < 1 || len(f.Axes) > 3 || size != len(f.Values) {
		return fmt.Errorf("%d values do not fill a grid of %d axes and %d points", len(f.Values), len(f.Axes), size)
	}
	return nil
}

// checkStates checks the options, and that each state has the component which they pick.
func checkStates(o Options, states ...State) error {
	for _, s := range states {
		for _, f := range s.Fields {
			if err := f.check(); err != nil {
				return err
			}
		}
		if n := len(s.Fields); n > 0 && (o.Component < 0 || o.Component > n) {
			return fmt.Errorf("component is %d, but the state has only %d", o.Component, n)
		}
	}
	return o.check()
}

// components returns the fields that the options ask for.
func (s State) components(o Options) []Field {
	if o.Component > 0 && len(s.Fields) > 0 {
		return s.Fields[o.Component-1 : o.Component]
	}
	return s.Fields
}

// extended lists the axes that have more than one point, or x if none has.
func (f Field) extended() []int {
	var axes []int
	for i, a := range f.Axes {
		if a.N > 1 {
			axes = append(axes, i)
		}
	}
	if axes == nil {
		return []int{0}
	}
	return axes
}

// IsCurve reports whether the field varies along one axis at most.
func (f Field) IsCurve() bool {
	return len(f.extended()) == 1
}

func (f Field) stride(axis int) int {
	stride := 1
	for _, a := range f.Axes[axis+1:] {
		stride *= a.N
	}
	return stride
}

// samples repeats the first point of a periodic axis at its end, so that the picture fills the
// domain, unless the field jumps there, as a coordinate does.
func (f Field) samples(axis int) chart.Samples {
	a, stride := f.Axes[axis], f.stride(axis)
	s := a.samples()
	if !a.Periodic {
		return s
	}
	var seam, inside scale.Extent
	for block := range slices.Chunk(f.Values, a.N*stride) {
		last := len(block) - stride
		for i, v := range block[:last] {
			inside.Add(math.Abs(block[i+stride] - v))
		}
		for i, v := range block[last:] {
			seam.Add(math.Abs(block[i] - v))
		}
	}
	if seam.Seen && seam.Max <= 2*inside.Max {
		s.N++
	}
	return s
}

// curve returns the points of a field for which IsCurve holds.
func (f Field) curve() (x, y []float64) {
	axis := f.extended()[0]
	a := f.Axes[axis]
	for i := range f.samples(axis).N {
		x, y = append(x, a.coordinate(i)), append(y, f.Values[i%a.N])
	}
	return x, y
}
