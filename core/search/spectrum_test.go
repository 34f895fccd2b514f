package search_test

import (
	"math"
	"slices"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/search"
)

func TestUniformStateHasTheSpectrumOfLinearTheory(t *testing.T) {
	const kappa, mean, count = 0.05, 0.2, 70
	g := box(grid.Periodic, 1, 32, 32)
	for _, metric := range []energy.Metric{energy.L2, energy.Projected, energy.HMinus1} {
		var want []float64
		for i := range 32 * 32 {
			k2 := 4 * math.Pi * math.Pi * (math.Pow(float64(i/32-16), 2) + math.Pow(float64(i%32-16), 2))
			value := kappa*kappa*k2 + 3*mean*mean - 1
			if metric == energy.HMinus1 {
				value *= k2
			}
			if k2 > 0 || metric == energy.L2 {
				want = append(want, value)
			}
		}
		slices.Sort(want)
		// The faint disorder splits no eigenvalue visibly, but makes the iterative solver find every copy.
		for _, noise := range []float64{0, 1e-5} {
			p, x := pose(et.Energy(g, func(u ...expr.Value) expr.Value {
				return et.Sum(et.GinzburgLandau(kappa)(u...), et.Product(g.Noise(noise, 1), square(et.Minus(u[0], mean))))
			}, metric), g.Constant(mean))
			r := et.Must(search.Classify(p, x, search.Options{Count: count}))
			hasCounts(t, r, countBelow(want, 0), 0)
			for i, value := range want[:count] {
				et.Near(t, "eigenvalue", r.Eigenvalues[i], value, 1e-4*math.Abs(value))
			}
		}
	}
}

func TestSymmetryHidesNoMode(t *testing.T) { checkSymmetricStarts(t, minimize(), saddle(1), saddle(2)) }

func checkSymmetricStarts(t *testing.T, methods ...method) {
	g := box(grid.Periodic, 1, 14, 14)
	starts := []*grid.Field{
		sample(g, func(x []float64) float64 { return 0.3 * math.Cos(2*math.Pi*x[0]) }),
		sample(g, func(x []float64) float64 { return 0.3 * (math.Cos(2*math.Pi*x[0]) + math.Cos(2*math.Pi*x[1])) }),
		sample(g, func(x []float64) float64 { return 0.3 * math.Cos(2*math.Pi*x[0]) * math.Cos(2*math.Pi*x[1]) }),
		g.Constant(0),
	}
	forEach(t, methods, func(t *testing.T, m method) {
		for _, start := range starts {
			p, x := pose(et.Energy(g, et.GinzburgLandau(math.Sqrt(0.02))), start)
			converges(t, m, p, x)
		}
	})
}

func TestTwoNucleiHaveTwoUnstableModes(t *testing.T) {
	g := box(grid.Periodic, 1, 160)
	pair := sample(g, func(x []float64) float64 { return 0.79 - 0.8*math.Exp(-math.Pow((math.Mod(x[0], 0.5)-0.25)/0.03, 2)) })
	p, x := pose(et.Energy(g, tilted(0.015, 0.3)), pair)
	both := converges(t, saddle(2), p, x)
	one := converges(t, saddle(1), p, x)
	background := converges(t, minimize(), p, et.Must(et.Energy(g, tilted(0.015, 0.3)).Encode([]*grid.Field{g.Constant(0.79)})))
	et.Near(t, "ratio of the barriers", (both.Energy-background.Energy)/(one.Energy-background.Energy), 2, 1e-6)
	et.Near(t, "splitting of the unstable pair", both.Eigenvalues[0], both.Eigenvalues[1], 1e-5)
}

func TestEveryIndexOfASeparablePotential(t *testing.T) {
	const dim = 6
	p := surface(dim, func(x ...expr.Value) expr.Value {
		sum := et.Well(x[0])
		for i := 1; i < dim; i++ {
			sum = et.Sum(sum, et.Product(1+0.1*float64(i), et.Well(x[i])))
		}
		return sum
	})
	for index := 1; index <= dim; index++ {
		for _, start := range []float64{0, 0.4, 1} {
			tops := 0
			for _, x := range converges(t, saddle(index), p, slices.Repeat([]float64{start}, dim)).X {
				if math.Abs(x) < 1e-9 {
					tops++
				}
			}
			et.Near(t, "coordinates at the top of their wells", float64(tops), float64(index), 0)
		}
	}
}

func TestTinyGrids(t *testing.T) {
	forEach(t, allMethods(), func(t *testing.T, m method) {
		for _, boundary := range []grid.Boundary{grid.Periodic, grid.Neumann, grid.Dirichlet} {
			for _, metric := range []energy.Metric{energy.L2, energy.Projected, energy.HMinus1} {
				if boundary == grid.Dirichlet && metric == energy.HMinus1 {
					continue
				}
				for _, sizes := range [][]int{{1}, {2}, {3}, {1, 2}, {1, 1, 1}, {2, 2}} {
					g := box(boundary, 1, sizes...)
					p, x := pose(et.Energy(g, et.GinzburgLandau(0.1), metric), g.Noise(0.3, 1).WithMean(0.1))
					noFault(t, spectrumFault(p, et.Must(search.Classify(p, x, search.Options{Count: 5})), 5))
					r, err := m.run(p, x, search.Options{MaxIterations: 200})
					if m.index > p.Space().Free() {
						et.Refused(t, err, "metric allows")
						continue
					}
					noFault(t, err)
					noFault(t, resultFault(p, x, r, m.index))
					if m.index == 0 || p.Space().Free() == 1 {
						hasStatus(t, r, search.Converged)
					}
				}
			}
		}
	})
}

func TestMassIsKeptBetweenDirichletWalls(t *testing.T) {
	g := et.Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: 64, Length: 1, Boundary: grid.Dirichlet, Low: 0.68, High: 0.68}}}))
	e := et.Energy(g, et.GinzburgLandau(0.04), energy.Projected)
	forEach(t, allMethods(), func(t *testing.T, m method) {
		p, x := pose(e, dip(g, 0.6, 0.6, 0.1, 0.5))
		r := et.Must(m.run(p, x, search.Options{MaxIterations: 20}))
		noFault(t, resultFault(p, x, r, m.index))
		et.Near(t, "mass", e.Decode(r.X)[0].Mean(), 0.6, 1e-14)
	})
	p, x := pose(e, dip(g, 0.6, 0.6, 0.1, 0.5))
	converges(t, minimize(), p, converges(t, saddle(1), p, x).X)
}

func TestCountingStopsAtMaxIndexAndSaysSo(t *testing.T) {
	g := box(grid.Periodic, 1, 40, 40)
	weight := g.Noise(0.1, 1).WithMean(-1)
	p, x := pose(et.Energy(g, func(u ...expr.Value) expr.Value {
		return et.Sum(et.Product(1e-3, et.Grad2(u[0])), et.Product(weight, square(u[0])), et.Power(u[0], 4.0))
	}), g.Constant(0))
	r := et.Must(search.Classify(p, x, search.Options{MaxIndex: 3}))
	if r.Converged() || r.Complete || r.Index <= 3 {
		t.Errorf("%s with index %d, complete: %v", r.Status, r.Index, r.Complete)
	}
}
