package landscape

import (
	"fmt"
	"slices"

	"saddlelab/core/internal/downhill"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	searchCycles = 150
	slideSteps   = 5000
)

// outcome is the end of a search: a known site, a fresh state, or the status of a failure.
type outcome struct {
	site  site
	known bool
	fresh *search.Result
	// downhill says that the state lies below the one that was left, with no barrier between.
	downhill bool
	status   search.Status
	advice   string
}

// perform runs a task of the plan. It only reads the explorer, so that tasks can run in parallel.
func (e *explorer) perform(p problem.Problem, t task) (outcome, error) {
	if err := e.Monitor.Err(); err != nil {
		return outcome{}, err
	}
	from, direction := e.Orbits[e.Plan.Orbit].State, e.Plan.Directions[t.Direction]
	switch {
	case t.Method == Flow:
		return e.slide(p, from, direction)
	case t.Method == Ray:
		return e.ray(p, from, direction, t.Length)
	case e.Plan.Upward:
		return e.climb(p, from, direction)
	}
	return e.drop(p, from, direction, t.Index)
}

func (e *explorer) slide(p problem.Problem, from *search.Result, direction []float64) (outcome, error) {
	s := downhill.Slide{Options: e.inner()}
	s.MaxIterations = slideSteps
	lead := downhill.Leave(p, from.X, direction, e.Monitor)
	end, err := s.Run(p, p.Clone(), lead[len(lead)-1])
	if err != nil || end.Status != "" {
		return outcome{status: end.Status, advice: end.Advice}, err
	}
	o, err := e.enter(p, end.X, nil)
	o.downhill = true
	return o, err
}

func (e *explorer) ray(p problem.Problem, from *search.Result, direction []float64, length float64) (outcome, error) {
	x := steady.NewSolver(len(direction), e.Monitor).Newton(p, steady.Sum(1, from.X, length, direction), e.Tol, length/3)
	if x == nil {
		return outcome{status: search.Stalled, advice: "Newton's method found no state from where the energy turns along this direction"}, nil
	}
	o, err := e.enter(p, x, nil)
	o.downhill = e.below(p, from, x, o, nil)
	return o, err
}

func (e *explorer) drop(p problem.Problem, from *search.Result, direction []float64, index int) (outcome, error) {
	// Climb the lowest unstable modes that the direction leaves.
	basis := [][]float64{direction}
	for _, mode := range from.Modes[:min(from.Index, len(from.Modes))] {
		if len(basis) <= index {
			basis = steady.Extend(basis, mode, 0.3)
		}
	}
	start := from.X
	for length := steady.Reach(p, from.X, direction) / 2; length > 0; length /= 2 {
		if start = steady.Sum(1, from.X, length, direction); p.Value(start) <= from.Energy {
			break
		}
	}
	result, err := e.saddle(p, start, search.SaddleOptions{Index: index, Directions: basis[1:], Local: true})
	if err != nil {
		return outcome{}, err
	}
	o, err := e.enter(p, result.X, result)
	o.downhill = e.below(p, from, result.X, o, result.History)
	return o, err
}

func (e *explorer) climb(p problem.Problem, from *search.Result, direction []float64) (outcome, error) {
	options := search.SaddleOptions{Index: from.Index + 1, Local: true}
	options.Directions = append(slices.Clip(from.Modes[:from.Index]), direction)
	result, err := e.saddle(p, from.X, options)
	if err == nil && result.Status == search.WrongIndex && result.Index > e.HighestIndex {
		options.Local, options.Directions = false, nil
		result, err = e.saddle(p, result.X, options)
	}
	if err != nil {
		return outcome{}, err
	}
	return e.enter(p, result.X, result)
}

func (e *explorer) saddle(p problem.Problem, x []float64, options search.SaddleOptions) (*search.Result, error) {
	options.Options = e.inner()
	options.MaxIterations, options.MaxIndex = searchCycles, options.Index
	return search.Saddle(p, x, options)
}

// enter returns the outcome of a search that ended at x, with a result if it has one.
func (e *explorer) enter(p problem.Problem, x []float64, result *search.Result) (o outcome, err error) {
	if result != nil && !result.Converged() && result.Status != search.WrongIndex {
		return outcome{status: result.Status, advice: result.Advice}, nil
	}
	if o.site, o.known = e.identify(p, x, p.Value(x)); o.known {
		return o, nil
	}
	if result == nil || !result.Converged() {
		if result, err = steady.Classify(p, x, e.inner()); err != nil {
			return o, err
		}
	}
	if result, err = e.group.Unpin(p, result, e.inner()); err != nil {
		return o, err
	}
	switch {
	case !result.Converged():
		o.status, o.advice = result.Status, result.Advice
	case flat(result) || e.Plan.Upward && e.escaped(p, result):
		o.status, o.advice = search.Diverged, "the search ran off to where the energy is flat"
	case result.Index > e.HighestIndex:
		o.status, o.advice = search.WrongIndex, fmt.Sprintf("the state reached has index %d, above max_index", result.Index)
	default:
		o.fresh = result
	}
	return o, nil
}

// escaped reports whether a climb has ended far from its source, with zero modes that the source
// lacks: a cluster has lost a particle, say. The force there is small but vanishes only at infinity.
func (e *explorer) escaped(p problem.Problem, state *search.Result) bool {
	from := e.Orbits[e.Plan.Orbit].State
	if len(steady.LooseModes(p, state)) <= len(steady.LooseModes(p, from)) {
		return false
	}
	away := steady.Sum(1, state.X, -1, from.X)
	return vec.Normalize(away) > 3*max(steady.Size(p.Space(), from.X), 3*steady.Reach(p, from.X, away))
}

// below reports whether the state x that a search has reached is downhill from its source: it has a
// lower index, and the search's own walk or the straight line leads there without passing the
// source's energy.
func (e *explorer) below(p problem.Problem, from *search.Result, x []float64, o outcome, walk []search.Record) bool {
	state := o.fresh
	if o.known {
		state = e.Orbits[o.site.Orbit].State
	}
	if state == nil || state.Index >= from.Index {
		return false
	}
	if len(walk) > 0 && !slices.ContainsFunc(walk, func(r search.Record) bool { return r.Energy >= from.Energy }) {
		return true
	}
	x, _ = e.group.Align(x, from.X)
	const stations = 16
	for i := 1.0; i <= stations; i++ {
		if !(p.Value(steady.Sum(1-i/stations, from.X, i/stations, x)) < from.Energy) {
			return false
		}
	}
	return true
}
