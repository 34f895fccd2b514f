package downhill

import (
	"math"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

const (
	// kickPart is the length of a kick, as a part of the distance over which the energy is quadratic.
	kickPart = 1e-2
	// brisk is the force, in units of the default tolerance, from which the flow can be trusted to go on.
	brisk = 1e4
	// valleySteps bounds a walk along a flat valley.
	valleySteps = 400
)

// Leave returns the first states on the way down from a saddle along a unit direction. The flow
// takes over from the last.
//
// Mostly there is one, a small kick away. But the force between distant interfaces is exponentially
// small, and lost in round-off. The flow then creeps along the floor of a valley, and the states
// follow that floor until the force is clear.
func Leave(p problem.Problem, saddle, direction []float64, monitor problem.Monitor) [][]float64 {
	reach, tol := steady.Reach(p, saddle, direction), steady.Tolerance(p, saddle, 0)
	force := vec.New(len(saddle))
	slope := func(x, direction []float64) float64 {
		steady.Force(p, force, x)
		return vec.Dot(force, direction)
	}
	p.Linearize(saddle)
	p.Hessian(force, direction)
	curvature, length := vec.Dot(force, direction), kickPart*reach
	// Next to a fold the minimum is nearer than the energy's other features suggest.
	for range 8 {
		if math.Abs(slope(steady.Sum(1, saddle, length, direction), direction)/(curvature*length)-1) < 0.1 {
			break
		}
		length /= 3
	}
	way := [][]float64{steady.Sum(1, saddle, length, direction)}
	solver := steady.NewSolver(len(saddle), monitor)
	for here := way[0]; len(way) < valleySteps && -slope(here, direction) < brisk*tol; {
		length = min(3*length, reach/4)
		next := solver.Floor(p, steady.Sum(1, here, length, direction), [][]float64{direction}, length/2)
		if next == nil || solver.Strayed > length/2 {
			break
		}
		direction = steady.Sum(1, next, -1, here)
		if vec.Normalize(direction); slope(next, direction) > tol {
			break // The valley rises again.
		}
		here, way = next, append(way, next)
	}
	return way
}
