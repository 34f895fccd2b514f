package branch

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/potential"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestMain(m *testing.M) { et.Main(m, 40) }

// The branch of x⁴/4 - x²/2 - h x is an S, with folds at h = ±2/√27.
func TestFoldsOfTheCuspInAnyUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := func(name string) float64 { return math.Pow(10, rapid.Float64Range(-12, 12).Draw(t, name)) }
		length, height, field := unit("length"), unit("height"), unit("field")
		from, to := -rapid.Float64Range(0.4, 5).Draw(t, "from"), rapid.Float64Range(0.39, 20).Draw(t, "to")
		family := Family{From: from * field, At: func(h float64) (problem.Problem, error) {
			return et.Must(potential.New(2, et.Density(func(r ...expr.Value) expr.Value {
				x, y := et.Over(r[0], length), et.Over(r[1], length)
				return et.Product(height, et.Sum(et.Well(x), et.Product(-h/field, x), et.Power(et.Minus(y, et.Call("sin", x)), 2.0)))
			}).Traced)).Problem(), nil
		}}
		family.Problem = et.Must(family.At(family.From))
		start := et.Must(search.Minimize(family.Problem, []float64{-length, 0}, search.Options{}))
		b := et.Must(Follow(family, start.X, Options{To: to * field}))
		if b.Status != search.Converged || len(b.Bifurcations) != 2 || b.Points[len(b.Points)-1].Value != to*field {
			t.Fatalf("%s with %d bifurcations: %s", b.Status, len(b.Bifurcations), b.Advice)
		}
		for i, fold := range b.Bifurcations {
			sign := float64(1 - 2*i)
			et.Near(t, "the fold's value", fold.Value/field, sign*2/math.Sqrt(27), 1e-10)
			et.Near(t, "the fold's state", fold.X[0]/length, -sign/math.Sqrt(3), 1e-6)
			if !fold.Fold || fold.Before != i || fold.After != 1-i || b.Points[fold.Position].Index != 1-i {
				t.Errorf("bifurcation %d is %+v", i, fold)
			}
		}
	})
}

func TestFollowRepeats(t *testing.T) {
	g := et.Box(grid.Periodic, grid.Spectral, 64)
	e := et.Energy(g, et.GinzburgLandau(0.05), energy.HMinus1)
	u := et.Must(g.Sample(func(x []float64) (float64, error) { return 0.4 + math.Cos(2*math.Pi*x[0]), nil }))
	start := et.Must(search.Minimize(e.Problem(), et.Must(e.Encode([]*grid.Field{u})), search.Options{}))
	et.CheckRepeatable(t, func(monitor problem.Monitor) (*Branch, error) {
		family := Family{Problem: e.Problem(), From: 0.4, Drift: e.MeanDirection(0)}
		return Follow(family, start.X, Options{Options: search.Options{Monitor: monitor}, To: 0.8, Grid: g})
	})
}
