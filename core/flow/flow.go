// Package flow integrates the gradient flow dx = -M P δF dt + sqrt(2 T M) P dW in the energy's metric.
//
// Without noise it takes exponential steps on the diagonal part of the Hessian while those pay,
// and linearly implicit steps on the whole Hessian when the rest of it is stiff too.
package flow

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// Finished is the status of a flow that has reached its time without coming to rest in a minimum.
// It is no failure.
const Finished search.Status = "finished"

const (
	defaultAccuracy  = 1e-4
	coarsestAccuracy = 0.1
	// endlessSteps is the default bound on the steps of a flow without a time.
	endlessSteps = 100_000
	// snapshotLimit bounds the numbers that a result may hold as snapshots.
	snapshotLimit = 1 << 29
)

// Options describe a flow. Tol, if set, ends a flow without noise as soon as the residual is
// within it. MaxIterations, if set, bounds the steps.
type Options struct {
	search.Options
	// Time is how long to integrate. Zero means until the state is at rest.
	Time float64
	// Dt fixes the step. A step is still divided if it is unstable or leaves the density's domain.
	Dt float64
	// Accuracy bounds the error of a step without noise, as a fraction of the distance that it moves.
	Accuracy float64
	// Every makes the steps land exactly on its multiples, and Keep stores the states there.
	Every float64
	Keep  bool
	// Temperature is the strength of the noise, and Seed chooses its realisation.
	Temperature float64
	Seed        uint64
}

// IsSnapshot reports whether a step that ends at time t ends on a multiple of Every, or on Time.
func (o Options) IsSnapshot(t float64) bool {
	return t == o.Time || o.Every > 0 && t == math.Round(t/o.Every)*o.Every
}

// Snapshot is the state at one time.
type Snapshot struct {
	Time, Energy float64
	X            []float64
}

// Result is the last state of a flow, with the verdict on it.
type Result struct {
	search.Result
	// Time is the time reached.
	Time float64
	// Times belong to the records of History, which a very long flow thins evenly.
	Times []float64
	// Snapshots are the start, the multiples of Every and the end, if Keep was set.
	Snapshots []Snapshot
}

// Run follows the flow from x. The error is for bad input, an interruption or a callback's error.
func Run(p problem.Problem, x []float64, options Options) (*Result, error) {
	if err := options.check(p.Space().Dim, len(x)); err != nil {
		return nil, err
	}
	if options.Accuracy == 0 {
		options.Accuracy = defaultAccuracy
	}
	if options.Time == 0 {
		options.Time, options.MaxIterations = math.Inf(1), cmp.Or(options.MaxIterations, endlessSteps)
	}
	f, err := start(p, x, options)
	if err != nil {
		return nil, err
	}
	end, err := f.integrate()
	if err != nil {
		return nil, err
	}
	r, err := f.verdict(end)
	if err != nil && end.status == Finished {
		// An interruption during the verdict need not cost the last steps.
		err = cmp.Or(f.Monitor.Checkpoint(&f.state), err)
	}
	return r, err
}

func (o Options) check(dim, given int) error {
	for _, option := range []struct {
		name  string
		value float64
	}{{"time", o.Time}, {"dt", o.Dt}, {"accuracy", o.Accuracy}, {"every", o.Every}, {"temperature", o.Temperature}} {
		if option.value < 0 || !float.Finite(option.value) {
			return fmt.Errorf("%s must be a finite number that is not negative, got %g", option.name, option.value)
		}
	}
	switch {
	case given != dim:
		return fmt.Errorf("the start has %d values, but the energy takes %d", given, dim)
	case o.Temperature > 0 && o.Time == 0:
		return errors.New("a flow with noise never comes to rest: give a time")
	case o.Every > 0 && o.Time == 0:
		return errors.New("every needs a time to divide: give a time")
	case o.Accuracy > 0 && (o.Temperature > 0 || o.Dt > 0):
		return errors.New("accuracy has no effect with dt or temperature: leave it out, and set the error by dt")
	case o.Accuracy > coarsestAccuracy || o.Accuracy > 0 && o.Accuracy < 1e-12:
		return fmt.Errorf("accuracy is a relative error and must lie between 1e-12 and 0.1, got %g", o.Accuracy)
	case o.Dt > 0 && o.Time/o.Dt > 1e12:
		return fmt.Errorf("dt = %g would take %.3g steps: raise it, or leave it out", o.Dt, o.Time/o.Dt)
	case o.Every > 0 && o.Time/o.Every > 1e12:
		return fmt.Errorf("every = %g would take %.3g steps: raise it", o.Every, o.Time/o.Every)
	case o.Keep && o.Every > 0 && o.Time/o.Every*float64(dim+100) > snapshotLimit:
		return fmt.Errorf("%.0f snapshots would fill the memory: raise every, or save them from on_step", o.Time/o.Every)
	}
	return nil
}
