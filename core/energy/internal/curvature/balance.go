package curvature

import (
	"math"
	"slices"

	"saddlelab/core/energy/internal/compile"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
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

// balance is the preconditioner for one state and shift.
type balance struct {
	ready  bool
	shift  float64
	fields []fieldBalance
}

type fieldBalance struct {
	active, stiff, local bool
	// diagonal is D and remainder T. The weights w²/a are those of the identity and of each channel.
	diagonal, remainder, localWeight []float64
	weights                          [][]float64
}

// span is the range to which a coefficient is confined.
type span struct{ low, high float64 }

func (r span) typical() float64 { return math.Sqrt(r.low) * math.Sqrt(r.high) }

func (s *State) channelSpan(c compile.Channel) span {
	stats := c.Statistics(s.watched)
	low := max(math.Abs(stats.Min), leastShare*stats.Max)
	return span{low, max(low, stats.Max)}
}

func (s *State) rebalance(shift float64) {
	b := &s.balance
	b.ready, b.shift = true, shift
	if b.fields == nil {
		b.fields = make([]fieldBalance, len(s.rows))
	}
	for field := range b.fields {
		s.rebalanceField(field, shift)
	}
}

func (s *State) rebalanceField(field int, shift float64) {
	b, r, outline := &s.balance.fields[field], &s.rows[field], &s.model.Outline[field]
	softest, positive := 1.0, true
	b.stiff = false
	for _, c := range outline.Channels {
		a, mean := s.channelSpan(c), c.Statistics(s.watched).Mean
		b.stiff = b.stiff || a.high > stiffContrast*a.low
		positive = positive && mean > 0
		softest = min(softest, a.low/mean)
	}
	b.stiff = b.stiff && positive
	// base is the least entry of the diagonal, without the channels that are treated apart.
	base, gap := r.floor[0].value, r.floor.gap()
	if b.active = false; !pointwise.Finite(base) {
		return
	}
	if b.stiff {
		s.separateChannels(field)
		base, gap = b.remainder[r.floor[0].slot], gap*softest
	}
	// The local coefficient takes over base and the shift. Where it is negative or near zero,
	// the stiffness that keeps H definite stands in for it.
	offset := base - r.local.Mean + shift
	least, most := r.local.Min+offset, r.local.Max+offset
	low := max(math.Abs(least), math.Abs(least-shift), gap, leastShare*most)
	local := span{low, max(low, most)}
	b.local = local.high > localContrast*local.low
	if b.active = (b.stiff || b.local) && low > 0; !b.active {
		return
	}

	source, uniform := s.part(s.diagonal, field), 0.0
	if b.stiff {
		source = b.remainder
	}
	if !b.local {
		uniform = max(low, base+shift)
	}
	for i, d := range source {
		s.lazily(&b.remainder)[i] = max(d-base, 0) + uniform
	}
	vec.Copy(s.lazily(&b.diagonal), b.remainder)
	if b.local {
		vec.Shift(b.diagonal, b.diagonal, local.typical())
		s.invert(s.lazily(&b.localWeight), outline.Local, offset, local)
	}
	if b.stiff {
		s.weighChannels(field)
	}
}

// separateChannels leaves the field's diagonal without its channels in the remainder.
func (s *State) separateChannels(field int) {
	remainder := s.lazily(&s.balance.fields[field].remainder)
	vec.Copy(remainder, s.part(s.diagonal, field))
	for _, c := range s.model.Outline[field].Channels {
		s.machine.AddSymbol(remainder, -c.Sign*c.Statistics(s.watched).Mean, c.Square)
	}
}

// weighChannels adds the channels to D and computes their weights. Equal coefficients share theirs.
func (s *State) weighChannels(field int) {
	b, channels := &s.balance.fields[field], s.model.Outline[field].Channels
	if b.weights == nil {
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

// invert writes w²/a for the coefficient a = c + offset, confined to its span.
func (s *State) invert(dst []float64, c compile.Coefficient, offset float64, a span) {
	for i, v := range c.Array(s.machine) {
		dst[i] = a.low / max(a.low, c.Scale*v+c.Offset+offset) * a.high
	}
}

func (s *State) lazily(array *[]float64) []float64 {
	if *array == nil {
		*array = vec.New(s.model.Lattice.Size)
	}
	return *array
}

// balanced applies the preconditioner of one field.
func (s *State) balanced(field int, dst, r []float64) {
	b, m := &s.balance.fields[field], s.machine
	inner := m.Scratch(1)
	s.solve(field, inner, r, b.diagonal, 0)
	if b.local {
		m.Multiply(s.model.Lattice.Native(), dst, inner, b.localWeight, b.remainder)
	} else {
		vec.Mul(dst, b.remainder, inner)
	}
	if penalty := s.rows[field].penalty; !s.hasMeanSlot() && !s.fields[field].conserved && penalty > 0 {
		vec.Axpy(dst, penalty*vec.Dot(s.constant, inner), s.constant)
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
	s.solve(field, dst, dst, b.diagonal, 0)
}
