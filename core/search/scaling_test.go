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

func TestUnitsChangeNothing(t *testing.T) {
	units := []struct{ length, density, field float64 }{{1, 1, 1}, {1e-8, 4e6, 1}, {1e-9, 1e-21, 1}, {1e7, 1e15, 1}, {1e-6, 1e8, 1e27}, {1, 1, 1e-12}}
	forEach(t, allMethods(), func(t *testing.T, m method) {
		for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
			var want *search.Result
			for _, unit := range units {
				g := box(grid.Periodic, unit.length, 64)
				density := func(u ...expr.Value) expr.Value {
					return et.Product(unit.density, et.GinzburgLandau(0.04*unit.length)(et.Over(u[0], unit.field)))
				}
				p, x := pose(et.Energy(g, density, metric), dip(g, 0.6*unit.field, 0.6*unit.field, 0.12, 0.5))
				r := et.Must(m.run(p, x, search.Options{}))
				hasStatus(t, r, search.Converged)
				if want == nil {
					want = r
				}
				rate := unit.density / (unit.field * unit.field)
				if metric == energy.HMinus1 {
					rate /= unit.length * unit.length
				}
				what := fmt.Sprint(" in ", metric, unit)
				hasCounts(t, r, want.Index, want.ZeroModes)
				et.Near(t, "energy"+what, r.Energy/(unit.density*unit.length), want.Energy, 1e-12)
				et.Near(t, "eigenvalue"+what, r.Eigenvalues[0]/rate/want.Eigenvalues[0], 1, 1e-6)
				et.Near(t, "cycles"+what, float64(r.Iterations), float64(want.Iterations), 1+0.1*float64(want.Iterations))
			}
		}
	})
}

func TestUnitsChangeNothingFromAStateOfNoSize(t *testing.T) {
	for _, unit := range []float64{1, 1e-10, 1e10} {
		p := surface(2, func(x ...expr.Value) expr.Value {
			return et.Product(1e-20, et.Sum(et.Well(et.Over(x[0], unit)), square(et.Over(x[1], unit))))
		})
		et.Near(t, "minimum", math.Abs(converges(t, minimize(), p, []float64{0, 0}).X[0])/unit, 1, 1e-9)
		et.Near(t, "saddle", norm(converges(t, saddle(1), p, []float64{0.9 * unit, 0.2 * unit}).X)/unit, 0, 1e-9)
	}
}

func TestWorkDoesNotGrowWithTheGrid(t *testing.T) {
	forEach(t, []method{saddle(1), imf(0, 2), gad(0, 0, nil), minimize()}, func(t *testing.T, m method) {
		for _, boundary := range []grid.Boundary{grid.Periodic, grid.Neumann} {
			for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
				var coarse *search.Result
				for _, n := range []int{128, 1000, 8192} {
					g := box(boundary, 1, n)
					centre := map[grid.Boundary]float64{grid.Periodic: 0.5}[boundary]
					p, x := pose(et.Energy(g, et.GinzburgLandau(0.04), metric), dip(g, 0.6, 0.6, 0.12, centre))
					r := et.Must(m.run(p, x, search.Options{}))
					hasStatus(t, r, search.Converged)
					if coarse == nil {
						coarse = r
					}
					et.Near(t, "energy", r.Energy, coarse.Energy, 1e-11)
					if 4*r.Iterations > 5*coarse.Iterations+4 || 2*r.Work.Hessians > 3*coarse.Work.Hessians {
						t.Errorf("%s, %s, n = %d: %d cycles and %d products, against %d and %d", boundary, metric, n,
							r.Iterations, r.Work.Hessians, coarse.Iterations, coarse.Work.Hessians)
					}
				}
			}
		}
	})
}

func TestFourthOrderStopsAtTheFloorAndNoSooner(t *testing.T) {
	var coarse *search.Result
	for _, n := range []int{64, 1024, 16384} {
		g := box(grid.Periodic, 4*math.Pi, n)
		p, x := pose(et.Energy(g, landauBrazovskii(-0.15, 0.25), energy.Projected), sample(g, func(x []float64) float64 { return math.Cos(x[0]) }))
		r := et.Must(search.Minimize(p, x, search.Options{}))
		hasStatus(t, r, search.Converged)
		hasCounts(t, r, 0, 1)
		if coarse == nil {
			coarse = r
		}
		et.Near(t, "energy", r.Energy, coarse.Energy, 1e-12)
		et.Near(t, "eigenvalue", r.Eigenvalues[0], coarse.Eigenvalues[0], 1e-7)

		handed := make([]float64, n)
		p.Rounded(handed, r.X)
		hasStatus(t, et.Must(search.Classify(p, handed, search.Options{})), search.Converged)
		// On the finest grid this error leaves a residual far below that of rounding.
		hasStatus(t, et.Must(search.Classify(p, et.Moved(handed, 1e-6, r.Modes[0]), search.Options{})), search.Stalled)
	}
}

func TestAllocationsDoNotGrowWithInnerSteps(t *testing.T) {
	p, x := nucleus(paperGrid(), energy.Projected)
	allocations := func(steps int) float64 {
		return testing.AllocsPerRun(2, func() { et.Must(paperSplitting(steps).run(p, x, search.Options{MaxIterations: 1})) })
	}
	if few, many := allocations(100), allocations(5000); many > few+20 {
		t.Errorf("%v allocations for 100 steps, but %v for 5000", few, many)
	}
}

func TestEachFieldMayHaveItsOwnUnit(t *testing.T) { checkFieldUnits(t, 1, 1e3, 1e6, 1e-3, 1e12, 1e-12) }

// checkFieldUnits measures the first of two coupled fields in each unit.
func checkFieldUnits(t *testing.T, units ...float64) {
	g := box(grid.Periodic, 1, 64)
	forEach(t, []method{saddle(1), minimize()}, func(t *testing.T, m method) {
		var want *search.Result
		for _, unit := range units {
			p, x := pose(et.Energy(g, func(f ...expr.Value) expr.Value {
				u, v := et.Over(f[0], unit), f[1]
				return et.Sum(et.GinzburgLandau(0.04)(u), et.Product(1e-3, et.Grad2(v)),
					square(et.Sum(v, -0.5, et.Product(-0.1, u))), et.Product(0.01, et.Power(v, 4.0)))
			}, energy.Projected, energy.L2), dip(g, 0.6*unit, (1.6-float64(m.index))*unit, 0.12, 0.5), g.Constant(0.4))
			r, err := m.run(p, x, search.Options{MaxIterations: 60})
			if unit < 1e-7 {
				// The softer field's curvature is below the round-off of the stiffer one's.
				et.Refused(t, err, "rescale")
				continue
			}
			noFault(t, err)
			if want == nil {
				want = r
			}
			if !r.Converged() || r.ZeroModes != 1 || math.Abs(r.Energy-want.Energy) > 1e-11 {
				t.Errorf("unit %g: %s with %d zero modes at the energy %.12g, not %.12g", unit, r.Status, r.ZeroModes, r.Energy, want.Energy)
			}
		}
	})
}
