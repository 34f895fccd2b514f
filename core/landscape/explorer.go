package landscape

import (
	"fmt"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// batch is the number of searches that run between merges. It must not follow the number of
// threads, on which the result would then depend.
const batch = 16

// progress is the checkpoint of Explore. Its lists are only ever added to or replaced.
type progress struct {
	Orbits      []orbit
	Connections []connection
	// Sites counts the names in all orbits.
	Sites int
	// Plan holds the searches that are still due from one state.
	Plan plan
	// Down and Up list the orbits whose searches have been planned.
	Down, Up []int
	// Failures name their states by orbit.
	Failures []Failure
	Searches int
}

type explorer struct {
	Options
	progress
	p     problem.Problem
	group *symmetry.Group
	crew  *steady.Crew
}

func (e *explorer) inner() search.Options { return steady.Inner(e.Options.Options) }

// advance plans the searches from a state, runs a batch of them, or returns the landscape.
func (e *explorer) advance() (*Landscape, error) {
	if len(e.Plan.Tasks) == 0 {
		if planned, err := e.planNext(); planned || err != nil {
			return nil, err
		}
		return e.report(search.Converged, ""), nil
	}
	if e.Searches >= e.MaxIterations {
		return e.report(search.MaxIterations, fmt.Sprintf("%d searches did not cover the landscape: raise max_iterations", e.Searches)), nil
	}
	tasks := e.Plan.Tasks[:min(batch, len(e.Plan.Tasks), e.MaxIterations-e.Searches)]
	outcomes := make([]outcome, len(tasks))
	err := e.crew.Each(len(tasks), func(p problem.Problem, i int) (err error) {
		outcomes[i], err = e.perform(p, tasks[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	e.Plan.Tasks = e.Plan.Tasks[len(tasks):]
	for i, o := range outcomes {
		step, grown := e.merge(tasks[i], o)
		if grown && e.Sites > e.MaxStates && len(e.reached()) > e.MaxStates {
			return e.report(MaxStates, fmt.Sprintf("there are more than %d states: raise max_states, "+
				"or narrow the search with max_index or symmetries", e.MaxStates)), nil
		}
		if more, err := e.Monitor.Report(step); err != nil {
			return nil, err
		} else if !more {
			return e.report(search.Stopped, "on_step returned false"), nil
		}
	}
	return nil, nil
}

// merge enters the outcome of a search. It returns the step to report, which holds the state that
// was reached or else the one that was left, and whether the graph has grown.
func (e *explorer) merge(t task, o outcome) (problem.Step, bool) {
	e.Searches++
	source := site{Orbit: e.Plan.Orbit}
	if o.fresh != nil {
		// An earlier search of the batch may have found it too.
		if o.site, o.known = e.identify(e.p, o.fresh.X, o.fresh.Energy); !o.known {
			o.site, o.known = e.addOrbit(o.fresh), true
		}
	}
	shown, grown := source, false
	switch {
	case o.known:
		shown = o.site
		grown = e.connect(source, o.site, o.downhill)
	case o.status != "":
		e.Failures = append(e.Failures, Failure{From: source.Orbit, Method: t.Method, Index: t.Index, Upward: e.Plan.Upward, Status: o.status, Advice: o.advice})
	}
	state := e.Orbits[shown.Orbit].State
	return problem.Step{Iteration: e.Searches, Energy: state.Energy, Residual: state.Residual, X: e.group.Image(shown.Element, state.X)}, grown
}
