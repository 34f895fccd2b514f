package steady

import (
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// weakPinning is the curvature, in units of the threshold for zero modes, up to which the hold of
// the grid on a pattern is an error of discretisation and no property of the model.
const weakPinning = 1e4

// faintPinning is the curvature, in the same units, up to which the grid alone may hold the distant
// parts of a pattern in their places.
const faintPinning = 100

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

// Family describes the modes along which a state belongs to a family of stationary states.
type Family struct {
	// Modes is an orthonormal basis of them, without the translations.
	Modes [][]float64
	// Index counts the other unstable modes, and Curvature bounds that along Modes.
	Index     int
	Curvature float64
}

// FamilyOf returns the loose modes of a state and, if it is a pattern that can move, those that
// the grid pins faintly. It calls Linearize.
func FamilyOf(p problem.Problem, state *search.Result) Family {
	basis := Translations(p, state.X)
	translations, family := len(basis), Family{Index: state.Index, Curvature: state.ZeroThreshold}
	if basis = append(basis, LooseModes(p, state)...); translations > 0 {
		family.Curvature *= faintPinning
		for i, curvature := range curvatures(p, state) {
			if math.Abs(curvature) > family.Curvature {
				continue
			}
			if basis = Extend(basis, state.Modes[i], 0.3); i < state.Index {
				family.Index--
			}
		}
	}
	family.Modes = basis[translations:]
	return family
}

// Blurred reports whether a state is a pattern that can move, and the mode with one of its
// eigenvalues is too soft to be told from the hold of the grid. It calls Linearize.
func Blurred(p problem.Problem, state *search.Result, eigenvalue float64) bool {
	i := slices.Index(state.Eigenvalues, eigenvalue)
	return i >= 0 && i < len(state.Modes) && len(Translations(p, state.X)) > 0 &&
		math.Abs(curvatures(p, state)[i]) <= weakPinning*state.ZeroThreshold
}

// curvatures returns those of the energy along a state's modes, which do not depend on the metric.
func curvatures(p problem.Problem, state *search.Result) []float64 {
	values, product := make([]float64, len(state.Modes)), vec.New(len(state.X))
	p.Linearize(state.X)
	for i, mode := range state.Modes {
		p.Hessian(product, mode)
		values[i] = vec.Dot(product, mode)
	}
	return values
}

// Unheld returns an orthonormal basis of the translations of x, less those along which the force g
// shows that the grid pins it. scale is a typical curvature.
func Unheld(p problem.Problem, x, g []float64, scale float64) [][]float64 {
	const ripple = 1e-7 // The curvature of the pinning, as a part of scale, that counts as none.
	var basis [][]float64
	slope := vec.New(len(x))
	for i, axis := range p.Space().Axes {
		if speed := Slope(p, slope, x, i); speed > 0 && 2*math.Pi*math.Abs(vec.Dot(g, slope)) <= ripple*scale*speed*axis.Cell {
			basis = Extend(basis, slope, 1e-6)
		}
	}
	return basis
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
