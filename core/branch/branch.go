// Package branch follows a stationary state as a parameter changes, by pseudo-arclength continuation.
package branch

import (
	"cmp"
	"fmt"
	"math"

	"saddlelab/core/grid"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

const defaultPoints = 1000

// Family is a set of problems with one parameter. Exactly one of At and Drift is set.
type Family struct {
	// Problem is the energy at the start, where the parameter is From.
	Problem problem.Problem
	From    float64
	// At returns the energy at another value. It is called on the goroutine of Follow, and an error
	// for a value outside the interval only makes the step shorter.
	At func(value float64) (problem.Problem, error)
	// Drift is the conserved direction along which the state moves as the parameter grows by 1.
	Drift []float64
}

// Options are those of Follow. MaxIterations bounds the steps, each of which the monitor gets.
type Options struct {
	search.Options
	// To is the other end of the interval.
	To float64
	// MaxStep bounds the change of the parameter in a step.
	MaxStep float64
	// StartTol is the tolerance of the search that found the start, or zero.
	StartTol float64
	// Grid is the energy's grid, or nil for a potential.
	Grid *grid.Grid
}

// Point is a stationary state at one value of the parameter.
type Point struct {
	*search.Result
	Value float64
}

// Bifurcation is a point at which the Hessian is singular.
type Bifurcation struct {
	Point
	// Fold says that the branch turns back and no other meets it. Otherwise branches cross here.
	Fold bool
	// Before and After are the indices on either side.
	Before, After int
	// Position is the number of the branch's points that come before it.
	Position int
}

// Branch is a curve of stationary states.
type Branch struct {
	Points       []Point
	Bifurcations []Bifurcation
	// Status is Converged if the last point lies on an edge of the interval.
	Status search.Status
	Advice string
}

// Follow continues the stationary state x until the parameter leaves the interval between
// family.From and options.To.
func Follow(family Family, x []float64, options Options) (*Branch, error) {
	options.MaxIterations = cmp.Or(options.MaxIterations, defaultPoints)
	span := math.Abs(options.To - family.From)
	if !(span > 1e-12*math.Abs(family.From)) || !float.Finite(span) {
		return nil, fmt.Errorf("to must differ from the parameter's first value, %g", family.From)
	}
	t := &tracker{
		Options: options, family: family, solver: steady.NewSolver(len(x), options.Monitor),
		moves: symmetry.NewTranslations(family.Problem, options.Grid, x),
		span:  span, low: min(family.From, options.To), high: max(family.From, options.To),
	}
	resumed, err := options.Monitor.Restore(&t.progress)
	if err == nil && !resumed {
		err = t.begin(x)
	}
	if err == nil {
		err = t.run()
	}
	if err != nil {
		return nil, err
	}
	return &t.Branch, nil
}
