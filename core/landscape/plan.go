package landscape

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/memory"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// Method is a way to leave a state.
type Method string

const (
	// Flow follows the gradient flow.
	Flow Method = "flow"
	// Ray goes straight to where the energy turns along a direction, and on by Newton's method.
	// It keeps the direction's symmetry, so it finds patterns whatever their index.
	Ray Method = "ray"
	// Saddle searches for a given index.
	Saddle Method = "saddle"
)

// upwardModes is the number of stable modes along which searches climb.
const upwardModes = 4

// vectorsPerMode is about the most directions and starts that a plan makes of one mode.
const vectorsPerMode = 40

type task struct {
	Method Method
	// Direction is a place in the plan's list, and Index the index sought.
	Direction, Index int
	// Length is that of a ray.
	Length float64
}

// plan holds searches from an orbit's state along unit directions.
type plan struct {
	Orbit      int
	Upward     bool
	Directions [][]float64
	Tasks      []task
}

// planNext plans the downward searches from the first state that has had none. When there is no such
// state, it plans the upward ones from that of lowest index and energy. It is false when all are done.
func (e *explorer) planNext() (bool, error) {
	next := -1
	for i, o := range e.Orbits {
		if o.State.Index > 0 && !slices.Contains(e.Down, i) {
			if err := memory.Check(8 * vectorsPerMode * float64(o.State.Index) * float64(len(o.State.X))); err != nil {
				return false, fmt.Errorf("searching down from a state of index %d %w: use fewer points, or a lower max_index and start", o.State.Index, err)
			}
			e.Down, e.Plan = append(e.Down, i), e.planDown(i)
			return true, nil
		}
		if o.State.Index >= e.HighestIndex || slices.Contains(e.Up, i) {
			continue
		}
		if next < 0 || lower(o.State, e.Orbits[next].State) {
			next = i
		}
	}
	if next < 0 {
		return false, nil
	}
	var err error
	e.Up = append(e.Up, next)
	e.Plan, err = e.planUp(next)
	return true, err
}

func lower(a, b *search.Result) bool {
	return a.Index < b.Index || a.Index == b.Index && a.Energy < b.Energy
}

func (e *explorer) planDown(orbit int) plan {
	state := e.Orbits[orbit].State
	count := min(state.Index, len(state.Modes))
	pl := plan{Orbit: orbit, Directions: e.distinct(orbit, directions(state.Eigenvalues[:count], state.Modes[:count]))}
	pl.add(Flow, 0)
	if state.Index > 1 {
		e.addRays(&pl)
	}
	for index := 1; index < count && index <= e.HighestIndex; index++ {
		pl.add(Saddle, index)
	}
	return pl
}

func (e *explorer) planUp(orbit int) (plan, error) {
	state, pl := e.Orbits[orbit].State, plan{Orbit: orbit, Upward: true}
	options := e.inner()
	options.Count = min(state.Index+2*upwardModes, e.p.Space().Free())
	wider, err := search.Classify(e.p, state.X, options)
	if err != nil || len(wider.Modes) <= state.Index {
		return pl, err
	}
	// Never cut an eigenspace in two.
	end := min(state.Index+upwardModes, len(wider.Modes))
	for end < len(wider.Modes) && degenerate(wider.Eigenvalues[end-1], wider.Eigenvalues[end]) {
		end++
	}
	pl.Directions = e.distinct(orbit, directions(wider.Eigenvalues[state.Index:end], wider.Modes[state.Index:end]))
	pl.add(Saddle, state.Index+1)
	// A pattern fades into the uniform state along no single mode.
	fading := steady.Scaled(-1, state.X)
	if e.p.Space().Project(fading); e.Grid != nil && vec.Normalize(fading) > 0 {
		pl.Directions = append(pl.Directions, fading)
	}
	e.addRays(&pl)
	return pl, nil
}

// add plans a search along each direction.
func (pl *plan) add(method Method, index int) {
	for direction := range pl.Directions {
		pl.Tasks = append(pl.Tasks, task{Method: method, Direction: direction, Index: index})
	}
}

// addRays plans a ray along each direction in which the energy turns.
func (e *explorer) addRays(pl *plan) {
	const growth, strides = 1.25, 60
	from := e.Orbits[pl.Orbit].State
	for i, direction := range pl.Directions {
		length, extreme := steady.Reach(e.p, from.X, direction)/32, from.Energy
		for range strides {
			energy := e.p.Value(steady.Sum(1, from.X, length*growth, direction))
			if !float.Finite(energy) && pl.Upward {
				break
			}
			if !float.Finite(energy) || (energy > extreme) != pl.Upward {
				pl.Tasks = append(pl.Tasks, task{Method: Ray, Direction: i, Length: length})
				break
			}
			length, extreme = length*growth, energy
		}
	}
}

// distinct leaves out the directions that a symmetry of the state maps on an earlier one.
func (e *explorer) distinct(orbit int, all [][]float64) (kept [][]float64) {
	o := e.Orbits[orbit]
	if len(all) == 0 {
		return nil
	}
	length := steady.Reach(e.p, o.State.X, all[0]) / 4
	var starts [][]float64
	var energies []float64
	for _, direction := range all {
		start := steady.Sum(1, o.State.X, length, direction)
		energy := e.p.Value(start)
		repeats := false
		for i := 0; i < len(starts) && !repeats; i++ {
			if !(math.Abs(energy-energies[i]) <= 1e-3*math.Abs(energy-o.State.Energy)) {
				continue
			}
			for g := 0; g < len(o.Same) && !repeats; g++ {
				if o.Same[g] == 0 {
					image, _ := e.group.Align(e.group.Image(g, start), starts[i])
					repeats = steady.Distance(image, starts[i]) < 1e-2*length
				}
			}
		}
		if !repeats {
			kept, starts, energies = append(kept, direction), append(starts, start), append(energies, energy)
		}
	}
	return kept
}
