package search_test

import (
	"fmt"
	"math"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/potential"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// The energies of the paper's one-dimensional nucleus: with differences on 100 points, and in the limit.
const paperEnergy, limitEnergy = 0.1028482019034, 0.1028495054207

// method is a search with its own options fixed, and the index that it seeks.
type method struct {
	name  string
	index int
	run   func(p problem.Problem, x []float64, options search.Options) (*search.Result, error)
}

func minimize() method { return method{"minimize", 0, search.Minimize} }

func saddle(index int, directions ...[]float64) method {
	return method{fmt.Sprint("saddle", index), index, func(p problem.Problem, x []float64, o search.Options) (*search.Result, error) {
		return search.Saddle(p, x, search.SaddleOptions{Options: o, Index: index, Directions: directions})
	}}
}

func imf(alpha, beta float64) method {
	return method{fmt.Sprintf("imf(%g,%g)", alpha, beta), 1, func(p problem.Problem, x []float64, o search.Options) (*search.Result, error) {
		return search.IMF(p, x, search.IMFOptions{Options: o, Alpha: alpha, Beta: beta})
	}}
}

func splitting(s search.Splitting) method {
	return method{"splitting", 1, func(p problem.Problem, x []float64, o search.Options) (*search.Result, error) {
		return search.IMF(p, x, search.IMFOptions{Options: o, Beta: 2, Splitting: &s})
	}}
}

func gad(gamma, dt float64, direction []float64) method {
	return method{"gad", 1, func(p problem.Problem, x []float64, o search.Options) (*search.Result, error) {
		return search.GAD(p, x, search.GADOptions{Options: o, Gamma: gamma, Dt: dt, Direction: direction})
	}}
}

func climbers() []method {
	return []method{saddle(1), imf(0, 2), splitting(search.Splitting{}), gad(0, 0, nil)}
}

func allMethods() []method { return append(climbers(), minimize()) }

func forEach(t *testing.T, methods []method, test func(t *testing.T, m method)) {
	for _, m := range methods {
		t.Run(m.name, func(t *testing.T) { test(t, m) })
	}
}

func box(boundary grid.Boundary, length float64, sizes ...int) *grid.Grid {
	var spec grid.Spec
	for _, n := range sizes {
		spec.Axes = append(spec.Axes, grid.Axis{N: n, Length: length, Boundary: boundary})
	}
	return et.Must(grid.New(spec))
}

func sample(g *grid.Grid, f func(x []float64) float64) *grid.Field {
	return et.Must(g.Sample(func(x []float64) (float64, error) { return f(x), nil }))
}

// dip is a Gaussian whose centre and width are given as shares of the box.
func dip(g *grid.Grid, mean, depth, width, centre float64) *grid.Field {
	return sample(g, func(x []float64) float64 {
		square := 0.0
		for i, xi := range x {
			square += math.Pow((xi/g.Axis(i).Length-centre)/width, 2)
		}
		return -depth * math.Exp(-square)
	}).WithMean(mean)
}

func pose(e *energy.Energy, fields ...*grid.Field) (problem.Problem, []float64) {
	return e.Problem(), et.Must(e.Encode(fields))
}

func paperGrid() *grid.Grid { return et.Box(grid.Periodic, grid.FD2, 100) }

// nucleus poses the paper's one-dimensional example on a grid of unit length.
func nucleus(g *grid.Grid, metric energy.Metric) (problem.Problem, []float64) {
	return pose(et.Energy(g, et.GinzburgLandau(0.04), metric), dip(g, 0.6, 0.6, 0.12, 0.5))
}

func landauBrazovskii(tau, gamma float64) et.Density {
	return func(u ...expr.Value) expr.Value {
		return et.Sum(et.Over(square(et.Sum(et.Lap(u[0]), u[0])), 2.0), et.Product(tau/2, square(u[0])),
			et.Product(-gamma/6, et.Power(u[0], 3.0)), et.Over(et.Power(u[0], 4.0), 24.0))
	}
}

// stripesToSpots poses the paper's two-dimensional example.
func stripesToSpots(n int, metric energy.Metric) (problem.Problem, []float64) {
	g := et.Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: n, Length: 16 * math.Pi / math.Sqrt(3)}, {N: n, Length: 8 * math.Pi}}}))
	return pose(et.Energy(g, landauBrazovskii(-0.15, 0.25), metric), sample(g, func(x []float64) float64 {
		return 0.9*math.Cos(x[1]) + 0.6*math.Cos(math.Sqrt(3)/2*x[0])*math.Cos(x[1]/2)
	}))
}

func floryHuggins(kappa, chi float64) et.Density {
	return func(u ...expr.Value) expr.Value {
		rest := et.Minus(1.0, u[0])
		return et.Sum(et.Product(kappa*kappa/2, et.Grad2(u[0])), et.Product(u[0], et.Call("log", u[0])),
			et.Product(rest, et.Call("log", rest)), et.Product(chi, u[0], rest))
	}
}

// superfluid is invariant under rotations of its two fields into each other.
func superfluid(kappa float64) et.Density {
	return func(u ...expr.Value) expr.Value {
		return et.Sum(et.Product(kappa*kappa/2, et.Sum(et.Grad2(u[0]), et.Grad2(u[1]))), hat(u[0], u[1]))
	}
}

func hat(x, y expr.Value) expr.Value {
	return et.Over(square(et.Sum(square(x), square(y), -1.0)), 4.0)
}

func square(x expr.Value) expr.Value { return et.Power(x, 2.0) }

func surface(dim int, value et.Density) problem.Problem {
	return et.Must(potential.New(dim, value.Traced)).Problem()
}

// tilted is Ginzburg-Landau in a field that makes the positive phase metastable.
func tilted(kappa, field float64) et.Density {
	return func(u ...expr.Value) expr.Value {
		return et.Sum(et.GinzburgLandau(kappa)(u...), et.Product(field, u[0]))
	}
}
