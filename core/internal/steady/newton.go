package steady

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

const (
	newtonIterations = 40
	newtonReduction  = 1e-4
	halvings         = 6
)

// Settled reports whether Newton's method should end at a residual that follows a previous one.
// It aims well below the tolerance, so that the verdict does not hang on round-off.
func Settled(residual, previous, tol float64) bool {
	return residual <= tol/1000 || residual <= tol && residual > previous/2
}

// Newton returns the stationary state near start, whatever its index, or nil if it finds none or is
// interrupted. No step is longer than stride. A tol of zero is the default.
func (s *Solver) Newton(p problem.Problem, start []float64, tol, stride float64) []float64 {
	return s.newton(p, start, nil, tol, stride)
}

// Pinned is Newton for a state that the grid pins, whose translations are modes like any other.
func (s *Solver) Pinned(p problem.Problem, start []float64, tol, stride float64) []float64 {
	return s.newton(p, start, [][]float64{}, tol, stride)
}

// Floor is Newton across a valley: it neither moves along some directions and the translations,
// nor heeds the force along them.
func (s *Solver) Floor(p problem.Problem, start []float64, along [][]float64, stride float64) []float64 {
	anchors := Translations(p, start)
	for _, direction := range along {
		anchors = Extend(anchors, direction, 0.3)
	}
	return s.newton(p, start, anchors, 0, stride)
}

func (s *Solver) newton(p problem.Problem, start []float64, anchors [][]float64, tol, stride float64) []float64 {
	force := func(dst, x []float64) float64 {
		if _, residual := Force(p, dst, x); !float.Finite(residual) {
			return residual
		}
		eigen.Deflate(dst, anchors)
		return vec.Norm(dst)
	}
	x, g, trialG := Scaled(1, start), vec.New(len(start)), vec.New(len(start))
	residual := force(g, x)
	previous := math.Inf(1)
	s.Strayed = 0
	for range newtonIterations {
		if !float.Finite(residual) || s.monitor.Err() != nil {
			return nil
		}
		bound := Tolerance(p, x, tol)
		if Settled(residual, previous, bound) {
			return snap(p, x, bound)
		}
		s.Linearize(p, x)
		s.Held = anchors
		held := anchors != nil || s.HoldTranslations(x, g, bound)
		step, _ := s.Response(g, newtonReduction)
		length, merit := min(1, stride/vec.Norm(step)), s.merit(g)
		if !held {
			length = SlideLimit(p, x, step)
		}
		for tries := 0; ; tries, length = tries+1, length/2 {
			trial := Sum(1, x, length, step)
			// A step along a translation leaves the curved valley, so it may well raise the residual.
			if r := force(trialG, trial); float.Finite(r) && (!held || s.merit(trialG) < merit) {
				x, g, trialG, previous, residual = trial, trialG, g, residual, r
				if held {
					s.Strayed += length * vec.Norm(step)
				}
				break
			}
			if residual <= bound {
				return snap(p, x, bound)
			}
			if tries == halvings {
				return nil
			}
		}
	}
	return nil
}

// snap returns the state whose allowed part is zero if x is that but for round-off, and otherwise x.
// Relative measures can make nothing of a state that is all round-off.
func snap(p problem.Problem, x []float64, tol float64) []float64 {
	allowed := Scaled(1, x)
	p.Space().Project(allowed)
	origin := Sum(1, x, -1, allowed)
	for _, part := range []float64{0, 0.4} {
		if _, residual := Force(p, vec.New(len(x)), Sum(1, origin, part, allowed)); residual > tol {
			return x
		}
	}
	if vec.Norm(allowed) > 1e-9*Reach(p, origin, allowed) {
		return x
	}
	return origin
}

// merit is the size of a force in the norm that the solves reduce.
func (s *Solver) merit(g []float64) float64 {
	force, response := Scaled(1, g), vec.New(len(g))
	eigen.Deflate(force, s.Held)
	norm := vec.Normalize(force)
	s.Precondition(response, force)
	return norm * math.Sqrt(vec.Dot(force, response))
}
