// Package downhill follows the gradient flow from a saddle to where it comes to rest.
package downhill

import (
	"errors"

	"saddlelab/core/flow"
	"saddlelab/core/internal/steady"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	// Newton's method may finish a flow whose residual has fallen to calm times its peak, provided
	// that it moves less than near times the distance from the start.
	calm, near = 1e-4, 1e-2
)

// errEnough ends a flow from its callback, which spares the flow's own verdict.
var errEnough = errors.New("the flow has gone far enough")

// Slide is a flow that ends at a stationary state.
type Slide struct {
	// Tol is that of the end, and Monitor gets every step.
	search.Options
	// Accept, if set, may refuse a stationary state that the flow has come close to.
	Accept func(x []float64) (bool, error)
}

// End is where a slide has ended.
type End struct {
	X []float64
	// Last is the flow's own last state, before Newton's method refined it.
	Last  []float64
	Steps int
	// Status is empty if the flow has come to rest.
	Status search.Status
	Advice string
}

// Run follows the flow from start. It evaluates the energy on p, and refines the end on spare.
func (s Slide) Run(p, spare problem.Problem, start []float64) (End, error) {
	var end End
	solver, peak, threshold := steady.NewSolver(len(start), s.Monitor), 0.0, calm
	watch := s.Monitor.Inner()
	watch.OnStep = func(step problem.Step) (bool, error) {
		end.Steps = step.Iteration
		if more, err := s.Monitor.Report(step); !more || err != nil {
			end.X, end.Status, end.Advice = steady.Scaled(1, step.X), search.Stopped, "on_step returned false"
			return false, orEnough(err)
		}
		if step.Residual > peak {
			peak, threshold = step.Residual, calm
		}
		if step.Residual > threshold*peak {
			return true, nil
		}
		threshold = step.Residual / peak / 30
		radius := near * steady.Distance(step.X, start)
		x := solver.Newton(spare, step.X, s.Tol, radius/8)
		if x == nil || solver.Strayed > radius {
			return true, nil
		}
		if s.Accept != nil {
			if accepted, err := s.Accept(x); !accepted || err != nil {
				return true, err
			}
		}
		end.X, end.Last = x, steady.Scaled(1, step.X)
		return false, errEnough
	}
	result, err := flow.Run(p, start, flow.Options{Options: search.Options{MaxIterations: s.MaxIterations, Monitor: watch}})
	switch {
	case errors.Is(err, errEnough):
		return end, nil
	case err != nil:
		return end, err
	}
	end.X, end.Last = result.X, result.X
	if result.Status == search.MaxIterations || result.Status == search.Diverged || result.Status == search.Stalled && result.Residual > result.Tol {
		end.Status, end.Advice = result.Status, result.Advice
	} else if x := solver.Newton(spare, result.X, s.Tol, near*steady.Distance(result.X, start)); x != nil {
		end.X = x
	}
	return end, s.Monitor.Err()
}

// orEnough returns a callback's own error if there is one, and otherwise errEnough.
func orEnough(err error) error {
	if err != nil {
		return err
	}
	return errEnough
}
