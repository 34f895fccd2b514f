package flow

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/potential"
	"saddlelab/core/problem"
)

// timeAverage returns the mean of an observable over a flow, less its first tenth.
func timeAverage(p problem.Problem, x []float64, options Options, observe func(problem.Step) float64) float64 {
	var sum, span, last float64
	options.Monitor.OnStep = func(step problem.Step) (bool, error) {
		if step.Done > 0.1 {
			sum, span = sum+observe(step)*(step.Time-last), span+step.Time-last
		}
		last = step.Time
		return true, nil
	}
	et.Must(Run(p, x, options))
	return sum / span
}

func TestEquipartition(t *testing.T) {
	const temperature = 0.003
	for _, c := range []struct {
		boundary grid.Boundary
		metric   energy.Metric
		time     float64
	}{
		{grid.Periodic, energy.L2, 3000}, {grid.Neumann, energy.Projected, 3000},
		{grid.Dirichlet, energy.Projected, 3000}, {grid.Periodic, energy.HMinus1, 30},
	} {
		g := et.Box(c.boundary, grid.Spectral, 8)
		// The coefficient that varies in space is not part of the diagonal.
		e := et.Energy(g, func(u ...expr.Value) expr.Value {
			return et.Sum(et.Product(0.005, et.Grad2(u[0])), et.Product(et.Sum(0.2, g.Coords()[0]), u[0], u[0]))
		}, c.metric)
		mean := timeAverage(e.Problem(), make([]float64, g.Size()), Options{Time: c.time, Temperature: temperature},
			func(step problem.Step) float64 { return step.Energy })
		if ratio := mean / (float64(e.Space().Free()) * temperature / 2); math.Abs(ratio-1) > 0.03 {
			t.Errorf("%s, %s: %.3f times T/2 for each mode", c.boundary, c.metric, ratio)
		}
	}
}

// On a diagonal Hessian the step is exact, however long: so is the covariance, with a conserved mean too.
func TestLongStepsKeepTheGibbsCovariance(t *testing.T) {
	g := et.Box(grid.Dirichlet, grid.Spectral, 5)
	e := et.Energy(g, func(u ...expr.Value) expr.Value { return et.Grad2(u[0]) }, energy.Projected)
	p, x := e.Problem(), make([]float64, 5)
	diagonal, conserved := p.Linearize(x).Diagonal, mat.NewVecDense(5, e.Space().Conserved[0])
	response := mat.NewVecDense(5, nil)
	response.DivElemVec(conserved, mat.NewVecDense(5, diagonal))
	want := 1/diagonal[0] - math.Pow(response.AtVec(0), 2)/mat.Dot(conserved, response)
	got := timeAverage(p, x, Options{Time: 300, Dt: 0.01, Temperature: 1}, func(step problem.Step) float64 {
		if mass := e.Mean(step.X, 0); math.Abs(mass) > 1e-13 {
			t.Fatalf("mass %g", mass)
		}
		return step.X[0] * step.X[0]
	})
	if math.Abs(got/want-1) > 0.03 {
		t.Errorf("variance %g, want %g", got, want)
	}
}

func TestGibbsMeansOfPotentials(t *testing.T) {
	for name, c := range map[string]struct {
		value       et.Density
		temperature float64
		observe     func(x float64) float64
		want        float64
	}{
		// The virial theorem: <x V'> = T.
		"double well": {func(x ...expr.Value) expr.Value { return et.Well(x[0]) }, 0.3, func(x float64) float64 { return x*x*x*x - x*x }, 0.3},
		// A gamma distribution of shape 3, whose steps often leave the domain.
		"logarithm": {func(x ...expr.Value) expr.Value { return et.Minus(x[0], et.Call("log", x[0])) }, 0.5, func(x float64) float64 { return x }, 1.5},
	} {
		p := et.Must(potential.New(1, c.value.Traced)).Problem()
		got := timeAverage(p, []float64{1}, Options{Time: 20000, Every: 0.5, Temperature: c.temperature},
			func(step problem.Step) float64 { return c.observe(step.X[0]) })
		if math.Abs(got/c.want-1) > 0.05 {
			t.Errorf("%s: mean %.4f, want %v", name, got, c.want)
		}
	}
}
