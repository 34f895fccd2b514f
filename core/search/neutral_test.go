package search_test

import (
	"fmt"
	"math"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/search"
)

func TestNucleiPinnedByACoarseGrid(t *testing.T) {
	for _, scheme := range []grid.Scheme{grid.Spectral, grid.FD2} {
		for _, n := range []int{12, 16, 20, 25, 32, 40, 48, 64} {
			for _, offset := range []float64{0, 0.3, 0.5} {
				t.Run(fmt.Sprint(scheme, n, "+", offset), func(t *testing.T) {
					g := et.Box(grid.Periodic, scheme, n)
					p, x := pose(et.Energy(g, et.GinzburgLandau(0.04), energy.Projected), dip(g, 0.65, 0.8, 0.1, 0.5+offset/float64(n)))
					if r := converges(t, saddle(1), p, x); r.Iterations > 60 {
						t.Errorf("%d cycles", r.Iterations)
					}
				})
			}
		}
	}
}

func TestNucleiFarFromWalls(t *testing.T) {
	forEach(t, climbers(), func(t *testing.T, m method) {
		for _, centre := range []float64{0.5, 0.45} {
			var energies []float64
			for _, boundary := range []grid.Boundary{grid.Periodic, grid.Neumann} {
				g := box(boundary, 1, 200)
				p, x := pose(et.Energy(g, tilted(0.02, 0.3)), dip(g, 0.73, 0.8, 0.04, centre))
				r := converges(t, m, p, x)
				hasCounts(t, r, 1, 1)
				energies = append(energies, r.Energy)
			}
			et.Near(t, "energy between walls", energies[1], energies[0], 1e-11)
		}
	})
}

func TestPhaseRotationIsNeutral(t *testing.T) {
	g := box(grid.Periodic, 1, 48)
	e := et.Energy(g, superfluid(0.05), energy.L2, energy.L2)
	p, x := pose(e, g.Noise(0.1, 1).WithMean(0.5), g.Noise(0.1, 2).WithMean(0.3))
	uniform := converges(t, minimize(), p, x)
	hasCounts(t, uniform, 0, 1)
	et.Near(t, "energy", uniform.Energy, 0, 1e-15)

	// For a winding state, turning the phase and translating are one and the same zero mode.
	p, x = pose(e, sample(g, func(x []float64) float64 { return math.Cos(2 * math.Pi * x[0]) }),
		sample(g, func(x []float64) float64 { return math.Sin(2 * math.Pi * x[0]) }))
	winding := converges(t, minimize(), p, x)
	hasCounts(t, winding, 0, 1)
	const density = 1 - 0.05*0.05*4*math.Pi*math.Pi
	et.Near(t, "energy", winding.Energy, (1-density*density)/4, 1e-13)

	// For the phase slip that unwinds it, they are two.
	hasCounts(t, converges(t, saddle(1), p, winding.X), 1, 2)
}

func TestMexicanHat(t *testing.T) {
	p := surface(3, func(x ...expr.Value) expr.Value { return et.Sum(hat(x[0], x[1]), et.Product(0.5, et.Well(x[2]))) })
	for _, start := range [][]float64{{0, 0, 0}, {0.3, 0.2, 0.9}, {2, -1, 0.1}} {
		hasCounts(t, converges(t, minimize(), p, start), 0, 1)
		ring := converges(t, saddle(1), p, start)
		hasCounts(t, ring, 1, 1)
		et.Near(t, "energy", ring.Energy, 0.125, 1e-14)
	}
	// The flat hat has no saddle, although inside its brim the zero mode curves downwards.
	flat := surface(2, func(x ...expr.Value) expr.Value { return hat(x[0], x[1]) })
	forEach(t, climbers(), func(t *testing.T, m method) {
		for _, tol := range []float64{0, 1e-2} {
			if r := et.Must(m.run(flat, []float64{0.9, 0.1}, search.Options{Tol: tol, MaxIterations: 300})); r.Converged() {
				t.Errorf("with tol %g, converged at %v", tol, r.X)
			}
		}
	})
}

func TestMinimizeLeavesFlatTops(t *testing.T) {
	p := surface(2, func(x ...expr.Value) expr.Value {
		return et.Sum(et.Minus(et.Over(et.Power(x[0], 6.0), 6.0), et.Over(et.Power(x[0], 4.0), 4.0)), square(x[1]))
	})
	et.Near(t, "energy", converges(t, minimize(), p, []float64{0, 0}).Energy, -1.0/12, 1e-14)
}
