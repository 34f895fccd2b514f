package search_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/search"
)

func TestExplicitTolerances(t *testing.T) {
	forEach(t, allMethods(), func(t *testing.T, m method) {
		p, x := nucleus(paperGrid(), energy.Projected)
		tight := converges(t, m, p, x)
		for _, tol := range []float64{10, 1e-2, 1e-4, 1e-7, 1e-13} {
			r := et.Must(m.run(p, x, search.Options{Tol: tol}))
			hasStatus(t, r, search.Converged)
			hasCounts(t, r, tight.Index, tight.ZeroModes)
			if r.Tol != tol || r.Residual > tol || tol > tight.Tol && r.Iterations > tight.Iterations {
				t.Errorf("tol %g: residual %g, tol %g, %d cycles", tol, r.Residual, r.Tol, r.Iterations)
			}
		}
	})
}

func TestAnUnreachableToleranceStalls(t *testing.T) {
	forEach(t, climbers(), func(t *testing.T, m method) {
		p, x := nucleus(paperGrid(), energy.Projected)
		r := et.Must(m.run(p, x, search.Options{Tol: 1e-30}))
		hasStatus(t, r, search.Stalled)
		hasCounts(t, r, 1, 1)
		if !strings.Contains(r.Advice, "round-off") || r.Residual > 1e-11 {
			t.Errorf("residual %g: %s", r.Residual, r.Advice)
		}
	})
}

func TestMaxIterations(t *testing.T) {
	forEach(t, allMethods(), func(t *testing.T, m method) {
		p, x := nucleus(paperGrid(), energy.HMinus1)
		kept := slices.Clone(x)
		r := et.Must(m.run(p, x, search.Options{MaxIterations: 1}))
		hasStatus(t, r, search.MaxIterations)
		noFault(t, resultFault(p, x, r, m.index))
		if r.Iterations != 1 || !slices.Equal(x, kept) {
			t.Errorf("%d cycles; the start was kept: %v", r.Iterations, slices.Equal(x, kept))
		}
	})
}

func TestThePaperMethodsDoNotPassAMinimum(t *testing.T) {
	g := paperGrid()
	p, x := pose(et.Energy(g, et.GinzburgLandau(0.04), energy.Projected), g.Constant(0.6))
	for _, m := range []method{imf(0, 2), paperSplitting(10), gad(0, 0, nil)} {
		r := et.Must(m.run(p, x, search.Options{}))
		hasStatus(t, r, search.WrongIndex)
		hasCounts(t, r, 0, 0)
	}
	et.Near(t, "energy", converges(t, saddle(1), p, x).Energy, paperEnergy, 1e-12)
}

func TestAConvexEnergyHasNoSaddle(t *testing.T) {
	g := box(grid.Neumann, 1, 24)
	p, x := pose(et.Energy(g, func(u ...expr.Value) expr.Value {
		return et.Sum(et.Product(0.01, et.Grad2(u[0])), square(u[0]), et.Power(u[0], 4.0))
	}), g.Noise(0.5, 1))
	et.Near(t, "minimum", norm(converges(t, minimize(), p, x).X), 0, 1e-10)
	forEach(t, climbers(), func(t *testing.T, m method) {
		r := et.Must(m.run(p, x, search.Options{MaxIterations: 100}))
		if noFault(t, resultFault(p, x, r, 1)); r.Converged() {
			t.Errorf("converged with the eigenvalues %v", r.Eigenvalues)
		}
	})
}

func TestUnboundedEnergiesDiverge(t *testing.T) {
	checkDivergence(t, map[string]func(u expr.Value) expr.Value{
		"linear":    func(u expr.Value) expr.Value { return u },
		"quadratic": func(u expr.Value) expr.Value { return et.Product(-1.0, square(u)) },
		"cubic":     func(u expr.Value) expr.Value { return et.Product(-1.0, et.Power(u, 3.0)) },
		"quartic":   func(u expr.Value) expr.Value { return et.Product(-1.0, et.Well(u)) },
	})
}

func checkDivergence(t *testing.T, terms map[string]func(u expr.Value) expr.Value) {
	g := box(grid.Periodic, 1, 32)
	for name, term := range terms {
		t.Run(name, func(t *testing.T) {
			density := func(u ...expr.Value) expr.Value { return et.Sum(et.Product(1e-3, et.Grad2(u[0])), term(u[0])) }
			p, x := pose(et.Energy(g, density), g.Noise(0.1, 1).WithMean(1.5))
			r := et.Must(search.Minimize(p, x, search.Options{}))
			hasStatus(t, r, search.Diverged)
			if noFault(t, resultFault(p, x, r, 0)); r.Iterations > 200 {
				t.Errorf("%d cycles", r.Iterations)
			}
		})
	}
}

func TestAKinkStalls(t *testing.T) {
	p := surface(1, func(x ...expr.Value) expr.Value {
		return et.Sum(et.Call("abs", et.Minus(square(x[0]), 2.0)), square(x[0]), x[0])
	})
	r := et.Must(search.Minimize(p, []float64{-3}, search.Options{}))
	hasStatus(t, r, search.Stalled)
	et.Near(t, "position", r.X[0], -math.Sqrt2, 1e-6)
}

func TestLogarithmsKeepTheStateInTheirDomain(t *testing.T) {
	g := box(grid.Periodic, 1, 96)
	for _, chi := range []float64{2.5, 4, 6} {
		e := et.Energy(g, floryHuggins(0.1, chi), energy.Projected)
		p, x := pose(e, dip(g, 0.6, 0.5, 0.2, 0.5))
		if u := e.Decode(converges(t, minimize(), p, x).X)[0]; u.Min() <= 0 || u.Max() >= 1 || u.Max()-u.Min() < 0.5 {
			t.Errorf("chi %g: the minimum ranges from %g to %g", chi, u.Min(), u.Max())
		}
	}
	p, x := pose(et.Energy(g, floryHuggins(0.05, 3), energy.HMinus1), dip(g, 0.82, 0.4, 0.08, 0.5))
	want := converges(t, saddle(1), p, x)
	forEach(t, climbers(), func(t *testing.T, m method) {
		et.Near(t, "energy", converges(t, m, p, x).Energy, want.Energy, 1e-12)
	})
}

func TestDirectionChoosesTheSaddle(t *testing.T) {
	p := surface(2, func(x ...expr.Value) expr.Value { return et.Sum(et.Well(x[0]), et.Product(3.0, et.Well(x[1]))) })
	for _, start := range [][]float64{{1, 1}, {0.95, 0.97}} {
		et.Near(t, "distance", et.Distance(converges(t, saddle(1, []float64{-1, 0}), p, start).X, []float64{0, 1}), 0, 1e-9)
		et.Near(t, "distance", et.Distance(converges(t, saddle(1, []float64{0, -1}), p, start).X, []float64{1, 0}), 0, 1e-9)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	p, x := nucleus(paperGrid(), energy.Projected)
	mass, negative := append([]float64{1}, make([]float64, len(x)-1)...), -1.0
	for _, m := range append(allMethods(), method{"classify", 0, search.Classify}) {
		et.Refused(t, et.Failure(m.run(p, x[1:], search.Options{})), "99", "100")
		et.Refused(t, et.Failure(m.run(p, et.Poisoned(len(x)), search.Options{})), "not finite")
		et.Refused(t, et.Failure(m.run(p, x, search.Options{Tol: math.NaN()})), "tol")
		et.Refused(t, et.Failure(m.run(p, x, search.Options{MaxIterations: -1})), "max_iterations")
		outside := surface(1, func(x ...expr.Value) expr.Value { return et.Call("log", x[0]) })
		et.Refused(t, et.Failure(m.run(outside, []float64{-1}, search.Options{})), "domain")
	}
	for word, methods := range map[string][]method{
		"alpha":       {imf(0, 1), imf(math.NaN(), 2), imf(math.Inf(1), 0)},
		"dt":          {gad(0, -1, nil), splitting(search.Splitting{Dt: math.Inf(1)})},
		"gamma":       {gad(math.NaN(), 0, nil)},
		"inner_steps": {splitting(search.Splitting{Steps: -1})},
		"stabilizer":  {splitting(search.Splitting{Stabilizer: &negative})},
		"index":       {saddle(-1), saddle(100), saddle(1, x, x)},
		"direction":   {saddle(1, mass), saddle(2, x, x), saddle(1, x[1:]), gad(0, 0, mass), gad(0, 0, et.Poisoned(len(x)))},
	} {
		for _, m := range methods {
			et.Refused(t, et.Failure(m.run(p, x, search.Options{})), word)
		}
	}
}
