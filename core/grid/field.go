package grid

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// Field is an immutable array of values on a grid. It obeys the grid's boundary conditions,
// unless it derives from an operator that changes them: a slope vanishes at a Neumann wall.
type Field struct {
	grid   *Grid
	values []float64
	edges  lattice.Edges
}

// Grid returns the field's grid.
func (f *Field) Grid() *Grid { return f.grid }

// Values returns the values in C order. The caller must not change them.
func (f *Field) Values() []float64 { return f.values }

// Edges returns the field's behaviour at the walls, for the packages under core.
func (f *Field) Edges() lattice.Edges { return f.edges }

// WithEdges returns the field with the behaviour at the walls that Edges gave for another field
// on its grid. It is for the packages under core.
func (f *Field) WithEdges(edges lattice.Edges) *Field { return &Field{f.grid, f.values, edges} }

// AsDirection returns the field as a change of a state: its Dirichlet wall values are zero.
func (f *Field) AsDirection() *Field {
	l := f.grid.lattice
	return &Field{f.grid, f.values, l.EdgesOf(l.Native(), lattice.Walls{})}
}

// At returns the value at a point, given an index from 0 for each axis.
func (f *Field) At(index ...int) (float64, error) {
	if len(index) != f.grid.Dim() {
		return 0, fmt.Errorf("a point of a %dD grid takes one index per axis, not %d", f.grid.Dim(), len(index))
	}
	flat := 0
	for a, axis := range f.grid.spec.Axes {
		if index[a] < 0 || index[a] >= axis.N {
			return 0, fmt.Errorf("index %d along %s is outside 1 to %d", index[a]+1, AxisName(a), axis.N)
		}
		flat = flat*axis.N + index[a]
	}
	return f.values[flat], nil
}

// Min returns the least value, or NaN if there is one.
func (f *Field) Min() float64 { return slices.Min(f.values) }

// Max returns the greatest value, or NaN if there is one.
func (f *Field) Max() float64 { return slices.Max(f.values) }

// Mean returns the average value.
func (f *Field) Mean() float64 { return vec.Sum(f.values) / float64(len(f.values)) }

// Integral returns the sum of the values times the cell volume.
func (f *Field) Integral() float64 { return vec.Sum(f.values) * f.grid.lattice.Cell }

// Norm returns the L² norm.
func (f *Field) Norm() float64 { return vec.Norm(f.values) * math.Sqrt(f.grid.lattice.Cell) }

// Dot returns the L² product.
func (f *Field) Dot(other *Field) (float64, error) {
	if err := f.grid.Match(other.grid); err != nil {
		return 0, err
	}
	return vec.Dot(f.values, other.values) * f.grid.lattice.Cell, nil
}

// WithMean returns the field plus the constant that gives it a mean.
func (f *Field) WithMean(mean float64) *Field {
	return mapChecked(f.grid, pointwise.Add, []Operand{{Field: f}, {Number: mean - f.Mean()}})
}

// CheckFinite returns an error that names the first point whose value is NaN or infinite.
// The error reads "is not finite: ...", to follow the field's name.
func (f *Field) CheckFinite() error {
	if float.Finite(vec.MaxAbs(f.values)) {
		return nil
	}
	i := slices.IndexFunc(f.values, func(v float64) bool { return !float.Finite(v) })
	return fmt.Errorf("is not finite: it is %v at %s", f.values[i], f.grid.Locate(i))
}

// Resample returns the field's series, in its own sines and cosines and with its wall values,
// at the points of another grid. If the boxes differ, one is stretched onto the other.
func (f *Field) Resample(target *Grid) (*Field, error) {
	if target.Dim() != f.grid.Dim() {
		return nil, fmt.Errorf("cannot resample a %dD field on a %dD grid: the dimensions must agree", f.grid.Dim(), target.Dim())
	}
	result, sameBoundaries, samePoints := &Field{grid: target, values: f.values}, true, true
	for a, axis := range f.grid.spec.Axes {
		other := target.spec.Axes[a]
		sameBoundaries = sameBoundaries && axis.Boundary == other.Boundary
		samePoints = samePoints && axis.N == other.N && (axis.Boundary == Periodic) == (other.Boundary == Periodic)
	}
	if sameBoundaries {
		result.edges = f.edges
	}
	if !samePoints {
		result.values = f.grid.lattice.Resample(f.values, f.edges, target.lattice)
	}
	return result, nil
}
