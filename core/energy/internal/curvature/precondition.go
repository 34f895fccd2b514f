package curvature

import (
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
)

// penalty is a term stiffness·ĝĝᵀ of the Hessian, for the unit vector ĝ along direction.
type penalty struct {
	stiffness float64
	// located says that direction belongs to the current state, and solved that the rest belongs to shift.
	located, solved bool
	shift           float64
	// response is the preconditioner without this term and the later ones, applied to direction.
	direction, response []float64
	weight              float64
}

func (p *penalty) reset(stiffness float64) {
	p.stiffness, p.located, p.solved = stiffness, false, false
}

// Precondition writes a symmetric approximation of (H + shift)⁻¹ r on the allowed subspace.
func (s *State) Precondition(dst, r []float64, shift float64) {
	for i := range s.penalties {
		if p := &s.penalties[i]; !p.solved || p.shift != shift {
			s.solvePenalty(i, shift)
		}
	}
	s.precondition(dst, r, shift, s.penalties)
}

// precondition inverts the diagonal, unless a field's coefficients vary too much for their means
// to serve, and then adds penalties by the Sherman-Morrison formula.
func (s *State) precondition(dst, r []float64, shift float64, penalties []penalty) {
	for field := range s.rows {
		// A shift that keeps a far stiffer field definite would swamp this one.
		shift, own := shift, s.rows[field].scale()
		if own > 0 && -s.lowest > 1e3*own {
			shift = min(shift, 2*own)
		}
		if out, in := s.part(dst, field), s.part(r, field); s.needsBalance(field, shift) {
			s.balanced(field, out, in)
		} else {
			s.solve(field, out, in, s.part(s.diagonal, field), shift)
		}
	}
	for _, p := range penalties {
		if p.weight > 0 {
			vec.Axpy(dst, -p.weight*vec.Dot(p.response, r), p.response)
		}
	}
}

// solvePenalty prepares a penalty for a shift. One softer than the softest mode is left out.
func (s *State) solvePenalty(i int, shift float64) {
	// maxGain keeps the inverse along the direction well above the round-off of the subtraction.
	const maxGain = 1e10
	p := &s.penalties[i]
	p.solved, p.shift, p.weight = true, shift, 0
	if p.stiffness <= max(0, s.lowest+shift) {
		return
	}
	if !p.located {
		s.locate(i)
	}
	s.precondition(p.response, p.direction, shift, s.penalties[:i])
	length2, compliance := vec.Dot(p.direction, p.direction), vec.Dot(p.direction, p.response)
	// A direction that the metric forbids has no response but round-off.
	if compliance*p.stiffness > length2/maxGain {
		p.weight = 1 / (compliance + max(length2/p.stiffness, compliance/maxGain))
	}
}

// locate computes the direction of a penalty.
func (s *State) locate(i int) {
	p := &s.penalties[i]
	if p.located = true; p.direction == nil {
		p.direction, p.response = vec.New(len(s.diagonal)), vec.New(len(s.diagonal))
	}
	for field, c := range s.model.Penalties[i].Direction {
		part := s.part(p.direction, field)
		if c.Scale == 0 {
			pointwise.Fill(part, c.Offset)
		} else {
			vec.Scale(part, c.Scale, c.Array(s.machine))
		}
		if c.Scale != 0 || c.Offset != 0 {
			s.machine.Forward(s.model.Lattice.Native(), part, part)
		}
	}
}

// solve inverts diagonal + shift for one field, on the allowed subspace. dst may be r.
func (s *State) solve(field int, dst, r, diagonal []float64, shift float64) {
	vec.DivShift(dst, r, diagonal, shift)
	switch {
	case !s.fields[field].conserved:
	case s.hasMeanSlot():
		dst[0] = 0
	default:
		response := s.machine.Scratch(0)
		vec.DivShift(response, s.constant, diagonal, shift)
		vec.Axpy(dst, -vec.Dot(s.constant, dst)/vec.Dot(s.constant, response), response)
	}
}
