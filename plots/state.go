package plots

import (
	"fmt"
	"math"
	"slices"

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

// Slice is a plane of a 3D field, across the axis x (0), y (1) or z (2).
type Slice struct {
	Axis int
	// At is the coordinate of the plane. NaN stands for the one that strays most from the mean.
	At float64
}

const axisNames = "xyz"

func axisLabel(axis int) string { return "$" + axisNames[axis:axis+1] + "$" }

// samples repeats the first point of a periodic axis at its end, so that pictures fill the domain.
func (a Axis) samples() chart.Samples {
	step := a.Length / float64(a.N)
	s := chart.Samples{N: a.N, First: a.Origin + step/2, Step: step, Low: a.Origin, High: a.Origin + a.Length}
	if a.Periodic {
		s.N, s.First = a.N+1, a.Origin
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
		if a.N < 1 || !(a.Length > 0) || !scale.Finite(a.Origin+a.Length) {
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

// curve returns the points of a field for which IsCurve holds.
func (f Field) curve() (x, y []float64) {
	a := f.Axes[f.extended()[0]]
	for i := range a.samples().N {
		x, y = append(x, a.coordinate(i)), append(y, f.Values[i%a.N])
	}
	return x, y
}

// plane is the part of a field that spans the axes across and up, from the value at offset.
type plane struct {
	Field
	across, up, offset int
	title              string
}

// planes returns a 2D field as it is, and the slices of a 3D one.
func (f Field) planes(wanted []Slice) ([]plane, error) {
	if axes := f.extended(); len(axes) == 2 {
		return []plane{{Field: f, across: axes[0], up: axes[1]}}, nil
	}
	if len(wanted) == 0 {
		wanted = []Slice{{2, math.NaN()}, {1, math.NaN()}, {0, math.NaN()}}
	}
	var planes []plane
	for _, slice := range wanted {
		i, err := f.planeIndex(slice)
		if err != nil {
			return nil, err
		}
		others, a := slices.Delete([]int{0, 1, 2}, slice.Axis, slice.Axis+1), f.Axes[slice.Axis]
		at := a.coordinate(i)
		if math.Abs(at) < 1e-9*a.Length {
			at = 0
		}
		digits := 3 + max(0, int(math.Log10(max(math.Abs(at)/a.Length, 1))))
		title := axisLabel(slice.Axis) + " = " + scale.Number(at, digits)
		planes = append(planes, plane{f, others[0], others[1], i * f.stride(slice.Axis), title})
	}
	return planes, nil
}

func (f Field) planeIndex(slice Slice) (int, error) {
	if slice.Axis < 0 || slice.Axis > 2 {
		return 0, fmt.Errorf("there is no axis %d to slice", slice.Axis)
	}
	if math.IsNaN(slice.At) {
		return f.liveliestPlane(slice.Axis), nil
	}
	a := f.Axes[slice.Axis]
	s := a.samples()
	if slack := 1e-9 * a.Length; slice.At < s.Low-slack || slice.At > s.High+slack {
		return 0, fmt.Errorf("the slice %c = %g is outside the domain: give a coordinate from %g to %g",
			axisNames[slice.Axis], slice.At, s.Low, s.High)
	}
	return min(max(int(math.Round((slice.At-s.First)/s.Step)), 0), s.N-1) % a.N, nil
}

// liveliestPlane strays most from the mean, and so cuts a nucleus wherever that lies.
// Of planes that are as good, it is the nearest to the middle.
func (f Field) liveliestPlane(axis int) int {
	var extent scale.Extent
	extent.Add(f.Values...)
	unit := scale.Fit(extent, false, 0, math.NaN(), math.NaN())
	n, stride := f.Axes[axis].N, f.stride(axis)
	sum, count := 0.0, 0.0
	for _, v := range f.Values {
		if scale.Finite(v) {
			sum, count = sum+unit.Fraction(v), count+1
		}
	}
	spread := make([]float64, n)
	for i, v := range f.Values {
		if d := unit.Fraction(v) - sum/count; scale.Finite(d) {
			spread[i/stride%n] += d * d
		}
	}
	best, enough := slices.Index(spread, slices.Max(spread)), slices.Max(spread)*(1-1e-6)
	for i := range n {
		if spread[i] >= enough && math.Abs(float64(i-n/2)) < math.Abs(float64(best-n/2)) {
			best = i
		}
	}
	return best
}

func (p plane) image(o Options) *chart.Image {
	across, up := p.Axes[p.across], p.Axes[p.up]
	m := &chart.Image{X: across.samples(), Y: up.samples(), Levels: o.Levels, LevelCount: o.LevelCount}
	m.Smooth = o.Smooth.or(min(across.N, up.N) >= 32)
	m.Values = make([]float64, 0, m.X.N*m.Y.N)
	strideX, strideY := p.stride(p.across), p.stride(p.up)
	for i := range m.X.N {
		for j := range m.Y.N {
			m.Values = append(m.Values, p.Values[p.offset+i%across.N*strideX+j%up.N*strideY])
		}
	}
	return m
}

// panel draws the plane, and leaves its colours to the caller.
func (p plane) panel(o Options) chart.Panel {
	o.X.Log, o.Y.Log = Off, Off
	panel := o.panel(p.Axes[p.across].domain(axisLabel(p.across)), p.Axes[p.up].domain(axisLabel(p.up)))
	panel.Title, panel.Image = p.title, p.image(o)
	if o.Equal == Auto {
		panel.Aspect = chart.EqualIfModerate
	}
	return panel
}
