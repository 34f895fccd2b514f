package grid

import (
	"fmt"
	"math"
	"math/rand/v2"

	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
)

// Field returns the field with the given values, which it keeps: the caller must not change them.
func (g *Grid) Field(values []float64) (*Field, error) {
	if len(values) != g.Size() {
		return nil, fmt.Errorf("a field on %s points needs %d values, not %d", g.spec.shape(), g.Size(), len(values))
	}
	return &Field{grid: g, values: values}, nil
}

func (g *Grid) blank() *Field { return &Field{grid: g, values: vec.New(g.Size())} }

// Constant returns the field that is c everywhere.
func (g *Grid) Constant(c float64) *Field {
	f := g.blank()
	pointwise.Fill(f.values, c)
	return f
}

// Coords returns the coordinate along each axis as a field.
func (g *Grid) Coords() []*Field {
	coords := make([]*Field, g.Dim())
	for a, axis := range g.spec.Axes {
		coords[a] = g.blank()
		g.lattice.Broadcast(coords[a].values, a, axis.Coordinate)
	}
	return coords
}

// Sample returns the field of f's values, or f's first error. The position has an entry for
// each axis and is valid during the call.
func (g *Grid) Sample(f func(position []float64) (float64, error)) (*Field, error) {
	field, position := g.blank(), make([]float64, g.Dim())
	for flat := range field.values {
		for a, rest := g.Dim()-1, flat; a >= 0; a-- {
			axis := g.spec.Axes[a]
			position[a], rest = axis.Coordinate(rest%axis.N), rest/axis.N
		}
		var err error
		if field.values[flat], err = f(position); err != nil {
			return nil, err
		}
	}
	return field, nil
}

// Noise returns independent, uniformly distributed values of zero mean within ±amplitude.
// A seed gives the same bits on every platform.
func (g *Grid) Noise(amplitude float64, seed uint64) *Field {
	// Neighbouring seeds are spread out, and the arithmetic leaves no room for fused operations.
	const golden = 0x9e3779b97f4a7c15
	source, f, sum := rand.NewPCG(seed*golden, seed^golden), g.blank(), 0.0
	for i := range f.values {
		f.values[i] = float64(int64(source.Uint64())>>11) / (1 << 52)
		sum += f.values[i]
	}
	mean, largest := sum/float64(g.Size()), 1.0
	for i := range f.values {
		f.values[i] -= mean
		largest = max(largest, math.Abs(f.values[i]))
	}
	for i, v := range f.values {
		f.values[i] = v / largest * amplitude
	}
	return f
}
