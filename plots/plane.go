package plots

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// Slice is a plane of a 3D field, across the axis x (0), y (1) or z (2).
type Slice struct {
	Axis int
	// At is the coordinate of the plane. NaN stands for the one that strays most from the mean.
	At float64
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
	i := max(int(math.Round((slice.At-s.First)/s.Step)), 0)
	if a.Periodic {
		return i % a.N, nil
	}
	return min(i, a.N-1), nil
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
		if float.Finite(v) {
			sum, count = sum+unit.Fraction(v), count+1
		}
	}
	spread := make([]float64, n)
	for i, v := range f.Values {
		if d := unit.Fraction(v) - sum/count; float.Finite(d) {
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
	m := &chart.Image{X: p.samples(p.across), Y: p.samples(p.up), Levels: o.Levels, LevelCount: o.LevelCount}
	m.Smooth = o.Smooth.or(!slices.ContainsFunc(p.Axes, func(a Axis) bool { return a.N > 1 && a.N < 16 }))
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

// commonSpan is the Span that draws the three slices of a box to one scale, or 0 if one of
// them would then be too small.
func (f Field) commonSpan() float64 {
	x, y, z := f.Axes[0].Length, f.Axes[1].Length, f.Axes[2].Length
	if span := max(x/2, y, z); span <= 3*min(x, y, z) {
		return span
	}
	return 0
}
