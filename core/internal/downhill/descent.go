package downhill

import (
	"cmp"
	"fmt"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	defaultSteps = 20000
	// maxRuns bounds the saddles on which one descent may come to rest.
	maxRuns = 32
)

// Descent is the way from a saddle down to a minimum. It holds enough to retrace it.
type Descent struct {
	// Runs are stretches of the flow. There are several if symmetry brought it to rest on a lower saddle.
	Runs []Run
	// Length is the L² length of the way.
	Length  float64
	Minimum *search.Result
}

// Run is a number of steps of the flow, from the last of the states that lead to it.
type Run struct {
	Lead  [][]float64
	Steps int
}

// Descend follows the flow from a saddle along a unit direction, one of its unstable modes.
// options.MaxIterations bounds the flow's steps, and its monitor gets each of them.
func Descend(p problem.Problem, saddle *search.Result, direction []float64, options search.Options) (*Descent, error) {
	spare, before := p.Clone(), p.Work()
	inner := steady.Inner(options)
	limit := cmp.Or(options.MaxIterations, defaultSteps)
	d, last := &Descent{}, steady.Scaled(1, saddle.X)
	history := []search.Record{{Energy: saddle.Energy, Residual: saddle.Residual}}
	moveTo := func(x []float64) {
		d.Length += steady.Distance(x, last)
		vec.Copy(last, x)
	}
	slide := Slide{Options: inner, Accept: func(x []float64) (accepted bool, err error) {
		state, err := judge(spare, End{X: x}, inner)
		if accepted = err == nil && state.Index == 0; accepted {
			d.Minimum = state
		}
		return accepted, err
	}}
	slide.Monitor.OnStep = func(step problem.Step) (bool, error) {
		moveTo(step.X)
		step.Iteration, step.Done = len(history), 0
		history = append(history, search.Record{Energy: step.Energy, Residual: step.Residual})
		return options.Monitor.Report(step)
	}
	for {
		lead := Leave(p, last, direction, options.Monitor)
		for _, x := range lead {
			moveTo(x)
		}
		slide.MaxIterations = max(limit-len(history)+1, 1)
		d.Minimum = nil
		end, err := slide.Run(p, spare, lead[len(lead)-1])
		if err != nil {
			return nil, err
		}
		d.Runs = append(d.Runs, Run{lead, end.Steps})
		if d.Minimum == nil {
			if d.Minimum, err = judge(spare, end, inner); err != nil {
				return nil, err
			}
		}
		if end.Status != "" || d.Minimum.Index == 0 || !d.Minimum.Converged() {
			break
		}
		if len(d.Runs) == maxRuns {
			d.Minimum.Status = search.WrongIndex
			d.Minimum.Advice = fmt.Sprintf("the flow came to rest on %d saddles in turn: go on with sl.minimize", maxRuns)
			break
		}
		// Only round-off would take the flow further. Leave on the side from which it came, if any.
		direction = d.Minimum.Modes[0]
		if vec.Dot(direction, steady.Sum(1, end.Last, -1, end.X)) < 0 {
			direction = steady.Scaled(-1, direction)
		}
		moveTo(end.X)
	}
	moveTo(d.Minimum.X)
	history[len(history)-1] = search.Record{Energy: d.Minimum.Energy, Residual: d.Minimum.Residual}
	d.Minimum.Iterations, d.Minimum.History = len(history)-1, history
	d.Minimum.Work = p.Work().Minus(before).Plus(spare.Work())
	return d, nil
}

// judge returns the result for the end of a slide.
func judge(p problem.Problem, end End, options search.Options) (*search.Result, error) {
	result, err := steady.Classify(p, end.X, options)
	switch {
	case err != nil:
		return nil, err
	case end.Status != "":
		result.Status, result.Advice = end.Status, end.Advice
	case steady.Unpinned(p, result).Index > 0:
	case result.Index > 0 || !result.Converged() || len(steady.LooseModes(p, result)) > 0:
		// Only nearly neutral modes are left, along which the flow would take for ever.
		return search.Minimize(p, end.X, options)
	}
	return result, nil
}
