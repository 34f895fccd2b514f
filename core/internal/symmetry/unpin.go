package symmetry

import (
	"math"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// Unpin returns the translate of a state that has the lowest index. A grid makes a pattern stationary
// both on its points and between them, and from one of these places it slides to the other.
func (t *Translations) Unpin(p problem.Problem, state *search.Result, options search.Options) (*search.Result, error) {
	for _, cells := range []float64{0.5, 0.25} {
		var all Shift
		var single []Shift
		for i, axis := range t.space.Axes {
			if slides(p, state, i) {
				var shift Shift
				shift[axis.Index], all[axis.Index] = cells*axis.Cell, cells*axis.Cell
				single = append(single, shift)
			}
		}
		if len(single) > 1 {
			single = append([]Shift{all}, single...)
		}
		for _, shift := range single {
			guess := t.Apply(state.X, shift)
			x := steady.NewSolver(len(guess), options.Monitor).Newton(p, guess, options.Tol, steady.Distance(guess, state.X)/4)
			if x == nil {
				continue
			}
			other, err := steady.Classify(p, x, options)
			if err != nil {
				return nil, err
			}
			if other.Converged() && other.Index < state.Index && t.Level(other, state.Energy) {
				if _, same := t.Match(p, other, state.X, options.Monitor); same {
					return t.Unpin(p, other, options)
				}
			}
		}
	}
	return state, nil
}

// slides reports whether the translation along one of the space's axes is much like an unstable mode.
func slides(p problem.Problem, state *search.Result, axis int) bool {
	slope, overlap := vec.New(len(state.X)), 0.0
	if steady.Slope(p, slope, state.X, axis) == 0 {
		return false
	}
	for _, mode := range state.Modes[:min(state.Index, len(state.Modes))] {
		overlap += math.Pow(vec.Dot(mode, slope), 2)
	}
	return overlap > 0.25
}
