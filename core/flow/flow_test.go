package flow

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestMain(m *testing.M) { et.Main(m, 60) }

// mixture returns a Ginzburg-Landau problem and a start inside its spinodal.
func mixture(boundary grid.Boundary, metric energy.Metric, sizes ...int) (problem.Problem, []float64) {
	g := et.Box(boundary, grid.Spectral, sizes...)
	e := et.Energy(g, et.GinzburgLandau(0.05), metric)
	return e.Problem(), et.Must(e.Encode([]*grid.Field{g.Noise(0.3, 1).WithMean(0.1)}))
}

// rungeKutta is the reference: the classical method, in steps short enough for it to be stable.
func rungeKutta(p problem.Problem, start []float64, time float64, steps int) []float64 {
	x, h := slices.Clone(start), time/float64(steps)
	point, slope, sum := slices.Clone(x), slices.Clone(x), slices.Clone(x)
	for range steps {
		clear(sum)
		for _, stage := range [4][2]float64{{0, 1}, {0.5, 2}, {0.5, 2}, {1, 1}} {
			floats.AddScaledTo(point, x, -h*stage[0], slope)
			p.Gradient(slope, point)
			p.Space().Project(slope)
			if mobility := p.Space().Mobility; mobility != nil {
				floats.Mul(slope, mobility)
			}
			floats.AddScaled(sum, stage[1], slope)
		}
		floats.AddScaled(x, -h/6, sum)
	}
	return x
}

func TestPhiMatchesItsIntegral(t *testing.T) {
	for _, z := range []float64{-60, -39, -3, -0.26, -0.24, -1e-9, 0, 0.24, 0.26, 5} {
		const points = 200000
		var want [3]float64
		for i := range points {
			s := (float64(i) + 0.5) / points
			weight := math.Exp((1-s)*z) / points
			want = [3]float64{want[0] + weight, want[1] + weight*s, want[2] + weight*s*s/2}
		}
		if _, a, b, c := phi(z); !floats.EqualApprox([]float64{a, b, c}, want[:], 1e-8) {
			t.Errorf("phi(%v) = %v, %v, %v, want %v", z, a, b, c, want)
		}
	}
}

func TestBothStepsAreOfFourthOrder(t *testing.T) {
	// Between Dirichlet walls, a flow that conserves mass takes only implicit steps.
	for _, boundary := range []grid.Boundary{grid.Periodic, grid.Dirichlet} {
		p, x := mixture(boundary, energy.Projected, 8)
		want := rungeKutta(p, x, 2, 4000)
		errorAt := func(dt float64) float64 {
			r := et.Must(Run(p, x, Options{Time: 2, Dt: dt}))
			if r.Iterations != int(math.Round(2/dt)) {
				t.Errorf("%d steps of %v", r.Iterations, dt)
			}
			return floats.Distance(r.X, want, 2)
		}
		if order := math.Log2(errorAt(0.2) / errorAt(0.1)); order < 3.6 {
			t.Errorf("%s: order %.2f", boundary, order)
		}
	}
}

func TestErrorFollowsAccuracyWithStiffCoefficients(t *testing.T) {
	g := et.Box(grid.Neumann, grid.Spectral, 16)
	density := func(u ...expr.Value) expr.Value {
		return et.Sum(et.Product(0.002, et.Call("exp", et.Product(3.0, u[0])), et.Grad2(u[0])), et.Well(u[0]))
	}
	for metric, time := range map[energy.Metric]float64{energy.L2: 40, energy.Projected: 40, energy.HMinus1: 0.1} {
		e := et.Energy(g, density, metric)
		p, x := e.Problem(), et.Must(e.Encode([]*grid.Field{g.Noise(0.2, 2).WithMean(0.05)}))
		want := rungeKutta(p, x, time, 40000)
		for _, accuracy := range []float64{1e-4, 1e-7} {
			r := et.Must(Run(p, x, Options{Time: time, Accuracy: accuracy}))
			if miss := floats.Distance(r.X, want, 2) / floats.Distance(x, want, 2); miss > 10*accuracy {
				t.Errorf("%s: error %.2g at accuracy %g", metric, miss, accuracy)
			}
		}
	}
}

func TestRandomEnergiesFallAndKeepTheirMass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := et.Cases(60).Draw(t, "case")
		p, x := c.Energy.Problem(), et.Must(c.Energy.Encode(c.State))
		last := p.Value(x)
		watch := func(step problem.Step) (bool, error) {
			value := p.Value(step.X)
			if !(value <= last+1e-9*(1+math.Abs(last))) {
				t.Fatalf("the energy went from %v to %v", last, value)
			}
			last = value
			return true, nil
		}
		r, err := Run(p, x, Options{Options: search.Options{MaxIterations: 60, Monitor: problem.Monitor{OnStep: watch}}, Time: 10})
		if err != nil {
			t.Fatal(err)
		}
		move := floats.SubTo(vec.New(len(x)), r.X, x)
		allowed := slices.Clone(move)
		if p.Space().Project(allowed); floats.Distance(move, allowed, 2) > 1e-11*(vec.Norm(x)+vec.Norm(move)) {
			t.Fatalf("the mass changed by %g", floats.Distance(move, allowed, 2))
		}
	})
}

func TestLongFlowsComeToRestCheaply(t *testing.T) {
	for _, metric := range []energy.Metric{energy.L2, energy.Projected, energy.HMinus1} {
		p, x := mixture(grid.Neumann, metric, 128)
		r := et.Must(Run(p, x, Options{Time: 1e15}))
		if !r.Converged() || r.Time != 1e15 || r.Iterations > 1500 {
			t.Errorf("%s: %s at time %g after %d steps", metric, r.Status, r.Time, r.Iterations)
		}
	}
}

func TestHistoryIsThinnedEvenly(t *testing.T) {
	p, x := mixture(grid.Periodic, energy.L2, 2)
	const steps = 2*historyLimit + 1001
	r := et.Must(Run(p, x, Options{Time: steps, Dt: 1}))
	if n := len(r.History); n > historyLimit || n != len(r.Times) || r.Times[n-1] != steps || r.Iterations != steps {
		t.Fatalf("%d records for %d steps", n, r.Iterations)
	}
	for i, time := range r.Times[:len(r.Times)-1] {
		if time != float64(4*i) {
			t.Fatalf("record %d is at time %v", i, time)
		}
	}
}
