package downhill

import (
	"errors"

	"saddlelab/core/flow"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// Retrace returns count states on the way down from the saddle, evenly spaced between its ends.
// It runs the flow again, which costs less memory than to keep its every step.
func (d *Descent) Retrace(p problem.Problem, saddle []float64, count int, monitor problem.Monitor) ([][]float64, error) {
	var states [][]float64
	spare, last, covered, now := p.Clone(), steady.Scaled(1, saddle), 0.0, 0.0
	// moveTo collects the states up to x, which the flow reaches from last in the given time,
	// or which follows last on the floor of a valley if the time is zero.
	moveTo := func(x []float64, time float64) error {
		length := steady.Distance(x, last)
		for len(states) < count {
			part := (d.Length*float64(len(states)+1)/float64(count+1) - covered) / length
			if !(part <= 1) {
				break
			}
			state := steady.Sum(1-part, last, part, x)
			if time == 0 {
				chord := steady.Sum(1/length, x, -1/length, last)
				if floor := steady.NewSolver(len(x), monitor).Floor(spare, state, [][]float64{chord}, length/50); floor != nil {
					state = floor
				}
			} else if err := advance(spare, state, last, part*time, monitor); err != nil {
				return err
			}
			states = append(states, state)
		}
		covered += length
		vec.Copy(last, x)
		return nil
	}
	for _, run := range d.Runs {
		for _, x := range run.Lead {
			if err := moveTo(x, 0); err != nil || len(states) == count {
				return states, err
			}
		}
		watch := monitor.Inner()
		now, watch.OnStep = 0, func(step problem.Step) (bool, error) {
			err := moveTo(step.X, step.Time-now)
			if now = step.Time; err != nil || step.Iteration >= run.Steps || len(states) == count {
				return false, orEnough(err)
			}
			return true, nil
		}
		if _, err := flow.Run(p, run.Lead[len(run.Lead)-1], flow.Options{Options: search.Options{Monitor: watch}}); err != nil && !errors.Is(err, errEnough) {
			return nil, err
		}
	}
	err := moveTo(d.Minimum.X, 0)
	for len(states) < count {
		states = append(states, d.Minimum.X)
	}
	return states, err
}

// advance writes the state that the flow reaches from x in a time.
func advance(p problem.Problem, dst, x []float64, time float64, monitor problem.Monitor) error {
	if time <= 0 {
		return nil
	}
	watch := monitor.Inner()
	watch.OnStep = func(step problem.Step) (bool, error) {
		if step.Time < time {
			return true, nil
		}
		vec.Copy(dst, step.X)
		return false, errEnough
	}
	_, err := flow.Run(p, x, flow.Options{Options: search.Options{Monitor: watch}, Time: time})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}
