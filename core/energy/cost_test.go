package energy_test

import (
	"math"
	"slices"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

type value = expr.Value

// single makes a density of one field.
func single(f func(u value) value) Density { return func(u ...value) value { return f(u[0]) } }

func walled(scheme grid.Scheme) *grid.Grid {
	return Must(grid.New(grid.Spec{Scheme: scheme, Axes: []grid.Axis{
		{N: 6, Length: 5, Boundary: grid.Dirichlet, Low: 1, High: -0.5},
		{N: 4, Length: 3},
		{N: 5, Length: 4, Boundary: grid.Dirichlet, Low: 0.3, High: 0.3},
	}}))
}

func torus(scheme grid.Scheme) *grid.Grid {
	return Must(grid.New(grid.Spec{Scheme: scheme, Axes: []grid.Axis{{N: 12, Length: 14}, {N: 9, Length: 11}}}))
}

func roundTrips(p problem.Problem, call func()) float64 {
	before := p.Work()
	call()
	return float64(p.Work().Minus(before).Transforms) / 2
}

func TestEqualEnergiesAgreeAndCostOneRoundTrip(t *testing.T) {
	shifted := func(u value, q2 float64) value { return Sum(Lap(u), Product(q2, u)) }
	quartic := func(u value) value { return Over(Power(u, 4.0), 4.0) }
	poisson := func(u value) value { return Must(expr.Poisson(u)) }
	closed := []*grid.Grid{torus(grid.Spectral), torus(grid.FD2), Box(grid.Neumann, grid.Spectral, 5, 4), Box(grid.Neumann, grid.FD2, 7)}
	families := map[string]struct {
		grids []*grid.Grid
		forms []func(u value) value
	}{
		"ginzburg-landau with any walls": {append(closed, walled(grid.Spectral), walled(grid.FD2)), []func(u value) value{
			func(u value) value { return Sum(Product(0.09, Grad2(u)), Well(u)) },
			func(u value) value { return Sum(Grad2(Product(0.3, u)), Well(u)) },
			func(u value) value {
				return Sum(Product(Sum(0.09, Product(0.0, u)), Grad2(Sum(u, 7.0))), quartic(u), Product(-0.5, u, u), 0.25)
			},
		}},
		"by parts": {append(closed, Box(grid.Dirichlet, grid.Spectral, 6, 5), Box(grid.Dirichlet, grid.FD2, 6)), []func(u value) value{
			func(u value) value { return Minus(Power(u, 4.0), Grad2(u)) },
			func(u value) value { return Product(u, Sum(Lap(u), Power(u, 3.0))) },
			func(u value) value {
				return Minus(Power(u, 4.0), Product(u, Filter(u, func(k2 float64) float64 { return k2 })))
			},
			func(u value) value { return Must(expr.Mean(Minus(Power(u, 4.0), Grad2(u)))) },
		}},
		"landau-brazovskii": {closed, []func(u value) value{
			func(u value) value { return Sum(Power(shifted(u, 1), 2.0), quartic(u)) },
			func(u value) value {
				return Sum(Power(Lap(u), 2.0), Product(-2.0, Grad2(u)), Power(u, 2.0), quartic(u))
			},
			func(u value) value { return Sum(Product(u, shifted(shifted(u, 1), 1)), quartic(u), Lap(Power(u, 3.0))) },
		}},
		"lifshitz-petrich": {closed[:2], []func(u value) value{
			func(u value) value { return Sum(Power(shifted(shifted(u, 1), 3.7), 2.0), quartic(u)) },
			func(u value) value {
				return Sum(Power(Filter(u, func(k2 float64) float64 { return (1 - k2) * (3.7 - k2) }), 2.0), quartic(u))
			},
		}},
		"ohta-kawasaki": {closed, []func(u value) value{
			func(u value) value { return Sum(Grad2(u), Well(u), Product(u, poisson(u))) },
			func(u value) value { return Sum(Grad2(u), Well(u), Grad2(poisson(u))) },
			func(u value) value { return Sum(Grad2(u), Well(u), Product(Minus(u, 0.3), poisson(Minus(u, 0.3)))) },
		}},
		"oblique": {closed[:2], []func(u value) value{
			func(u value) value { return Sum(Power(Sum(D(u, 0), D(u, 1)), 2.0), Well(u)) },
			func(u value) value {
				return Minus(Well(u), Product(u, Sum(D(D(u, 0), 0), Product(2.0, D(D(u, 0), 1)), D(D(u, 1), 1))))
			},
		}},
	}
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			for _, g := range family.grids {
				compareForms(t, g, family.forms, 1)
			}
		})
	}
}

func TestVariableCoefficientsHaveTheSameCurvatureHoweverWritten(t *testing.T) {
	compareForms(t, torus(grid.Spectral), []func(u value) value{
		func(u value) value { return Product(Sum(1.0, Power(u, 2.0)), Grad2(u)) },
		func(u value) value { return Minus(Product(u, Product(u, Grad2(u))), Product(u, Lap(u))) },
	}, 4)
}

func compareForms(t *testing.T, g *grid.Grid, forms []func(u value) value, trips float64) {
	t.Helper()
	var first [][]float64
	for i, form := range forms {
		e := Energy(g, single(form))
		p, x := e.Problem(), Must(e.Encode([]*grid.Field{g.Noise(1, 1).WithMean(0.2)}))
		c := p.Linearize(x)
		got := [][]float64{{p.Value(x)}, Gradient(p, x), Hessian(p, x), slices.Clone(c.Diagonal), {c.Lowest, c.Gap, c.Spread}}
		if i == 0 {
			first = got
		}
		for j, name := range []string{"value", "gradient", "Hessian", "diagonal", "curvature"} {
			if d := Distance(got[j], first[j]); d > 1e-11*vec.Norm(first[j]) || math.IsNaN(d) {
				t.Errorf("form %d on %v: the %s differs by %g", i, g, name, d)
			}
		}
		forGradient, forHessian := roundTrips(p, func() { Gradient(p, x) }), roundTrips(p, func() { Hessian(p, x) })
		if forGradient != trips || forHessian != trips {
			t.Errorf("form %d on %v: %v and %v round trips, want %v", i, g, forGradient, forHessian, trips)
		}
	}
}

func TestCoupledFieldsAndPenaltiesCostOneRoundTripEach(t *testing.T) {
	g := torus(grid.Spectral)
	e := Energy(g, func(u ...value) value {
		penalty := Power(Minus(Must(expr.Integral(Call("tanh", u[0]))), 3.0), 2.0)
		return Sum(Grad2(Minus(u[0], u[1])), Product(u[0], D(u[1], 0)), Well(u[0]), Well(Product(u[0], u[1])), penalty)
	}, energy.L2, energy.HMinus1)
	p, x := e.Problem(), Direction(2*g.Size(), 1)
	Near(t, "round trips of Linearize", roundTrips(p, func() { p.Linearize(x) }), 1, 0)
	Near(t, "round trips of Gradient", roundTrips(p, func() { Gradient(p, x) }), 2, 0)
	Near(t, "round trips of Hessian", roundTrips(p, func() { Hessian(p, x) }), 2, 0)
}
