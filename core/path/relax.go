package path

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

const relaxIterations = 6

// crossSection is the plane through an image that is normal to the string in the metric. The string
// is a line of the flow when every image is stationary in its plane, that is when M g is a tangent.
// How the step is found within the plane has no bearing on that.
type crossSection struct {
	p problem.Problem
	// held is an orthonormal basis of the normal and the translations that the grid does not pin.
	held [][]float64
	// drag is M⁻¹ times the speed of the flow over the spacing. It is the implicit part of the
	// change that a step makes to the tangent, and keeps the string from kinking.
	drag  []float64
	shift float64
}

// relax returns an image moved downhill across the string, by half the spacing at most, and its energy.
func relax(p problem.Problem, x, tangent []float64, spacing float64) ([]float64, float64) {
	g := vec.New(len(x))
	energy, residual := steady.Force(p, g, x)
	if !float.Finite(residual) || vec.Norm(tangent) == 0 {
		return x, energy
	}
	s := crossSection{p: p, drag: vec.New(len(x))}
	vec.Shift(s.drag, s.drag, 1)
	if mobility := p.Space().Mobility; mobility != nil {
		vec.DivShift(s.drag, s.drag, mobility, 0)
	}
	normal := vec.New(len(x))
	vec.Mul(normal, s.drag, tangent)
	pull := math.Abs(vec.Dot(g, tangent)) / spacing
	vec.Scale(s.drag, pull/vec.Dot(normal, tangent), s.drag)
	vec.Normalize(normal)
	curvature := p.Linearize(x)
	s.held = steady.Extend(steady.Unheld(p, x, g, curvature.Scale()), normal, 1e-6)
	s.shift = steady.Shift(curvature) + pull

	step := s.truncatedNewton(g, spacing/2)
	for length := 1.0; length > 1e-2; length /= 3 {
		trial := steady.Sum(1, x, length, step)
		if lower := p.Value(trial); float.Finite(lower) && lower+length*length*vec.Dot3(step, s.drag, step)/2 <= energy {
			return trial, lower
		}
	}
	return x, energy
}

// truncatedNewton takes a few steps of conjugate gradients towards (H + drag) step = -g in the plane.
// Where the curvature is negative the string lies on a ridge, and the step goes the whole radius.
func (s crossSection) truncatedNewton(g []float64, radius float64) []float64 {
	step, along, response, product := vec.New(len(g)), vec.New(len(g)), vec.New(len(g)), vec.New(len(g))
	rest := steady.Scaled(-1, g)
	first, size := 0.0, math.Inf(1)
	for i := range relaxIterations {
		eigen.Deflate(rest, s.held)
		s.p.Precondition(response, rest, s.shift)
		eigen.Deflate(response, s.held)
		next := vec.Dot(rest, response)
		if i == 0 {
			first = next
		}
		if !(next > 1e-2*first) || vec.Norm(rest) < 1e-12*vec.Norm(g) {
			break
		}
		vec.Axpby(along, 1, response, next/size, along)
		size = next
		s.p.Hessian(product, along)
		vec.MulAdd(product, s.drag, along, product)
		s.p.Space().Project(product)

		square, lead := vec.Dot(along, along), vec.Dot(step, along)
		toEdge := (math.Sqrt(max(lead*lead+square*(radius*radius-vec.Dot(step, step)), 0)) - lead) / square
		length := size / vec.Dot(along, product)
		if !(length > 0 && length < toEdge) {
			vec.Axpy(step, toEdge, along)
			break
		}
		vec.Axpy(step, length, along)
		vec.Axpy(rest, -length, product)
	}
	return step
}
