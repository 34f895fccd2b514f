package search

import (
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// trusted is the nonlinearity that a step aims for: the error of the linearized gradient, as a
// displacement, over the length of the step.
const trusted = 0.35

// Reach returns the distance from x along a direction over which the energy is roughly
// quadratic: the natural length of a kick or a step, in any units.
func Reach(p problem.Problem, x, direction []float64) (float64, error) {
	r, err := newRun(p, x, Options{}, &progress{})
	if err != nil {
		return 0, err
	}
	unit, err := r.userDirections([][]float64{direction})
	if err != nil {
		return 0, err
	}
	return r.stepLength(unit[0]), nil
}

// nonlinearity measures how far the gradient at trial is from here.g + t change, for a step of that length.
//
// A straight step leaves the floor of a narrow curved valley, such as a stiff penalty makes, and
// meets a force that says nothing of the step's worth. The trial is first put back on the floor.
func (r *run) nonlinearity(trial *point, t float64, change []float64, length float64) float64 {
	miss := r.pool.Get()
	defer r.pool.Put(miss)
	for corrections := 0; ; corrections++ {
		vec.Combine([][]float64{miss}, [][]float64{trial.g, r.here.g, change}, []float64{1, -1, -t})
		displacement := r.smoothNorm(miss)
		if corrections == 4 || !(displacement > 0.01*length) || !r.backToFloor(trial, miss, displacement) {
			return displacement / length
		}
	}
}

// backToFloor takes Newton's step against an unforeseen force if that is a very stiff one, and
// reports whether it did. displacement is the force's smooth norm.
func (r *run) backToFloor(trial *point, miss []float64, displacement float64) bool {
	force := vec.Norm(miss)
	if !(force > 5*r.scale*displacement) {
		return false
	}
	x := r.pool.Get()
	r.hessian(x, miss)
	stiffness := vec.Dot(x, miss) / force / force
	if !(stiffness > 30*r.scale) {
		r.pool.Put(x)
		return false
	}
	vec.Axpby(x, 1, trial.x, -1/stiffness, miss)
	better := r.evaluate(x)
	// What is left of the force along itself.
	left := 1 + (vec.Dot(better.g, miss)-vec.Dot(trial.g, miss))/force/force
	helps := better.finite() && math.Abs(left) < 0.5
	if helps {
		*trial, better = better, *trial
	}
	r.discard(better)
	return helps
}

// reach returns the distance along a unit direction at which the nonlinearity is about
// trusted, or +Inf if the energy is quadratic along it.
func (r *run) reach(direction []float64) float64 {
	change := r.pool.Get()
	defer r.pool.Put(change)
	r.hessian(change, direction)
	t := 0.1 * r.size
	if t == 0 {
		t = 1
	}
	short, shortRatio, long := 0.0, 0.0, math.Inf(1)
	for range 40 {
		trial := r.displaced(t, direction)
		// Below this floor, what looks like nonlinearity is round-off of the gradient.
		floor := 100 * epsilon * (r.here.pull + r.curvature.Stiffness*r.size) / (r.scale * t)
		ratio := r.nonlinearity(&trial, t, change, t) / trusted
		inside := trial.finite()
		r.discard(trial)
		switch {
		case !inside || !float.Finite(ratio):
			long, ratio = t, 1e4
		case ratio <= floor/trusted:
			short, ratio = t, 0
		case ratio > 0.4 && ratio < 2.5:
			return t / math.Sqrt(ratio)
		case shortRatio > 1e-3 && ratio < 1.2*shortRatio && t > 1.8*short:
			// The energy has turned quadratic again, with another curvature.
			return short
		case ratio < 1:
			short, shortRatio = t, ratio
		default:
			long = t
		}
		if long < 1.5*short {
			return short
		}
		t *= min(max(math.Pow(ratio, -0.7), 1e-4), 1e4)
		if t <= 1.2*short || t >= long/1.2 {
			t = math.Sqrt(short) * math.Sqrt(long)
		}
		if math.IsInf(long, 1) && t > 1e40*max(r.size, 1) {
			return long
		}
	}
	return max(short, min(t, long))
}

// stepLength is reach made finite: a quadratic energy is trusted far beyond the state's own size.
func (r *run) stepLength(direction []float64) float64 {
	length := r.reach(direction)
	extent := length
	if math.IsInf(length, 1) {
		if extent = max(r.size, r.smoothNorm(r.here.g)); extent == 0 {
			extent = 1
		}
		length = 10 * extent
	}
	if r.Iterations == 0 {
		r.Extent = max(r.Extent, extent)
	}
	return length
}
