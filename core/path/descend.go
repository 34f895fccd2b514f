package path

import (
	"cmp"
	"errors"

	"saddlelab/core/internal/downhill"
	"saddlelab/core/internal/steady"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// State is a stationary state that a caller hands in.
type State struct {
	X []float64
	// Tol is the tolerance of the search that found it, or zero.
	Tol float64
}

// descendState is the checkpoint of Descend.
type descendState struct {
	Minima []*search.Result
}

// Descend follows the gradient flow both ways from a saddle, along its lowest mode, and returns the
// two ends, lower energy first. The options' monitor gets the steps of one flow and then the other.
func Descend(p problem.Problem, saddle State, options search.Options) (minima [2]*search.Result, err error) {
	var state descendState
	if _, err := options.Monitor.Restore(&state); err != nil {
		return minima, err
	}
	top, err := steady.Verify(p, "the saddle", saddle.X, saddle.Tol, options)
	if err != nil {
		return minima, err
	}
	if top.Index == 0 {
		return minima, errors.New("the saddle has index 0, so no unstable mode leads down from it: find a saddle with sl.saddle")
	}
	for _, side := range []float64{1, -1}[len(state.Minima):] {
		watched, earlier := options, state.Minima
		watched.Monitor.OnStep = func(step problem.Step) (bool, error) {
			if len(earlier) > 0 {
				if earlier[0].Status == search.Stopped {
					return false, nil
				}
				step.Iteration += earlier[0].Iterations
			}
			return options.Monitor.Report(step)
		}
		descent, err := downhill.Descend(p, top, steady.Scaled(side, top.Modes[0]), watched)
		if err == nil {
			state.Minima = append(state.Minima, descent.Minimum)
		}
		if err = cmp.Or(options.Monitor.Checkpoint(&state), err); err != nil {
			return minima, err
		}
	}
	if minima = [2]*search.Result(state.Minima); minima[1].Energy < minima[0].Energy {
		minima[0], minima[1] = minima[1], minima[0]
	}
	return minima, nil
}
