package search_test

import (
	"math"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/search"
)

// shoulder has an inflection at 1 and its only minimum at -2, where it is -27/4.
func shoulder(x expr.Value) expr.Value {
	return et.Sum(et.Power(et.Minus(x, 1.0), 3.0), et.Over(et.Power(et.Minus(x, 1.0), 4.0), 4.0))
}

func TestAnInflectionIsNeitherMinimumNorSaddle(t *testing.T) {
	p := surface(2, func(x ...expr.Value) expr.Value { return et.Sum(shoulder(x[0]), square(x[1])) })
	et.Near(t, "minimum", converges(t, minimize(), p, []float64{2, 1}).Energy, -6.75, 1e-12)
	forEach(t, climbers(), func(t *testing.T, m method) {
		if r := et.Must(m.run(p, []float64{0.5, 1}, search.Options{MaxIterations: 300})); r.Converged() {
			t.Errorf("converged at %v with the eigenvalues %v", r.X, r.Eigenvalues)
		}
	})
	g := box(grid.Periodic, 1, 32)
	p, x := pose(et.Energy(g, func(u ...expr.Value) expr.Value { return et.Sum(et.Product(1e-3, et.Grad2(u[0])), shoulder(u[0])) }), g.Constant(2))
	et.Near(t, "minimum of a field", converges(t, minimize(), p, x).Energy, -6.75, 1e-12)
}

func TestAQuarticMinimumHasAZeroMode(t *testing.T) {
	p := surface(2, func(x ...expr.Value) expr.Value { return et.Sum(et.Power(et.Minus(x[0], 1.0), 4.0), square(x[1])) })
	r := et.Must(search.Minimize(p, []float64{2, 1}, search.Options{}))
	hasStatus(t, r, search.Converged)
	hasCounts(t, r, 0, 1)
}

func TestMinimizeFallsAlongMixturesOfZeroModes(t *testing.T) {
	p := surface(3, func(x ...expr.Value) expr.Value {
		return et.Sum(et.Product(x[0], x[1], x[2]), et.Power(x[0], 4.0), et.Power(x[1], 4.0), et.Power(x[2], 4.0))
	})
	et.Near(t, "energy", converges(t, minimize(), p, []float64{0, 0, 0}).Energy, -1.0/256, 1e-14)
}

func TestAStiffPenaltyHidesNoUnstableMode(t *testing.T) {
	g := box(grid.Periodic, 1, 64)
	for _, penalty := range []float64{1e4, 1e7, 1e9} {
		mask := sample(g, func(x []float64) float64 { return penalty * math.Floor(1.3-x[0]) })
		p, x := pose(et.Energy(g, func(u ...expr.Value) expr.Value {
			return et.Sum(et.GinzburgLandau(0.04)(u...), et.Product(mask, square(u[0])))
		}), g.Constant(0))
		if r := et.Must(search.Minimize(p, x, search.Options{})); r.Converged() && r.Energy > 0.2 {
			t.Errorf("penalty %g: the maximum passes for a minimum with %d zero modes", penalty, r.ZeroModes)
		}
		p = surface(2, func(x ...expr.Value) expr.Value { return et.Sum(et.Product(penalty, square(x[0])), et.Well(x[1])) })
		if r := et.Must(search.Minimize(p, []float64{0.1, 0}, search.Options{})); r.Converged() && r.Energy > 1e-3 {
			t.Errorf("penalty %g: the saddle passes for a minimum with %d zero modes", penalty, r.ZeroModes)
		}
	}
}

func TestAStiffCoordinateHidesNoSlope(t *testing.T) { checkStiffCoordinate(t, 1e7, 1e9) }

func checkStiffCoordinate(t *testing.T, stiffnesses ...float64) {
	for _, stiffness := range stiffnesses {
		p := surface(2, func(x ...expr.Value) expr.Value { return et.Sum(et.Product(stiffness, square(x[0])), et.Well(x[1])) })
		for _, m := range []method{minimize(), saddle(1), {"classify", 0, search.Classify}} {
			r := et.Must(m.run(p, []float64{0, 0.5}, search.Options{}))
			if y := r.X[1]; r.Converged() && math.Abs(y*y*y-y) > 1e-5 {
				t.Errorf("%s with stiffness %g: converged on the slope at %v", m.name, stiffness, r.X)
			}
		}
	}
}

func TestALooseToleranceMakesNoSaddleOfAZeroMode(t *testing.T) {
	g := box(grid.Periodic, 1, 64)
	p, x := pose(et.Energy(g, superfluid(0.05), energy.L2, energy.L2), g.Constant(0.99), g.Constant(0.01))
	forEach(t, climbers(), func(t *testing.T, m method) {
		if r := et.Must(m.run(p, x, search.Options{Tol: 0.05, MaxIterations: 2})); r.Converged() {
			t.Errorf("converged beside the minimum, with the eigenvalues %v", r.Eigenvalues)
		}
	})
}
