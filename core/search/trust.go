package search

import (
	"math"

	"saddlelab/core/internal/vec"
)

// region is a trust region. A saddle search has no merit function, so a step is judged by how
// well the Hessian foretold the new gradient, not by the energy.
type region struct {
	// Radius is the length over which the energy has been nearly quadratic.
	Radius float64
	// Boldness is the share of the radius that a step may use. Turning back lowers it.
	Boldness float64
	LastStep []float64
	// Edge says that a step has left the domain. Later ones keep their distance from its edge.
	Edge bool
}

// take moves along the stride, by the given share of it or by less, and adapts the region.
// A descent must also lower the energy. It reports whether the step was a setback.
func (r *run) take(trust *region, s stride, share float64, descent bool) (result outcome, setback bool) {
	var dots [3]float64
	vec.Gram(dots[:], [][]float64{s.step}, [][]float64{s.step, r.here.g, s.change})
	full, slope, curvature := math.Sqrt(dots[0]), dots[1], dots[2]
	outside := false
	for t, tries := share, 0; tries < 60; tries++ {
		trial, length := r.displaced(t, s.step), t*full
		if math.IsInf(trial.energy, -1) {
			r.discard(trial)
			return bottomless, true
		}
		cut, radius := 0.4, trust.Radius
		if trial.finite() && (!trust.Edge || r.energyAlong(s.step, 1.5*t) < math.Inf(1)) {
			cut, radius = r.assess(trust, &trial, t, s, length)
			if descent {
				cut, radius = r.assessDescent(trial, t*(slope+t*curvature/2), length, cut, radius)
			}
		} else {
			outside, trust.Edge = true, true
		}
		if cut == 1 {
			if tries > 0 {
				radius = min(radius, length)
			}
			// A whole Newton step bends away from the edge of the domain, and one cut short by
			// the radius does not; so the edge shortens this step, but not the next.
			if outside {
				radius = trust.Radius
			}
			trust.Radius, r.moved = radius, length
			r.moveTo(trial)
			return stepped, r.steer(trust, s, t, length) || tries > 0
		}
		r.discard(trial)
		t *= cut
	}
	return lost, true
}

// assess returns the factor by which to cut the step, 1 to accept it, and the next radius.
// It may improve the trial.
func (r *run) assess(trust *region, trial *point, t float64, s stride, length float64) (cut, radius float64) {
	short := length < 0.03*trust.Radius
	if short && trial.residual < 0.5*r.here.residual || length <= 1e-9*r.size {
		return 1, trust.Radius
	}
	ratio := r.nonlinearity(trial, t, s.change, length) / trusted
	growth := 3.0
	if ratio < 1e-6 {
		growth = 30
	}
	switch {
	case !(ratio <= 3):
		return max(0.1, math.Pow(min(ratio, 1e3), -0.7)), trust.Radius
	case short && ratio < 0.3:
		return 1, trust.Radius
	}
	return 1, min(length/ratio, max(trust.Radius, growth*length))
}

// assessDescent amends the assessment of a step that promised this change of energy.
func (r *run) assessDescent(trial point, promised, length, cut, radius float64) (float64, float64) {
	change := trial.energy - r.here.energy
	switch {
	case -promised <= r.energyNoise():
	case change < 1.1*promised && cut < 1:
		// The slope steepens: there is no basin here to jump out of.
		return 1, 2 * length
	case change > 0.1*promised && -promised > 1e-3*r.scale*length*length:
		// A flatter step may rise: it leaves the floor of a curved valley, and the next one returns.
		return min(cut, 0.5), radius
	}
	return cut, radius
}

// steer lowers the boldness when a step undoes the last one, and reports that.
func (r *run) steer(trust *region, s stride, t, length float64) (turnedBack bool) {
	if trust.LastStep == nil {
		trust.LastStep = r.pool.Get()
	} else {
		var dots [2]float64
		vec.Gram(dots[:], [][]float64{trust.LastStep}, [][]float64{trust.LastStep, s.step})
		last := math.Sqrt(dots[0])
		switch cosine := t * dots[1] / (last * length); {
		case cosine < -0.6 && length > 0.6*last && length > 1e-9*r.size:
			trust.Boldness, turnedBack = min(trust.Boldness, length/trust.Radius)/2, true
		case cosine > 0 && s.limited:
			trust.Boldness = min(1, 1.6*trust.Boldness)
		}
	}
	vec.Scale(trust.LastStep, t, s.step)
	return turnedBack
}

// energyAlong returns the energy at the state plus t times a direction, +Inf outside the domain.
func (r *run) energyAlong(direction []float64, t float64) float64 {
	x := r.pool.Get()
	defer r.pool.Put(x)
	vec.Axpby(x, 1, r.here.x, t, direction)
	if energy := r.p.Value(x); !math.IsNaN(energy) {
		return energy
	}
	return math.Inf(1)
}

func (r *run) energiesAlong(direction []float64, distance float64) (ahead, behind float64) {
	return r.energyAlong(direction, distance), r.energyAlong(direction, -distance)
}

// shift moves the state by t times a direction, or by less if that leaves the domain.
// It returns the multiple taken, or 0 if there is none.
func (r *run) shift(t float64, direction []float64) float64 {
	for range 60 {
		trial := r.displaced(t, direction)
		if trial.finite() {
			r.moveTo(trial)
			r.moved = math.Abs(t) * vec.Norm(direction)
			return t
		}
		r.discard(trial)
		t /= 2
	}
	return 0
}
