package search

import (
	"cmp"
	"errors"
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// Splitting configures the paper's convex-splitting scheme for the gradient flow of L.
// Zero values are defaults that follow the problem's scale.
type Splitting struct {
	Dt float64
	// Steps fixes the number of inner steps per cycle. By default they go on until L is minimized.
	Steps int
	// Stabilizer is the curvature that is added on both sides of the splitting. The paper takes 2.
	Stabilizer *float64
}

func (s *Splitting) check() error {
	switch {
	case s == nil:
	case !(s.Dt >= 0) || !float.Finite(s.Dt):
		return errors.New("dt must be a positive number")
	case s.Steps < 0:
		return errors.New("inner_steps must be positive")
	case s.Stabilizer != nil && (!(*s.Stabilizer >= 0) || !float.Finite(*s.Stabilizer)):
		return errors.New("stabilizer must be a number that is not negative")
	}
	return nil
}

const (
	maxSplittingSteps = 20000
	// splittingCheck is the number of inner steps between looks at convergence and interruption.
	splittingCheck = 16
)

// bySplitting follows the gradient flow of L. With the stiff part S, the stabilizer s and b = v / M,
// a step δ solves
//
//	(1 / (M dt) + S + s + s |v|² b bᵀ) δ = -δL,
//
// which is the paper's scheme in increments. The rank-one term goes by Sherman and Morrison.
func (l *auxiliary) bySplitting(enough float64) (*ending, error) {
	stabilizer := l.defaultStabilizer()
	if l.splitting.Stabilizer != nil {
		stabilizer = *l.splitting.Stabilizer
	}
	implicit, response, step, x := l.pool.Get(), l.pool.Get(), l.pool.Get(), l.pool.Copy(l.here.x)
	defer l.pool.Put(implicit, response, step)
	l.implicitPart(implicit, 1/cmp.Or(l.splitting.Dt, l.defaultTimeStep()))
	l.space.Solve(response, l.dual, implicit, stabilizer)
	rankOne, selfResponse := stabilizer*vec.Dot(l.v, l.v), vec.Dot(l.dual, response)

	steps := cmp.Or(l.splitting.Steps, maxSplittingSteps)
	slope := l.slopeAlongMode
	if l.beta != 0 && steps > 4*chebyshevPoints {
		slope = interpolate(slope, l.limit)
	}
	targets, sources := [][]float64{x}, [][]float64{x, step, response}
	// With t on its bound the rest of the state may slide into a basin, so the whole step is bounded
	// too, beyond the relaxation that the start asks for.
	first, farthest := 0.0, 1.5*l.limit*vec.Norm(l.v)+l.smoothNorm(l.here.g)
	for n := range steps {
		l.p.Gradient(step, x)
		along := l.addAlphaTerm(step, x)
		if l.beta != 0 {
			along -= l.beta * slope(l.t)
		}
		// Without the rank-one term, δ would be -(step + along × response).
		l.space.Solve(step, step, implicit, stabilizer)
		plain := vec.Dot(l.dual, step)
		advance := -(plain + along*selfResponse) / (1 + rankOne*selfResponse)
		if !float.Finite(advance) {
			break
		}
		advance = max(-l.limit-l.t, min(l.limit-l.t, advance))
		correction := (advance + plain) / selfResponse
		vec.Combine(targets, sources, []float64{1, -1, correction})
		l.t += advance
		if n%splittingCheck != 0 {
			continue
		}
		if err := l.Monitor.Err(); err != nil {
			return nil, err
		}
		vec.Axpby(l.point, 1, x, -1, l.origin)
		if vec.Norm(l.point) > farthest {
			break
		}
		if l.splitting.Steps == 0 {
			vec.Axpy(step, -correction, response)
			length := vec.Norm(step)
			if first = max(first, length); length <= max(enough*first, 4*epsilon*l.size) {
				break
			}
		}
	}
	l.keepMass(x)
	end := l.evaluate(x)
	if !end.finite() || math.IsInf(vec.Norm(x), 0) {
		l.discard(end)
		return &ending{Diverged, "the inner steps blew up or left the density's domain: " +
			"lower dt, raise stabilizer, or use the default inner solver"}, nil
	}
	l.moveTo(end)
	return nil, nil
}
