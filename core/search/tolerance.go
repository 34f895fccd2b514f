package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

const (
	epsilon = float.Epsilon
	// defaultTolerance is the part of scale × size to which the residual is held.
	defaultTolerance = 2e-11
	// zeroTolerance is the part of the scale up to which an eigenvalue is neutral.
	zeroTolerance = 1e-8
	// driftAllowance is the factor on the default tolerance for the force along neutral modes,
	// which an eigenvalue of zeroTolerance can exert within the width of a pattern.
	driftAllowance = 50
)

// foreseen returns the limits on the gradient that follow from the state alone. Rounding the
// state to float64 leaves a residual that grows with the stiffest mode, so on fine grids the
// plain limit alone would let real errors in the soft modes through; the smooth limit holds those
// whatever the grid.
func (r *run) foreseen(tolerance float64) (plain, smooth float64) {
	c := r.curvature
	smooth = max(tolerance*r.scale*r.size, 20*epsilon*(r.here.pull+max(r.scale, c.Gap)*r.size))
	return max(smooth, 10*epsilon*c.Stiffness*r.size), smooth
}

// bounds returns the default limits, as amended by what the search has learnt near this state.
func (r *run) bounds() (plain, smooth float64) {
	tolerance := defaultTolerance
	if r.Sharp {
		tolerance = 0
	}
	plain, smooth = r.foreseen(tolerance)
	return max(plain, r.Noise, r.SmoothNoise), max(smooth, r.SmoothNoise)
}

// zeroThreshold is the size up to which an eigenvalue is neutral. A constant force that the metric
// removes leaves its round-off in the state, and so in the eigenvalues.
func (r *run) zeroThreshold() float64 {
	threshold := zeroTolerance * r.scale
	if r.size == 0 {
		return threshold
	}
	return max(threshold, min(100*epsilon*r.here.pull/r.size, 1e-4*r.scale))
}

// tolerance is the bound on the residual that a result reports.
func (r *run) tolerance() float64 {
	if r.Tol > 0 {
		return r.Tol
	}
	plain, _ := r.bounds()
	return plain
}

// defaultExcess returns the gradient at pt in units of the default limits.
func (r *run) defaultExcess(pt point) float64 {
	plain, smooth := r.bounds()
	return r.over(pt, plain, smooth)
}

// over returns the gradient at pt in units of the given limits.
func (r *run) over(pt point, plain, smooth float64) float64 {
	if pt.residual == 0 {
		return 0
	}
	if plain == smooth || pt.residual <= smooth/2 {
		return pt.residual / smooth
	}
	return max(pt.residual/plain, r.scale*r.smoothNorm(pt.g)/smooth)
}

// excess returns the gradient at pt in units of its limit: up to 1, pt is stationary. Only the
// share margin of the default limits is allowed, which leaves the rest for rounding the state.
func (r *run) excess(pt point, margin float64) float64 {
	switch {
	case r.lopsided():
		return math.Inf(1)
	case r.Tol == 0:
		return r.defaultExcess(pt) / margin
	case r.Strict:
		return max(pt.residual/r.Tol, r.defaultExcess(pt)/margin)
	}
	return pt.residual / r.Tol
}

// lopsided reports whether one field is so much softer than another that no scale serves both.
func (r *run) lopsided() bool {
	return r.curvature.Softest > 0 && r.curvature.Scale() > 200*r.curvature.Softest
}

// rounded evaluates the state as the user will get it.
func (r *run) rounded() point {
	x := r.pool.Get()
	r.p.Rounded(x, r.here.x)
	return r.evaluate(x)
}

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

// faded returns the allowed state nearest to zero.
func (r *run) faded() []float64 {
	x := r.pool.Copy(r.here.x)
	r.space.Project(x)
	vec.Axpby(x, 1, r.here.x, -1, x)
	return x
}

// origin returns the faded state if it is stationary. A state that tends to
// zero has no size for a relative tolerance, so it is compared with this one.
func (r *run) origin() (point, bool) {
	x := r.faded()
	pt := r.evaluate(x)
	if pt.finite() && pt.residual <= defaultTolerance/2*r.scale*vec.Norm(x) {
		return pt, true
	}
	r.discard(pt)
	return point{}, false
}

// snapToOrigin ends the approach to a stationary state at zero.
func (r *run) snapToOrigin() {
	if r.here.residual == 0 || r.size > 1e-9*r.Extent {
		return
	}
	if pt, ok := r.origin(); ok {
		r.moveTo(pt)
	}
}

// forgiveNearOrigin lets a state pass that is negligibly far from a stationary state at zero,
// as measured by the distance over which the energy is quadratic.
func (r *run) forgiveNearOrigin() {
	if r.space.Origin > 0 {
		return
	}
	pt, ok := r.origin()
	if !ok {
		return
	}
	r.discard(pt)
	direction := r.pool.Get()
	defer r.pool.Put(direction)
	r.smooth(direction, r.here.g)
	vec.Normalize(direction)
	if reach := r.reach(direction); !math.IsInf(reach, 0) && r.size <= defaultTolerance*reach {
		r.SmoothNoise = defaultTolerance * r.scale * reach
	}
}
