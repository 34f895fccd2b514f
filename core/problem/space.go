package problem

import (
	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
)

// Space is the set of states with its metric: the dynamics is dx/dt = -Mobility ∘ Project(gradient).
type Space struct {
	// Dim is the number of coordinates.
	Dim int
	// Frozen lists the coordinates that the metric conserves: the mean of a field.
	Frozen []int
	// Conserved holds orthonormal conserved directions that are not coordinates: the mean of a
	// field between Dirichlet walls. Their supports are disjoint, and Mobility is 1 on them.
	Conserved [][]float64
	// Mobility is the diagonal of the metric's M, positive everywhere (frozen coordinates
	// included). Nil stands for the identity.
	Mobility []float64
	// Axes lists the translations that leave the continuous energy unchanged.
	Axes []Axis
	// Origin is the norm of the state whose coordinates are zero. Only wall values make it positive.
	Origin float64
}

// Axis is a periodic direction along which the energy does not vary.
type Axis struct {
	// Index is 0 for x, 1 for y and 2 for z.
	Index int
	// Period is the length of the box and Cell the grid spacing.
	Period, Cell float64
}

// Free returns the dimension of the subspace that the metric allows.
func (s *Space) Free() int {
	return s.Dim - len(s.Frozen) - len(s.Conserved)
}

// Project removes the conserved directions from v. It is the paper's P.
func (s *Space) Project(v []float64) {
	for _, i := range s.Frozen {
		v[i] = 0
	}
	for _, c := range s.Conserved {
		vec.Axpy(v, -vec.Dot(c, v), c)
	}
}

// Solve writes the allowed z for which (diagonal + shift) ∘ z - r is a conserved direction:
// the inverse of a diagonal operator restricted to the allowed subspace. dst may be r.
func (s *Space) Solve(dst, r, diagonal []float64, shift float64) {
	vec.DivShift(dst, r, diagonal, shift)
	for _, i := range s.Frozen {
		dst[i] = 0
	}
	for _, c := range s.Conserved {
		var buffer [512]float64
		// response writes a block of c / (diagonal + shift).
		response := func(from int) []float64 {
			part := buffer[:min(len(buffer), len(c)-from)]
			simd.DivShift(part, c[from:], diagonal[from:], shift)
			return part
		}
		total := 0.0
		for from := 0; from < len(c); from += len(buffer) {
			total += simd.Dot(response(from), c[from:])
		}
		multiplier := vec.Dot(c, dst) / total
		for from := 0; from < len(c); from += len(buffer) {
			part := response(from)
			simd.Axpby(dst[from:from+len(part)], -multiplier, part, 1, dst[from:])
		}
	}
}
