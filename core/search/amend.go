package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// This file amends the default tolerance where the state alone does not tell the right one.

// measureNoise finds how much the gradient changes with the last bits of the state. It catches
// round-off that bounds cannot foresee, such as cancellation inside the density. A gradient
// that jumps, at a kink, is not round-off and raises no limit.
func (r *run) measureNoise() {
	jitter := r.noise()
	r.space.Project(jitter)
	vec.Normalize(jitter)
	size := max(r.size, r.startSize)
	near := r.displaced(4*epsilon*size, jitter)
	vec.Axpy(near.g, -1, r.here.g)
	if smooth := 4 * r.scale * r.smoothNorm(near.g); smooth <= 1e-7*r.scale*size {
		r.Noise, r.SmoothNoise = 4*vec.Norm(near.g), smooth
	}
	r.discard(near)
	r.pool.Put(jitter)
}

// forgetIfFar drops what was learnt about the tolerance if the next state is far from this one.
// It overwrites this state's gradient.
func (r *run) forgetIfFar(next []float64) {
	vec.Axpby(r.here.g, 1, next, -1, r.here.x)
	distance := vec.Norm(r.here.g)
	if distance > 1e-6*r.size {
		r.Noise, r.SmoothNoise = 0, 0
	}
	if distance > 0.1*r.size {
		r.Sharp = false
	}
}

// sharpen lowers the default tolerance to round-off if it leaves the state further than the
// given share of its size from the stationary one along a mode, and reports whether it did. That
// takes a mode far softer than the scale.
func (r *run) sharpen(s Spectrum, share float64) bool {
	if r.Tol > 0 || r.Sharp {
		return false
	}
	for i, mode := range s.Modes {
		value := math.Abs(s.Eigenvalues[i])
		if r.here.residual > share*r.size*value && math.Abs(vec.Dot(r.here.g, mode)) > share*r.size*value {
			r.Sharp = true
		}
	}
	r.Sharp = r.Sharp || r.driftShows(s)
	return r.Sharp
}

// driftShows reports whether the force along the neutral modes could visibly change the energy.
func (r *run) driftShows(s Spectrum) bool {
	visible := 1e-6 * math.Abs(r.here.energy) / r.size
	return r.here.residual > visible && overlap(r.here.g, s.Neutral) > visible
}

// mayDrift reports whether the gradient is small enough to be the force along a neutral mode.
func (r *run) mayDrift() bool {
	plain, smooth := r.foreseen(defaultTolerance)
	return r.Tol == 0 && r.over(r.here, max(plain, driftAllowance*smooth), driftAllowance*smooth) <= 1
}

// onlyDrifts reports whether a step is a long one that the force along neutral modes alone calls for.
func (r *run) onlyDrifts(step []float64) (bool, error) {
	if !r.mayDrift() || vec.Norm(step) <= 1e-6*r.size {
		return false, nil
	}
	err := r.forgiveDrift(1)
	return r.excess(r.here, 0.5) <= 1, err
}

// forgiveDrift raises the limits to the force along the neutral modes, if no other is left.
// A nucleus far from a wall is drawn to it by such a force, and is stationary for any purpose.
// Modes up to margin times the threshold count as neutral here.
func (r *run) forgiveDrift(margin float64) error {
	if !r.mayDrift() || r.excess(r.here, 0.5) <= 1 {
		return nil
	}
	s, err := r.solveModes(countRequest{maxIndex: 32})
	if err != nil {
		return err
	}
	s = r.audit(s, false)
	defer r.release(s)
	if s = s.widened(margin); r.driftShows(s) {
		return nil
	}
	rest := point{g: r.pool.Copy(r.here.g)}
	defer r.pool.Put(rest.g)
	eigen.Deflate(rest.g, s.Neutral)
	// Conjugate gradients cannot still the other modes much below the drift without moving along it.
	drift := overlap(r.here.g, s.Neutral)
	if rest.residual = vec.Norm(rest.g); r.defaultExcess(rest) <= 1 || rest.residual <= 2*drift {
		r.SmoothNoise = max(r.SmoothNoise, 8*drift)
	}
	return nil
}
