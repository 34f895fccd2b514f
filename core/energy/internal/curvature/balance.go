package curvature

import (
	"math"
	"slices"

	"github.com/tphakala/simd/f64"

	"saddlelab/core/energy/internal/compile"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// This file preconditions coefficients of high contrast. Write H + shift ≈ T + Σ Bᵀ a B, where T
// is diagonal, each a(x) is positive, and one B is the identity. With a typical value w for each a,
// and the diagonal D = T + Σ w BᵀB, the preconditioner is
//
//	D⁻¹ (T + Σ Bᵀ (w²/a) B) D⁻¹.
//
// It is positive definite, is exact where a single term dominates and its B is invertible, and
// needs no smoothness of a. It costs about one Hessian product.

const (
	// stiffContrast and localContrast are the ratios of largest to least coefficient from which
	// the saved iterations pay for the transforms.
	stiffContrast = 12
	localContrast = 60
	// leastShare raises a coefficient that vanishes somewhere to this share of its maximum.
	leastShare = 1e-8
)

// balance is one field's preconditioner. It is built only as far as it is needed.
type balance struct {
	// surveyed, built and tuned say which of the three groups below hold for the current state.
	surveyed, built, tuned bool

	// stiff marks channels of high contrast. base is the least entry of the diagonal without
	// them, and gap the least stiffness of a mode.
	stiff     bool
	base, gap float64

	// remainder is T and diagonal is D, both without their constants. weights holds w²/a for each channel.
	diagonal, remainder []float64
	weights             [][]float64

	// For the shift: whether the local coefficient has high contrast, its w²/a if so, and its w.
	shift       float64
	local       bool
	localWeight []float64
	level       float64
}

// span is the range to which a coefficient is confined.
type span struct{ low, high float64 }

func (r span) typical() float64 { return math.Sqrt(r.low) * math.Sqrt(r.high) }

func (s *State) channelSpan(c compile.Channel) span {
	stats := c.Statistics(s.watched)
	low := max(math.Abs(stats.Min), leastShare*stats.Max)
	return span{low, max(low, stats.Max)}
}

// needsBalance reports whether a field's contrast is high, and if so prepares its preconditioner.
func (s *State) needsBalance(field int, shift float64) bool {
	b, r := &s.rows[field].balance, &s.rows[field]
	if !b.surveyed {
		s.survey(field)
	}
	if b.tuned && b.shift == shift {
		return true
	}
	// The local coefficient takes over base and the shift. Where it is negative or near zero,
	// the stiffness that keeps H definite stands in for it.
	offset := b.base - r.local.Mean + shift
	least, most := r.local.Min+offset, r.local.Max+offset
	low := max(math.Abs(least), math.Abs(least-shift), b.gap, leastShare*most)
	a := span{low, max(low, most)}
	local := a.high > localContrast*a.low
	if !b.stiff && !local || low == 0 || !float.Finite(low) {
		return false
	}
	if !b.built {
		s.build(field)
	}
	b.tuned, b.shift, b.local, b.level = true, shift, local, max(low, b.base+shift)
	if local {
		b.level = a.typical()
		s.invert(s.lazily(&b.localWeight), s.model.Outline[field].Local, offset, a)
	}
	return true
}

func (s *State) survey(field int) {
	b, floor := &s.rows[field].balance, &s.rows[field].floor
	b.surveyed, b.stiff, b.base, b.gap = true, false, floor[0].value, floor.gap()
	channels, softest := s.model.Outline[field].Channels, 1.0
	for _, c := range channels {
		a, mean := s.channelSpan(c), c.Statistics(s.watched).Mean
		if mean <= 0 {
			b.stiff = false
			return
		}
		b.stiff = b.stiff || a.high > stiffContrast*a.low
		softest = min(softest, a.low/mean)
	}
	if !b.stiff || !float.Finite(b.base) {
		return
	}
	vec.Copy(s.lazily(&b.remainder), s.part(s.diagonal, field))
	for _, c := range channels {
		s.machine.AddSymbol(b.remainder, -c.Sign*c.Statistics(s.watched).Mean, c.Square)
	}
	b.base, b.gap = b.remainder[floor[0].slot], b.gap*softest
}

// build computes what does not depend on the shift. Channels with equal coefficients share their weights.
func (s *State) build(field int) {
	b, channels := &s.rows[field].balance, s.model.Outline[field].Channels
	b.built = true
	if !b.stiff {
		vec.Copy(s.lazily(&b.remainder), s.part(s.diagonal, field))
		channels = nil
	}
	vec.Shift(b.remainder, b.remainder, -b.base)
	f64.ReLUInPlace(b.remainder)
	vec.Copy(s.lazily(&b.diagonal), b.remainder)
	if len(b.weights) < len(channels) {
		b.weights = make([][]float64, len(channels))
	}
	for i, c := range channels {
		a := s.channelSpan(c)
		s.machine.AddSymbol(b.diagonal, c.Sign*a.typical(), c.Square)
		if twin := slices.IndexFunc(channels[:i], func(o compile.Channel) bool { return o.Equal(c.Coefficient) }); twin >= 0 {
			b.weights[i] = b.weights[twin]
		} else {
			s.invert(s.lazily(&b.weights[i]), c.Coefficient, 0, a)
		}
	}
}

// invert writes w²/a for the coefficient a = c + offset, raised to the low end of its span.
func (s *State) invert(dst []float64, c compile.Coefficient, offset float64, a span) {
	simd.Affine(dst, c.Array(s.machine), c.Scale, c.Offset+offset-a.low)
	f64.ReLUInPlace(dst)
	square := s.machine.Scratch(0)
	pointwise.Fill(square, a.low*a.high)
	vec.DivShift(dst, square, dst, a.low)
}

func (s *State) lazily(array *[]float64) []float64 {
	if *array == nil {
		*array = vec.New(s.model.Lattice.Size)
	}
	return *array
}

// balanced applies the preconditioner of one field.
func (s *State) balanced(field int, dst, r []float64) {
	b, m := &s.rows[field].balance, s.machine
	inner := m.Scratch(1)
	s.solve(field, inner, r, b.diagonal, b.level)
	if b.local {
		m.Multiply(s.model.Lattice.Native(), dst, inner, b.localWeight, b.remainder)
	} else {
		vec.Mul(dst, b.remainder, inner)
		vec.Axpy(dst, b.level, inner)
	}
	if b.stiff {
		flux := m.Scratch(0)
		for i, c := range s.model.Outline[field].Channels {
			m.Apply(flux, 1, c.Root, inner)
			m.Inverse(c.Root.To, flux, flux)
			vec.Mul(flux, flux, b.weights[i])
			m.Forward(c.Root.To, flux, flux)
			m.Accumulate(dst, c.Sign, c.Back, flux)
		}
	}
	s.solve(field, dst, dst, b.diagonal, b.level)
}
