package search

import (
	"math"

	"saddlelab/core/internal/vec"
)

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
