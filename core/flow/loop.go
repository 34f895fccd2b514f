package flow

import (
	"fmt"
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// sameTime is the fraction of an interval within which two times count as one.
const sameTime = 1e-9

// ending is why a flow ended. The zero value means that it goes on.
type ending struct {
	status search.Status
	advice string
}

// integrate takes steps until the flow ends.
func (f *flow) integrate() (ending, error) {
	for {
		residual := vec.Norm(f.g)
		switch {
		case f.Now >= f.Time, f.Temperature == 0 && residual <= f.Tol && f.Tol > 0, f.Control.AtRest && !float.Finite(f.Time):
			return ending{status: Finished}, nil
		case f.MaxIterations > 0 && f.Steps >= f.MaxIterations:
			advice := fmt.Sprintf("%d steps reached only time %.6g: raise max_iterations", f.Steps, f.Now)
			return ending{search.MaxIterations, advice}, nil
		}
		if end, err := f.step(); end.status != "" || err != nil {
			return end, err
		}
		f.Steps++
		residual = vec.Norm(f.g)
		f.record(residual)
		if f.IsSnapshot(f.Now) {
			f.snapshot()
		}
		more, err := f.Monitor.Report(problem.Step{
			Iteration: f.Steps, Energy: f.Energy, Residual: residual, Time: f.Now, Done: f.Now / f.Time, X: f.X,
		})
		if !more || err != nil {
			return ending{search.Stopped, fmt.Sprintf("on_step stopped the flow at time %.6g", f.Now)}, err
		}
	}
}

// step advances by one reported step, which may be made of several parts.
func (f *flow) step() (ending, error) {
	for {
		f.countWork()
		if err := f.Monitor.Checkpoint(&f.state); err != nil {
			return ending{}, err
		}
		var complete, stuck bool
		if f.Temperature > 0 {
			complete, stuck = f.tryNoisy()
		} else {
			complete, stuck = f.tryDescent()
		}
		switch {
		case f.runsAway():
			return f.divergence(), nil
		case stuck:
			return ending{search.Stalled, fmt.Sprintf(
				"the steps shrank to nothing at time %.6g: the state is at the edge of the density's domain, "+
					"or at a kink in it; refine the grid, or smooth the density", f.Now)}, nil
		case complete:
			return ending{}, nil
		}
	}
}

// nextStop returns the next time on which a step must land.
func (f *flow) nextStop() float64 {
	stop := f.Time
	for _, interval := range [...]float64{f.Every, f.Dt} {
		if interval == 0 {
			continue
		}
		slack := max(sameTime*interval, 8*float.Epsilon*f.Now)
		if next := (math.Floor((f.Now+slack)/interval) + 1) * interval; next < stop-slack {
			stop = next
		}
	}
	return stop
}

// fit returns a step of about h that does not pass the next stop or leave a sliver before it,
// and the time at its end.
func (f *flow) fit(h float64) (step, end float64) {
	stop := f.nextStop()
	left := stop - f.Now
	parts := math.Ceil(left / h * (1 - 1e-6))
	if parts <= 16 {
		// Steps that differ only by round-off share their weights.
		if even := left / max(parts, 1); math.Abs(even-h) > 8*float.Epsilon*stop {
			h = even
		}
	}
	if parts <= 1 {
		return h, stop
	}
	return h, f.Now + h
}
