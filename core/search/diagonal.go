package search

import (
	"cmp"
	"math"
	"slices"

	"saddlelab/core/internal/vec"
)

// uniform reports whether the local curvature is the same everywhere.
func (r *run) uniform() bool {
	return r.curvature.Spread <= 1e-6*r.scale
}

// hessianIsDiagonal reports whether the coordinates are the modes, as they are at a uniform
// state. The spectrum can then be read off, however high the index.
func (r *run) hessianIsDiagonal() bool {
	if len(r.space.Conserved) > 0 || !r.uniform() {
		return false
	}
	probe, miss := r.noise(), r.pool.Get()
	defer r.pool.Put(probe, miss)
	r.space.Project(probe)
	vec.Normalize(probe)
	r.hessian(miss, probe)
	vec.Mul(probe, probe, r.curvature.Diagonal)
	vec.Axpy(miss, -1, probe)
	return r.smoothNorm(miss) <= 1e-12
}

// diagonalSpectrum reads the spectrum off a diagonal Hessian. A nil mobility is the identity.
func (r *run) diagonalSpectrum(mobility []float64, request countRequest) Spectrum {
	type entry struct {
		value float64
		slot  int
	}
	s := Spectrum{Complete: true, ZeroThreshold: r.zeroThreshold()}
	budget := min(r.maxVectors(), max(request.maxIndex, request.count)+1)
	unit := func(slot int) []float64 {
		v := r.pool.Get()
		vec.Zero(v)
		v[slot] = 1
		return v
	}

	// The list is pruned to the wanted entries whenever it has doubled.
	var low []entry
	cutoff, wanted := math.Inf(1), func() int { return max(s.Index+1, request.count) }
	prune := func() {
		slices.SortStableFunc(low, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
		if len(low) >= wanted() {
			low = low[:wanted()]
			cutoff = low[len(low)-1].value
		}
	}
	for slot, value := range r.curvature.Diagonal {
		if slices.Contains(r.space.Frozen, slot) {
			continue
		}
		if math.Abs(value) <= s.ZeroThreshold {
			if s.ZeroModes++; s.ZeroModes <= min(maxNeutral, r.maxVectors()) {
				s.Neutral, s.NeutralValues = append(s.Neutral, unit(slot)), append(s.NeutralValues, value)
			}
			continue
		}
		if value < 0 {
			s.Index++
		}
		if mobility != nil {
			value *= mobility[slot]
		}
		if value < cutoff {
			if low = append(low, entry{value, slot}); len(low) > 2*wanted()+64 {
				prune()
			}
		}
	}
	prune()
	for i, e := range low {
		s.Eigenvalues = append(s.Eigenvalues, e.value)
		if i < budget {
			s.Modes = append(s.Modes, unit(e.slot))
		}
	}
	return s
}
