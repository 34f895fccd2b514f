// Package steady is Newton's method for stationary states of any index, and the measures of a
// state that paths, branches and landscapes share.
package steady

import (
	"math"
	"slices"

	"saddlelab/core/internal/scratch"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// flat is the variation along an axis, relative to a state, below which it counts as uniform.
const flat = 1e-7

// Force writes the projected gradient and returns the energy and the residual.
// The residual is infinite outside the energy's domain.
func Force(p problem.Problem, dst, x []float64) (energy, residual float64) {
	energy = p.ValueGradient(dst, x)
	p.Space().Project(dst)
	if residual = vec.Norm(dst); !float.Finite(energy) || !float.Finite(residual) {
		return energy, math.Inf(1)
	}
	return energy, residual
}

// Tolerance returns tol, or the default at x if tol is zero. It may call Linearize.
func Tolerance(p problem.Problem, x []float64, tol float64) float64 {
	if tol == 0 {
		_, tol, _ = search.Stationary(p, x) // Outside the energy's domain it stays zero.
	}
	return tol
}

// Reach returns the distance from x, either way along a direction, over which the energy is roughly
// quadratic, or zero outside the energy's domain. It calls Linearize.
func Reach(p problem.Problem, x, direction []float64) float64 {
	ahead, _ := search.Reach(p, x, direction)
	behind, _ := search.Reach(p, x, Scaled(-1, direction))
	return min(ahead, behind)
}

// Size returns the length of the part of a state that the metric lets change.
func Size(space *problem.Space, x []float64) float64 {
	allowed := slices.Clone(x)
	space.Project(allowed)
	return vec.Norm(allowed)
}

// Translations returns an orthonormal basis of the directions in which translations move x.
func Translations(p problem.Problem, x []float64) [][]float64 {
	var basis [][]float64
	slope := vec.New(len(x))
	for i, axis := range p.Space().Axes {
		p.Translation(slope, x, i)
		basis = Extend(basis, slope, flat*vec.Norm(x)/axis.Period)
	}
	return basis
}

// Slope writes the unit direction in which x moves along Space().Axes[i], and returns how far a
// shift of unit length moves it. That is zero if x is uniform along the axis.
func Slope(p problem.Problem, dst, x []float64, i int) float64 {
	p.Translation(dst, x, i)
	if speed := vec.Normalize(dst); speed*p.Space().Axes[i].Period > flat*vec.Norm(x) {
		return speed
	}
	return 0
}

// Noise returns a random allowed unit vector that depends on the draw's number alone. Each pass
// of smoothing favours the soft modes at x more. It calls Linearize.
func Noise(p problem.Problem, x []float64, draw uint64, passes int) []float64 {
	v, w := scratch.NewPool(len(x)).Noise(draw), vec.New(len(x))
	p.Space().Project(v)
	shift := Shift(p.Linearize(x))
	for range passes {
		p.Precondition(w, v, shift)
		v, w = w, v
		vec.Normalize(v)
	}
	vec.Normalize(v)
	return v
}

// Shift returns the shift that makes a good positive definite preconditioner of a Hessian.
func Shift(c problem.Curvature) float64 {
	if c.Scale() == 0 {
		return 1 // The Hessian vanishes, and any multiple of the identity serves.
	}
	return max(-c.Lowest, 0) + c.Scale()/8
}
