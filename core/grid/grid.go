// Package grid provides rectangular grids and the immutable fields on them.
//
// Values are stored in C order: x is slowest and the last axis contiguous. Indices start at 0,
// except in messages, which count from 1 as scripts do.
package grid

import (
	"fmt"
	"slices"
	"strings"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/lattice"
)

// Grid is a box of points with its boundary conditions and its scheme. It is immutable.
type Grid struct {
	spec    Spec
	lattice *lattice.Lattice
}

// New returns the grid for a spec. It refuses one that memory cannot hold.
func New(spec Spec) (*Grid, error) {
	spec, err := spec.checked()
	if err != nil {
		return nil, err
	}
	axes := make([]lattice.Axis, len(spec.Axes))
	for a, axis := range spec.Axes {
		axes[a] = lattice.Axis{N: axis.N, Length: axis.Length, Kind: axis.Boundary.series(), Low: axis.Low, High: axis.High}
	}
	return &Grid{spec, lattice.New(axes, spec.Scheme == FD2)}, nil
}

func (b Boundary) series() fft.Kind {
	switch b {
	case Neumann:
		return fft.Cosine
	case Dirichlet:
		return fft.Sine
	default:
		return fft.Fourier
	}
}

// Spec returns a copy of the grid's description, with the defaults filled in.
func (g *Grid) Spec() Spec { return Spec{slices.Clone(g.spec.Axes), g.spec.Scheme} }

// Dim returns the number of axes.
func (g *Grid) Dim() int { return len(g.spec.Axes) }

// Axis returns axis 0, 1 or 2.
func (g *Grid) Axis(axis int) Axis { return g.spec.Axes[axis] }

// Shape returns the number of points along each axis.
func (g *Grid) Shape() []int {
	shape := make([]int, g.Dim())
	for a, axis := range g.spec.Axes {
		shape[a] = axis.N
	}
	return shape
}

// Size returns the number of points.
func (g *Grid) Size() int { return g.lattice.Size }

// Volume returns the volume of the box.
func (g *Grid) Volume() float64 { return g.lattice.Volume }

// Lattice returns the grid's discrete calculus, for the packages under core.
func (g *Grid) Lattice() *lattice.Lattice { return g.lattice }

// Equal reports whether two grids were built from equal specs. They then count as the same grid.
func (g *Grid) Equal(other *Grid) bool {
	return g == other || g.spec.Scheme == other.spec.Scheme && slices.Equal(g.spec.Axes, other.spec.Axes)
}

// Match returns an error that describes both grids unless they are equal.
func (g *Grid) Match(other *Grid) error {
	if g.Equal(other) {
		return nil
	}
	first, second := g.String(), other.String()
	if first == second {
		first, second = g.describe("%v"), other.describe("%v")
	}
	return fmt.Errorf("the fields are on different grids (%s, and %s): move one with :resample(grid)", first, second)
}

// CheckAxis returns an error if the grid lacks the axis that an operation needs.
func (g *Grid) CheckAxis(operation string, axis int) error {
	switch {
	case axis < 0 || axis >= lattice.MaxAxes:
		return fmt.Errorf("%s needs one of the axes x, y and z", operation)
	case axis >= g.Dim():
		return fmt.Errorf("%s needs a %s axis, but the grid is %dD", operation, AxisName(axis), g.Dim())
	}
	return nil
}

// String describes the grid in one line.
func (g *Grid) String() string { return g.describe("%.6g") }

func (g *Grid) describe(number string) string {
	box := g.spec.join(" x ", func(a Axis) string {
		return fmt.Sprintf("["+number+", "+number+"]", a.Origin, a.Origin+a.Length)
	})
	boundary := func(a Axis) string {
		if a.Low != 0 || a.High != 0 {
			return fmt.Sprintf("%s("+number+", "+number+")", a.Boundary, a.Low, a.High)
		}
		return string(a.Boundary)
	}
	boundaries := boundary(g.spec.Axes[0])
	if slices.ContainsFunc(g.spec.Axes, func(a Axis) bool { return boundary(a) != boundaries }) {
		boundaries = g.spec.join(" x ", boundary)
	}
	return fmt.Sprintf("%s points on %s, %s, %s", g.spec.shape(), box, boundaries, g.spec.Scheme)
}

// Locate names the point with a flat index, for a message: "grid point (3, 1), at x = 0.5, y = 0".
func (g *Grid) Locate(flat int) string {
	indices, position := make([]string, g.Dim()), make([]string, g.Dim())
	for a := g.Dim() - 1; a >= 0; a-- {
		axis := g.spec.Axes[a]
		indices[a] = fmt.Sprint(flat%axis.N + 1)
		position[a] = fmt.Sprintf("%s = %.6g", AxisName(a), axis.Coordinate(flat%axis.N))
		flat /= axis.N
	}
	return fmt.Sprintf("grid point (%s), at %s", strings.Join(indices, ", "), strings.Join(position, ", "))
}

func (s Spec) join(separator string, describe func(Axis) string) string {
	parts := make([]string, len(s.Axes))
	for a, axis := range s.Axes {
		parts[a] = describe(axis)
	}
	return strings.Join(parts, separator)
}
