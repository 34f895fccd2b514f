package steady

import (
	"fmt"
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// Require returns an error unless x is stationary: within the default tolerance, loosely, or
// within the tolerance accepted, to which an earlier search held it.
func Require(p problem.Problem, name string, x []float64, accepted float64) error {
	const slack = 100
	_, residual := Force(p, vec.New(len(x)), x)
	if !float.Finite(residual) {
		return fmt.Errorf("%s is not stationary for this energy: the energy or its gradient is not finite there", name)
	}
	if tol := Tolerance(p, x, 0); residual > max(slack*tol, 2*accepted) {
		return fmt.Errorf("%s is not stationary for this energy (residual %.2g, tolerance %.2g): "+
			"converge it first, with sl.saddle or sl.minimize on the same energy", name, residual, max(tol, accepted))
	}
	return nil
}

// Verify checks with Require that a given state is stationary, brings it within options.Tol, and
// classifies it.
func Verify(p problem.Problem, name string, x []float64, accepted float64, options search.Options) (*search.Result, error) {
	if err := Require(p, name, x, max(accepted, options.Tol)); err != nil {
		return nil, err
	}
	inner := Inner(options)
	if polished := NewSolver(len(x), inner.Monitor).Newton(p, x, inner.Tol, math.Inf(1)); polished != nil {
		x = polished
	}
	return Classify(p, x, inner)
}

// Classify is search.Classify for a state that Newton's method has reached. Where the spectrum shows
// a very soft mode, the verdict asks for more than the usual tolerance, and the state is refined.
func Classify(p problem.Problem, x []float64, options search.Options) (*search.Result, error) {
	result, err := search.Classify(p, x, options)
	if err != nil || result.Converged() || !result.Complete || result.Residual > Tolerance(p, x, options.Tol) {
		return result, err
	}
	var refined *search.Result
	size := Size(p.Space(), x)
	if sharper := NewSolver(len(x), options.Monitor).Newton(p, x, result.Tol, size/100); sharper != nil {
		refined, err = search.Classify(p, sharper, options)
	} else if result.Index == 0 {
		refined, err = search.Minimize(p, x, options)
	} else {
		refined, err = search.Saddle(p, x, search.SaddleOptions{Options: options, Index: result.Index, Local: true})
	}
	if err == nil && refined.Status == search.WrongIndex {
		refined, err = search.Classify(p, refined.X, options)
	}
	if err != nil {
		return nil, err
	}
	// A soft mode changes the energy by next to nothing. More than that is another state.
	if !refined.Converged() || math.Abs(refined.Energy-result.Energy) > weakPinning*result.ZeroThreshold*size*size {
		return result, nil
	}
	return refined, nil
}
