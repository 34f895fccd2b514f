package rate

import (
	"math"
	"slices"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// hessian is a state's Hessian made positive definite on the whole space, by changes whose effect
// on the determinant is known. It needs its problem's linearization to itself.
type hessian struct {
	p problem.Problem
	// diagonal is the problem's, and weight a positive version of it that serves as preconditioner.
	diagonal, weight []float64
	// The operator is P H P + Σ strengths[i] updates[i] updates[i]ᵀ, and weight on the frozen coordinates.
	updates   [][]float64
	strengths []float64
	// logLift is what the changes add to the log of the determinant.
	logLift float64
	allowed []float64
}

func linearize(p problem.Problem, x []float64) *hessian {
	curvature, space := p.Linearize(x), p.Space()
	h := &hessian{p: p, diagonal: slices.Clone(curvature.Diagonal), weight: vec.New(len(x)), allowed: vec.New(len(x))}
	floor := max(curvature.Spread/2, -curvature.Lowest)
	if max(curvature.Lowest, floor) <= 1e-6*curvature.Scale() {
		floor = curvature.Scale()
	}
	for i, d := range h.diagonal {
		h.weight[i] = max(d, 0) + floor
	}
	for _, i := range space.Frozen {
		h.weight[i] = curvature.Scale()
		h.logLift += math.Log(h.weight[i])
	}
	for _, c := range space.Conserved {
		h.lift(c)
	}
	return h
}

// apply sets dst to the operator times v.
func (h *hessian) apply(dst, v []float64) {
	space := h.p.Space()
	vec.Copy(h.allowed, v)
	space.Project(h.allowed)
	h.p.Hessian(dst, h.allowed)
	space.Project(dst)
	for _, i := range space.Frozen {
		dst[i] = h.weight[i] * v[i]
	}
	for i, u := range h.updates {
		vec.Axpy(dst, h.strengths[i]*vec.Dot(u, v), u)
	}
}

// lift takes a unit eigenvector out of the determinant, by giving it a typical eigenvalue.
func (h *hessian) lift(mode []float64) {
	product := vec.New(len(mode))
	h.apply(product, mode)
	typical := vec.Dot3(mode, h.weight, mode)
	h.updates, h.strengths = append(h.updates, mode), append(h.strengths, typical-vec.Dot(mode, product))
	h.logLift += math.Log(typical)
}

// flip makes an operator A of index 1 positive, given any v with vᵀAv < 0. With w = Av,
// A - 2 w wᵀ/(vᵀw) has exactly the opposite determinant, whether or not v is an eigenvector.
func (h *hessian) flip(v []float64) error {
	w := vec.New(len(v))
	h.apply(w, v)
	curvature := vec.Dot(v, w)
	if !(curvature < 0) {
		return errNotPositive
	}
	h.updates, h.strengths = append(h.updates, w), append(h.strengths, -2/curvature)
	return nil
}
