package search

import (
	"cmp"
	"fmt"
	"math"

	"saddlelab/core/problem"
)

// Classify returns the result for x as it is: converged if x is stationary, whatever its index.
func Classify(p problem.Problem, x []float64, options Options) (*Result, error) {
	r, stationary, err := inspect(p, x, options)
	if err != nil {
		return nil, err
	}
	end := ending{status: Converged}
	request := countRequest{count: r.Count, maxIndex: cmp.Or(r.MaxIndex, 256), excusable: r.uncertainty()}
	if !stationary {
		request.excusable = math.Inf(1)
		end = ending{Stalled, fmt.Sprintf("the state is not stationary: its residual is %.2g, and tol is %.2g; "+
			"refine it with sl.saddle or sl.minimize", r.here.residual, r.tolerance())}
	}
	s, err := r.spectrum(request)
	if err != nil {
		return nil, err
	}
	switch {
	case !stationary || s.Complete:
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
		if err := r.forgiveDrift(); err != nil {
			return nil, false, err
		}
	}
	return r, r.excess(r.here, 1) <= 1, nil
}

// spectrum returns the spectrum in the metric.
func (r *run) spectrum(request countRequest) (Spectrum, error) {
	s, err := r.countModes(request)
	if err != nil {
		return s, err
	}
	return r.inMetric(s, request)
}

// giveUp returns the result of a search that has not converged.
func (r *run) giveUp(plan plan, end ending) (*Result, error) {
	request := countRequest{guesses: plan.modes(), count: r.Count, maxIndex: cmp.Or(r.MaxIndex, plan.index+32)}
	if r.defaultExcess(r.here) > 1 {
		request.excusable = math.Inf(1)
	}
	s, err := r.spectrum(request)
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

// flatDescent returns a zero mode along which the energy falls, as it does at the top of -u⁴
// or on the shoulder of u³, or nil. With such a mode, a state of index 0 is no minimum.
func (r *run) flatDescent(s Spectrum) []float64 {
	if len(s.Neutral) == 0 {
		return nil
	}
	t := r.translations()
	defer r.pool.Put(t.basis...)
	for _, mode := range s.Neutral {
		if overlap(mode, t.basis) > 0.5 {
			continue
		}
		length := r.stepLength(mode)
		margin := 100*epsilon*math.Abs(r.here.energy) + 100*s.ZeroThreshold*length*length
		if ahead, behind := r.energiesAlong(mode, length); min(ahead, behind) < r.here.energy-margin {
			return mode
		}
	}
	return nil
}
