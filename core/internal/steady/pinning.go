package steady

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// weakPinning is the curvature, in units of the threshold for zero modes, up to which the hold of
// the grid on a pattern is an error of discretisation and no property of the model.
const weakPinning = 1e4

// Levels is a spectrum in which the translations that the grid pins weakly count as neutral.
type Levels struct {
	Index, ZeroModes int
	Eigenvalues      []float64
}

// Unpinned returns the levels of a state. It calls Linearize.
func Unpinned(p problem.Problem, state *search.Result) Levels {
	levels := Levels{Index: state.Index, ZeroModes: state.ZeroModes}
	translations, work := Translations(p, state.X), vec.New(len(state.X))
	p.Linearize(state.X)
	pinned := func(mode []float64) bool {
		vec.Copy(work, mode)
		if eigen.Deflate(work, translations); vec.Norm(work) > 0.3 {
			return false
		}
		p.Hessian(work, mode)
		return math.Abs(vec.Dot(work, mode)) <= weakPinning*state.ZeroThreshold
	}
	for i, value := range state.Eigenvalues {
		if i >= len(state.Modes) || !pinned(state.Modes[i]) {
			levels.Eigenvalues = append(levels.Eigenvalues, value)
			continue
		}
		if levels.ZeroModes++; value < 0 {
			levels.Index--
		}
	}
	return levels
}

// LooseModes returns an orthonormal basis of a state's zero modes that are not translations.
func LooseModes(p problem.Problem, state *search.Result) [][]float64 {
	basis := Translations(p, state.X)
	translations := len(basis)
	for _, mode := range state.Neutral {
		basis = Extend(basis, mode, 0.3)
	}
	return basis[translations:]
}

// SlideLimit returns the greatest part of a step from x that may be taken. The pinning by the grid
// repeats every cell, so a step may translate the state by a fraction of one at most.
func SlideLimit(p problem.Problem, x, step []float64) float64 {
	limit, slope := 1.0, vec.New(len(x))
	for i, axis := range p.Space().Axes {
		if speed := Slope(p, slope, x, i); speed > 0 {
			limit = min(limit, axis.Cell/6*speed/math.Abs(vec.Dot(slope, step)))
		}
	}
	return limit
}
