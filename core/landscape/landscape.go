// Package landscape builds the graph of an energy's stationary states, by searches down and up
// from each state that it finds.
package landscape

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"saddlelab/core/grid"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// MaxStates is the status of a landscape that its budget has cut short.
const MaxStates search.Status = "max_states"

const defaultStates = 100

// Symmetry names a family of discrete symmetries.
type Symmetry = symmetry.Kind

// Reflection mirrors any of the axes, Rotation turns by right angles, and Sign negates any of the
// fields, about its mean if that is conserved, or the point of a potential.
const (
	Reflection = symmetry.Reflection
	Rotation   = symmetry.Rotation
	Sign       = symmetry.Sign
)

// Options are those of Explore. Tol holds for every state, and MaxIterations bounds the searches,
// each of which the monitor gets as a step.
type Options struct {
	search.Options
	// HighestIndex bounds the index of every state but the start. A negative value is no bound.
	HighestIndex int
	// MaxStates bounds the number of states.
	MaxStates int
	// Symmetries are merged as well as translations, if the energy has them.
	Symmetries []Symmetry
	// Grid is the energy's grid, or nil for a potential.
	Grid *grid.Grid
}

// Edge leads from a state down to one of lower energy. Both count from 0.
type Edge struct {
	From, To int
}

// Failure is a search that ended on no state of the landscape.
type Failure struct {
	// From is the state from which it set out, and Index the index sought, if the method seeks one.
	From, Index int
	Method      Method
	Upward      bool
	Status      search.Status
	Advice      string
}

// Landscape is a graph of stationary states.
type Landscape struct {
	// States ascend in energy.
	States   []*search.Result
	Edges    []Edge
	Failures []Failure
	Searches int
	// Absent lists the requested symmetries that the energy does not have.
	Absent []Symmetry
	// Status is Converged if every search from every state has been made.
	Status search.Status
	Advice string
}

// Explore returns the landscape about x, which need not be stationary. The result does not depend
// on the number of threads.
func Explore(p problem.Problem, x []float64, options Options) (*Landscape, error) {
	if options.MaxStates < 0 {
		return nil, errors.New("max_states must be positive")
	}
	options.MaxStates = cmp.Or(options.MaxStates, defaultStates)
	options.MaxIterations = cmp.Or(options.MaxIterations, math.MaxInt)
	if options.HighestIndex < 0 {
		options.HighestIndex = p.Space().Free()
	}
	group, err := symmetry.NewGroup(p, symmetry.NewTranslations(p, options.Grid, x), x, options.Symmetries)
	if err != nil {
		return nil, err
	}
	e := &explorer{Options: options, p: p, group: group, crew: steady.NewCrew(p)}
	return steady.Drive(options.Monitor, &e.progress, func() error { return e.begin(x) }, e.advance)
}

// begin finds the first state: the stationary state near x, or else the minimum below it.
func (e *explorer) begin(x []float64) error {
	first, err := e.nearest(x)
	if err == nil && first == nil {
		first, err = search.Minimize(e.p, x, e.inner())
	}
	if err == nil && !first.Converged() && first.Residual > first.Tol {
		first, err = search.Saddle(e.p, x, search.SaddleOptions{Options: e.inner()})
	}
	if err != nil {
		return err
	}
	if !first.Converged() {
		return fmt.Errorf("no stationary state was found from the start (%s): %s", first.Status, first.Advice)
	}
	if first, err = e.group.Unpin(e.p, first, e.inner()); err != nil {
		return err
	}
	e.addOrbit(first)
	return e.Monitor.Err()
}

// nearest returns the state that Newton's method reaches from x, or nil if that is none or too high.
func (e *explorer) nearest(x []float64) (*search.Result, error) {
	given := steady.Require(e.p, "the start", x, e.Tol) == nil
	stride := steady.Reach(e.p, x, steady.Noise(e.p, x, 0, 2))
	if refined := steady.NewSolver(len(x), e.Monitor).Newton(e.p, x, e.Tol, stride); refined != nil {
		x = refined
	} else if !given {
		return nil, nil
	}
	state, err := steady.Classify(e.p, x, e.inner())
	if err != nil || !given && (!state.Converged() || state.Index > e.HighestIndex || flat(state)) {
		return nil, err
	}
	return state, nil
}

// flat reports whether a state has only zero modes, as the far field of a potential does.
func flat(state *search.Result) bool { return len(state.Eigenvalues) == 0 }
