package search

import (
	"cmp"
	"fmt"
	"math"

	"saddlelab/core/problem"
)

// lenience widens the neutral modes when a state is judged as it is, so that one which a search
// has accepted is not refused because an eigenvalue lies at the threshold.
const lenience = 30

// Classify returns the result for x as it is: converged if x is stationary, whatever its index.
func Classify(p problem.Problem, x []float64, options Options) (*Result, error) {
	r, stationary, err := inspect(p, x, options)
	if err != nil {
		return nil, err
	}
	request := countRequest{count: r.Count, maxIndex: cmp.Or(r.MaxIndex, 256), excusable: math.Inf(1)}
	if stationary {
		request.excusable = r.uncertainty()
	}
	s, err := r.countModes(request)
	if err != nil {
		return nil, err
	}
	if stationary && r.sharpen(s.widened(lenience), 1e-4) {
		r.measureNoise()
		stationary = r.excess(r.here, 1) <= 1
	}
	if s, err = r.inMetric(s, request); err != nil {
		return nil, err
	}
	end := ending{status: Converged}
	switch {
	case !stationary:
		end = ending{Stalled, fmt.Sprintf("the state is not stationary: its residual is %.2g, and tol is %.2g; "+
			"refine it with sl.saddle or sl.minimize", r.here.residual, r.tolerance())}
	case s.Complete:
	case s.Index > request.maxIndex:
		end = ending{Stalled, fmt.Sprintf("the state is stationary, but counting stopped at index %d: raise max_index to go on", s.Index)}
	default:
		end = ending{Stalled, uncounted}
	}
	return r.result(r.here, s, end), nil
}

// Stationary reports whether x is within the default tolerance, which it also returns.
// It does not count the index.
func Stationary(p problem.Problem, x []float64) (stationary bool, tol float64, err error) {
	r, stationary, err := inspect(p, x, Options{})
	if err != nil {
		return false, 0, err
	}
	return stationary, r.tolerance(), nil
}

// inspect evaluates x and reports whether it is stationary.
func inspect(p problem.Problem, x []float64, options Options) (*run, bool, error) {
	r, err := newRun(p, x, options, &progress{})
	if err != nil {
		return nil, false, err
	}
	if r.Tol == 0 && r.excess(r.here, 1) > 1 {
		r.measureNoise()
		r.forgiveNearOrigin()
		if err := r.forgiveDrift(lenience); err != nil {
			return nil, false, err
		}
	}
	return r, r.excess(r.here, 1) <= 1, nil
}

// giveUp returns the result of a search that has not converged.
func (r *run) giveUp(plan plan, end ending) (*Result, error) {
	request := countRequest{guesses: plan.modes(), count: r.Count, maxIndex: cmp.Or(r.MaxIndex, plan.index+32)}
	if r.defaultExcess(r.here) > 1 {
		request.excusable = math.Inf(1)
	}
	s, err := r.countModes(request)
	if err == nil {
		s, err = r.inMetric(s, request)
	}
	if err != nil {
		return nil, err
	}
	if end.status == WrongIndex {
		end.advice = fmt.Sprintf("the stationary state reached has index %d, not %d: %s", s.Index, plan.index, end.advice)
	}
	final := r.rounded()
	if !final.finite() {
		final = r.here
	}
	return r.result(final, s, end), nil
}

// result reports the current state, with the energy and residual of final.
func (r *run) result(final point, s Spectrum, end ending) *Result {
	for _, mode := range s.Modes {
		orient(mode)
	}
	r.tally()
	r.History[len(r.History)-1] = Record{final.energy, final.residual}
	return &Result{X: r.here.x, Energy: final.energy, Residual: final.residual, Tol: r.tolerance(), Spectrum: s,
		Status: end.status, Advice: end.advice, Iterations: r.Iterations, History: r.History, Work: r.Work}
}

func (r *run) step() problem.Step {
	return problem.Step{Iteration: r.Iterations, Energy: r.here.energy, Residual: r.here.residual, X: r.here.x}
}
