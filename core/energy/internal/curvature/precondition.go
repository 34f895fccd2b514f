package curvature

import "saddlelab/core/internal/vec"

// Precondition writes a symmetric approximation of (H + shift)⁻¹ r on the allowed subspace.
// It inverts the diagonal, unless a field's coefficients vary too much for their means to serve.
func (s *State) Precondition(dst, r []float64, shift float64) {
	for field := range s.rows {
		if out, in := s.part(dst, field), s.part(r, field); s.needsBalance(field, shift) {
			s.balanced(field, out, in)
		} else {
			s.solve(field, out, in, s.part(s.diagonal, field), shift)
		}
	}
}

// solve inverts diagonal + shift for one field, on the allowed subspace. dst may be r.
// Between Dirichlet walls the mean is no coordinate, so a penalty on it is a term of rank one,
// and conserving it is the limit of an infinite penalty.
func (s *State) solve(field int, dst, r, diagonal []float64, shift float64) {
	vec.DivShift(dst, r, diagonal, shift)
	conserved, penalty := s.fields[field].conserved, s.rows[field].penalty
	switch {
	case s.hasMeanSlot():
		if conserved {
			dst[0] = 0
		}
	case conserved || penalty > 0:
		response := s.machine.Scratch(0)
		vec.DivShift(response, s.constant, diagonal, shift)
		compliance := vec.Dot(s.constant, response)
		if !conserved {
			compliance += 1 / penalty
		}
		vec.Axpy(dst, -vec.Dot(s.constant, dst)/compliance, response)
	}
}
