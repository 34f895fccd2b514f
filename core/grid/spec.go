package grid

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/memory"
	"saddlelab/internal/float"
)

// Boundary names the condition at the two ends of an axis.
type Boundary string

// The boundary conditions. Points lie at origin + i·h on a periodic axis, and at
// origin + (i + ½)·h between walls.
const (
	Periodic  Boundary = "periodic"
	Neumann   Boundary = "neumann"
	Dirichlet Boundary = "dirichlet"
)

// Scheme names the way in which derivatives are taken.
type Scheme string

// The schemes: exact derivatives of the series, or the 3-, 5- or 7-point Laplacian.
const (
	Spectral Scheme = "spectral"
	FD2      Scheme = "fd2"
)

// Axis describes one direction of a grid.
type Axis struct {
	N              int
	Length, Origin float64
	// Boundary is Periodic if empty.
	Boundary Boundary
	// Low and High are the wall values of a Dirichlet axis.
	Low, High float64
}

// Spec describes a grid of one to three axes, in the order x, y, z.
type Spec struct {
	Axes []Axis
	// Scheme is Spectral if empty.
	Scheme Scheme
}

// leastFields is the number of fields that must fit in memory for a grid to be of any use.
const leastFields = 8

// minExtent and maxExtent bound lengths, so that volumes and powers of wavenumbers stay in range.
const (
	minExtent = 1e-60
	maxExtent = 1e60
)

// Spacing returns the distance h between points.
func (a Axis) Spacing() float64 { return a.Length / float64(a.N) }

// Coordinate returns the position of point i, counted from 0.
func (a Axis) Coordinate(i int) float64 {
	offset := float64(i)
	if a.Boundary == Neumann || a.Boundary == Dirichlet {
		offset += 0.5
	}
	return a.Origin + a.Length*offset/float64(a.N)
}

// AxisName returns "x", "y" or "z", and "?" for an axis that no grid has.
func AxisName(axis int) string {
	if axis < 0 || axis >= lattice.MaxAxes {
		return "?"
	}
	return "xyz"[axis : axis+1]
}

// checked returns a copy of the spec with its defaults filled in.
func (s Spec) checked() (Spec, error) {
	if len(s.Axes) < 1 || len(s.Axes) > lattice.MaxAxes {
		return s, fmt.Errorf("a grid has 1 to 3 axes, not %d", len(s.Axes))
	}
	if s.Scheme == "" {
		s.Scheme = Spectral
	}
	if s.Scheme != Spectral && s.Scheme != FD2 {
		return s, fmt.Errorf("unknown scheme %q: use %q or %q", s.Scheme, Spectral, FD2)
	}
	s.Axes = slices.Clone(s.Axes)
	points := 1.0
	for a := range s.Axes {
		axis := &s.Axes[a]
		if axis.Boundary == "" {
			axis.Boundary = Periodic
		}
		if err := axis.check(); err != nil {
			return s, fmt.Errorf("along %s, %w", AxisName(a), err)
		}
		points *= float64(axis.N)
	}
	if err := memory.Check(8 * leastFields * points); err != nil {
		return s, fmt.Errorf("a grid of %s points %w: use fewer points", s.shape(), err)
	}
	return s, nil
}

func (a Axis) check() error {
	switch {
	case a.N < 1:
		return fmt.Errorf("n must be at least 1, not %d", a.N)
	case a.Length <= 0 || !float.Finite(a.Length):
		return fmt.Errorf("length must be positive and finite, not %v", a.Length)
	case a.Length < minExtent || a.Length > maxExtent:
		return fmt.Errorf("length %v is outside the limits %v to %v: change the unit of length", a.Length, minExtent, maxExtent)
	case !float.Finite(a.Origin):
		return fmt.Errorf("origin must be finite, not %v", a.Origin)
	case a.Boundary != Periodic && a.Boundary != Neumann && a.Boundary != Dirichlet:
		return fmt.Errorf("the boundary %q is unknown: use %q, %q or %q", a.Boundary, Periodic, Neumann, Dirichlet)
	case !float.Finite(math.Abs(a.Low) + math.Abs(a.High)):
		return fmt.Errorf("wall values must be finite, not low = %v and high = %v", a.Low, a.High)
	case a.Boundary != Dirichlet && (a.Low != 0 || a.High != 0):
		return fmt.Errorf("wall values need the boundary %q, not %q", Dirichlet, a.Boundary)
	}
	return nil
}

func (s Spec) shape() string {
	return s.join(" x ", func(a Axis) string { return fmt.Sprint(a.N) })
}
