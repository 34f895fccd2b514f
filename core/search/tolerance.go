package search

import (
	"math"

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
