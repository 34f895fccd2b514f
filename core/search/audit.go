package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"saddlelab/core/internal/vec"
)

// audit checks the small eigenvalues at a stationary state against the energy itself, since a
// threshold alone can be wrong both ways. It returns the spectrum with its modes sorted anew.
// Short of the default tolerance, no mode is made neutral.
func (r *run) audit(s Spectrum, stationary bool) Spectrum {
	if len(s.Modes) < len(s.Eigenvalues) || len(s.Neutral) < s.ZeroModes {
		return s
	}
	type pair struct {
		value float64
		mode  []float64
	}
	var counted, neutral []pair
	for i, mode := range s.Neutral {
		if p := (pair{s.NeutralValues[i], mode}); r.governs(p.value, mode) {
			counted = append(counted, p)
		} else {
			neutral = append(neutral, p)
		}
	}
	for i, mode := range s.Modes {
		if p := (pair{s.Eigenvalues[i], mode}); stationary && r.degenerate(p.value, mode) {
			neutral = append(neutral, p)
		} else {
			counted = append(counted, p)
		}
	}
	slices.SortStableFunc(counted, func(a, b pair) int { return cmp.Compare(a.value, b.value) })
	audited := Spectrum{Complete: s.Complete, ZeroThreshold: s.ZeroThreshold, ZeroModes: len(neutral)}
	for _, p := range neutral {
		audited.NeutralValues, audited.Neutral = append(audited.NeutralValues, p.value), append(audited.Neutral, p.mode)
	}
	for _, p := range counted {
		audited.Eigenvalues, audited.Modes = append(audited.Eigenvalues, p.value), append(audited.Modes, p.mode)
		if p.value < 0 {
			audited.Index++
		}
	}
	return audited
}

// energyNoise bounds the round-off of the energy.
func (r *run) energyNoise() float64 {
	return 1e3 * epsilon * (math.Abs(r.here.energy) + r.scale*r.size*r.size)
}

// governs reports whether the energy visibly follows the parabola of an eigenvalue that is
// below the threshold. It is then small only beside much stiffer terms, and not neutral.
func (r *run) governs(value float64, mode []float64) bool {
	// The change of energy to look for is well above its round-off, which is at least this.
	change := 3e3 * epsilon * math.Abs(r.here.energy)
	if math.Abs(value) <= 100*epsilon*r.scale || change > math.Abs(value)*0.01*r.size*r.size && r.size > 0 {
		return false
	}
	for _, tiny := range []float64{1e-13, 3e-12} {
		ahead, behind := r.energiesAlong(mode, tiny*r.size)
		change = max(change, 1e3*math.Abs(ahead+behind-2*r.here.energy))
	}
	if change = max(change, 1e-12*math.Abs(value)*r.size*r.size); change == 0 {
		return false
	}
	distance := math.Sqrt(change / math.Abs(value))
	// A zero mode takes a curvature of its own from the residual, which says nothing of the energy.
	residual := r.here.residual * r.here.residual
	if slope := vec.Dot(r.here.g, mode); math.Abs(value)*r.size < 1e3*math.Sqrt(max(0, residual-slope*slope)) {
		return false
	}
	ahead, behind := r.energiesAlong(mode, distance)
	return math.Abs((ahead+behind-2*r.here.energy)/math.Copysign(change, value)-1) < 0.1
}

// degenerate reports whether an eigenvalue would change by much of itself on the way to the
// exact stationary state, as at a fold: Kantorovich's condition fails, and the sign is unknown.
func (r *run) degenerate(value float64, mode []float64) bool {
	if math.Abs(value) > 0.03*r.scale && r.space.Free() > 3 {
		return false
	}
	// Over four Newton steps t the slope bends by F‴ t², which must stay below λ t.
	slope := vec.Dot(r.here.g, mode)
	t, bend := 4*math.Abs(slope/value), -2*slope
	if math.Abs(slope) <= 20*epsilon*(r.here.pull+r.scale*r.size) {
		// The state is as near as round-off allows, which only a large eigenvalue can be seen across.
		if t = 1e4 * epsilon * (r.size + r.here.pull/r.scale); math.Abs(value) <= 0.03*r.scale || t == 0 {
			return false
		}
	}
	for _, sign := range []float64{1, -1} {
		pt := r.displaced(sign*t, mode)
		bend += vec.Dot(pt.g, mode)
		r.discard(pt)
	}
	return math.Abs(bend) > math.Abs(value)*t
}

// flatDescent returns a step among the zero modes, from the pool, that lowers the energy, as at
// the top of -u⁴ or on the shoulder of u³; or nil. With one, a state of index 0 is no minimum.
func (r *run) flatDescent(s Spectrum) []float64 {
	if len(s.Neutral) == 0 {
		return nil
	}
	t := r.translations()
	defer r.pool.Put(t.basis...)
	flat := slices.DeleteFunc(slices.Clone(s.Neutral), func(mode []float64) bool { return overlap(mode, t.basis) > 0.7 })
	// A cubic term may couple three modes and vanish on each, so mixtures are tried too.
	tries := len(flat)
	if tries > 1 {
		tries += 8
	}
	step, source := r.pool.Get(), rand.New(rand.NewPCG(1, 1))
	for try := range tries {
		weights := make([]float64, len(flat))
		for i := range weights {
			if try >= len(flat) {
				weights[i] = source.NormFloat64()
			} else if i == try {
				weights[i] = 1
			}
		}
		vec.Combine([][]float64{step}, flat, weights)
		vec.Normalize(step)
		length := r.stepLength(step)
		for range 3 {
			if ahead, behind := r.energiesAlong(step, length); min(ahead, behind) < r.here.energy-100*r.energyNoise() {
				vec.Scale(step, math.Copysign(length, behind-ahead), step)
				return step
			}
			length /= 10
		}
	}
	r.pool.Put(step)
	return nil
}
