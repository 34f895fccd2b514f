package flow

import (
	"context"
	"errors"
	"fmt"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

const (
	// A flow's verdict needs only to tell minima from the rest. It counts the index up to
	// freeIndex / (number of coordinates), so on a large grid it stops at the first negative mode.
	freeIndex = 1 << 14
	// On a state that is not stationary it also stops after a quarter of the flow's own work,
	// or after freeWork / (number of coordinates) Hessian products if that is more.
	freeWork = 1 << 21
	// leastCount is the number of Hessian products below which a count is not worth starting.
	leastCount = 60
)

// verdict reports the last state. It is converged only if it is a minimum.
func (f *flow) verdict(end ending) (*Result, error) {
	f.scratch, f.weights, f.trial, f.trialG = nil, weights{}, nil, nil
	r, stationary, err := f.classify()
	if err != nil {
		return nil, err
	}
	endless := !float.Finite(f.Time)
	switch {
	case (end.status == search.Stalled || f.Control.AtRest) && !stationary && r.Residual > runawayGrowth*f.History[0].Residual:
		// The state outgrew the precision of its own smaller parts.
		end = f.divergence()
	case end.status != Finished:
	case f.Temperature > 0:
		end.advice = fmt.Sprintf("the flow reached time %g; with noise it never comes to rest", f.Now)
	case r.Converged() && r.Index == 0:
		end.status = search.Converged
	case stationary && r.Index > 0:
		end.advice = "the flow rests on a saddle, as it does from a symmetric start: add a little noise to the start"
		if endless {
			end.status = search.WrongIndex
		}
	case endless:
		end = ending{search.Stalled, fmt.Sprintf("the flow came to rest with residual %.2g, but at no certain minimum: "+
			"raise tol, or refine the state with sl.minimize", r.Residual)}
	default:
		end.advice = fmt.Sprintf("the flow was still moving at time %.6g: for a stationary state, leave time out or use sl.minimize", f.Now)
	}

	if f.Steps%f.Stride != 0 || f.Times[len(f.Times)-1] < f.Now {
		f.History = append(f.History, search.Record{Energy: f.Energy, Residual: r.Residual})
		f.Times = append(f.Times, f.Now)
	}
	f.snapshot()
	f.countWork()
	r.Status, r.Advice, r.Iterations, r.History, r.Work = end.status, end.advice, f.Steps, f.History, f.Work
	return &Result{Result: *r, Time: f.Now, Times: f.Times, Snapshots: f.Snapshots}, nil
}

func (f *flow) classify() (r *search.Result, stationary bool, err error) {
	f.countWork()
	uncounted := &search.Result{X: f.X, Energy: f.Energy, Residual: vec.Norm(f.g), Tol: f.Tol}
	if stationary = uncounted.Residual <= f.Tol; f.Tol == 0 {
		if stationary, uncounted.Tol, err = search.Stationary(f.p, f.X); err != nil {
			return nil, false, err
		}
	}
	options := search.Options{Tol: f.Tol, Count: f.Count, MaxIndex: max(min(freeIndex/len(f.X), 32), f.Count, 1), Monitor: f.Monitor.Inner()}
	if !stationary && f.Count == 0 {
		products := max((f.Work.Gradients+f.Work.Hessians)/4, freeWork/len(f.X))
		if products < leastCount {
			return uncounted, false, nil
		}
		options.Monitor.Context = allowance{context.Background(), f.Monitor, f.p, f.p.Work().Hessians + products}
	}
	if r, err = search.Classify(f.p, f.X, options); errors.Is(err, errSpent) {
		return uncounted, false, nil
	}
	return r, stationary, err
}

var errSpent = errors.New("the work allowed is spent")

// allowance interrupts a method at a count of Hessian products. Unlike a deadline, it does so
// at the same place in every run. Methods poll Err, and never wait on Done.
type allowance struct {
	context.Context
	monitor problem.Monitor
	p       problem.Problem
	limit   int
}

func (a allowance) Err() error {
	if a.p.Work().Hessians > a.limit {
		return errSpent
	}
	return a.monitor.Err()
}
