package search

import (
	"cmp"
	"fmt"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// SaddleOptions are the options of Saddle.
type SaddleOptions struct {
	Options
	// Index is the number of unstable directions sought. The default is 1.
	Index int
	// Directions are up to Index directions to climb. In a basin the state is dragged along the
	// last of them, with its sign, until the curvature turns; the lowest modes lead from there.
	Directions [][]float64
	// Local allows one walk only: the search ends on the first stationary state that it reaches,
	// whatever the index, and never starts again.
	Local bool
}

// Saddle finds a saddle of the given index from any start, with no tuning.
func Saddle(p problem.Problem, x []float64, options SaddleOptions) (*Result, error) {
	options.Index = cmp.Or(options.Index, 1)
	if p.Space().Free() == 0 {
		return nil, errNoFreedom
	}
	if free := p.Space().Free(); options.Index < 0 || options.Index > free {
		return nil, fmt.Errorf("index must be between 1 and %d, the number of directions that the metric allows, not %d", free, options.Index)
	}
	if len(options.Directions) > options.Index {
		return nil, fmt.Errorf("%d directions are too many for index %d", len(options.Directions), options.Index)
	}
	return expedite(p, x, options, "start from a different shape, or give a direction; there may be no such saddle")
}

// Minimize finds a local minimum. It does not rest on a saddle or a maximum.
func Minimize(p problem.Problem, x []float64, options Options) (*Result, error) {
	return expedite(p, x, SaddleOptions{Options: options}, "start elsewhere")
}

// expeditionState is the checkpoint of Saddle and Minimize.
type expeditionState struct {
	Progress progress
	Walk     walk
	// Base is the stationary state of too low an index from which the ascents set out.
	Base []float64
	// Retreating means that the first walk was lost, and the search is on its way down to a base.
	Retreating bool
	// Ascents counts the walks from a base, and Turns those among them that took its modes.
	Ascents, Turns int
	// Melted says that an ascent has set out by melting; Meltings counts the walks that turned to it.
	Melted   bool
	Meltings int
	// Left holds the energies of the states of too high an index that the search has left.
	Left []float64
}

// expedition strings walks together until one ends on a state of the right index.
type expedition struct {
	*run
	*expeditionState
	index      int
	directions [][]float64
	local      bool
	hint       string
}

func expedite(p problem.Problem, x []float64, options SaddleOptions, hint string) (*Result, error) {
	state := &expeditionState{}
	resumed, err := options.Monitor.Restore(state)
	if err != nil {
		return nil, err
	}
	r, err := newRun(p, x, options.Options, &state.Progress)
	if err != nil {
		return nil, err
	}
	if limit := r.maxVectors() / 8; options.Index > limit {
		return nil, fmt.Errorf("index %d would need too much memory on this grid: the limit is %d", options.Index, limit)
	}
	e := &expedition{run: r, expeditionState: state, index: options.Index, local: options.Local, hint: hint}
	if e.directions, err = r.userDirections(options.Directions); err != nil {
		return nil, err
	}
	if !resumed {
		e.Walk = e.walkFromDirections()
	}
	return r.drive(plan{method: e, index: e.index, checkpoint: state, maxIterations: 1000, patience: 2, hint: hint})
}

func (e *expedition) walkFromDirections() walk {
	return walk{Modes: e.firstModes(e.directions, e.index), Guides: e.copies(e.directions), Lead: dragging}
}

// firstModes returns rough guesses of the lowest modes. Without directions, the first is the
// state's own shape, which a nucleus grows along. All hold some noise, so that no symmetry of
// the start can hide a lower mode from them.
func (r *run) firstModes(directions [][]float64, count int) [][]float64 {
	modes := make([][]float64, count)
	for i := range modes {
		modes[i] = r.random()
		switch {
		case i < len(directions):
			vec.Axpby(modes[i], 0.01, modes[i], 1, directions[i])
		case i == 0:
			shape := r.pool.Get()
			r.smooth(shape, r.here.x)
			if vec.Normalize(shape)*r.scale > 1e-6*r.size {
				vec.Axpby(modes[i], 0.1, modes[i], 1, shape)
			}
			r.pool.Put(shape)
		}
	}
	return modes
}

func (e *expedition) modes() [][]float64 {
	if e.Iterations == 0 {
		return nil
	}
	return e.Walk.Modes
}

func (e *expedition) advance(wrong *Spectrum) (*ending, error) {
	switch {
	case wrong == nil:
		return e.walkOn()
	case e.local && e.Iterations > 0:
		return &ending{WrongIndex, e.hint}, nil
	case wrong.Index < e.index:
		return e.ascend(wrong)
	}
	return e.descend(wrong), nil
}

// walkOn takes a step, or starts afresh if the walk is lost: first from the minimum below the
// start, then from there again in other directions.
func (e *expedition) walkOn() (*ending, error) {
	e.considerMelting()
	result, err := e.stepWalk(&e.Walk)
	if err != nil || result == stepped {
		return nil, err
	}
	if e.index == 0 || e.local || e.Retreating {
		switch {
		case result == bottomless:
			return divergence(), nil
		case len(e.Walk.Modes) > 0:
			return &ending{Stalled, "the climb found no way out of the basin: " + e.hint}, nil
		case e.Walk.Cycles > maxWalkCycles || e.Walk.Setbacks > maxSetbacks:
			// A descent cannot go round in circles, so it is only slow.
			e.Walk.Cycles, e.Walk.Setbacks = 1, 0
			return e.walkOn()
		}
		return e.stuck(e.hint), nil
	}
	return e.restart(), nil
}

// restart goes back to the base, or to the start in order to retreat from there.
func (e *expedition) restart() *ending {
	from := e.Base
	if e.Retreating = from == nil; e.Retreating {
		from = e.start
	}
	e.beginWalk(walk{})
	e.moveTo(e.evaluate(e.pool.Copy(from)))
	e.moved = e.Extent
	return nil
}

// kick moves the state off a stationary point and begins the next walk there.
func (e *expedition) kick(next walk, direction []float64, distance float64) *ending {
	e.beginWalk(next)
	if e.shift(distance, direction) == 0 {
		return e.stuck(e.hint)
	}
	return nil
}

// beginWalk replaces the current walk.
func (e *expedition) beginWalk(next walk) {
	e.pool.Put(e.Walk.Modes...)
	e.pool.Put(e.Walk.Guides...)
	if last := e.Walk.Region.LastStep; last != nil {
		e.pool.Put(last)
	}
	e.Walk = next
}
