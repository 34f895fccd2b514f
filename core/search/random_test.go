package search_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestSpectraOfRandomEnergies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := et.Cases(48).Draw(t, "case")
		count := rapid.SampledFrom([]int{0, 1, 3, 8, 1000}).Draw(t, "count")
		p, x := pose(c.Energy, c.State...)
		noFault(t, spectrumFault(p, et.Must(search.Classify(p, x, search.Options{Count: count})), count))
	})
}

func TestSearchesOnRandomEnergies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := et.Cases(32).Draw(t, "case")
		p, x := pose(c.Energy, c.State...)
		m := anyMethod(rapid.IntRange(0, 5).Draw(t, "method"))
		if m.index > p.Space().Free() {
			return
		}
		noFault(t, resultFault(p, x, et.Must(m.run(p, x, search.Options{MaxIterations: 60})), m.index))
	})
}

func TestSearchesOnRandomPotentials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim := rapid.SampledFrom([]int{2, 3, 5, 24}).Draw(t, "dim")
		formula := et.Formulas(dim).Draw(t, "formula")
		p := surface(dim, func(x ...expr.Value) expr.Value {
			sum := et.Product(0.3, formula.On(x...))
			for i := range x {
				sum = et.Sum(sum, et.Well(x[i]), et.Product(0.1, x[i], x[(i+1)%dim]))
			}
			return sum
		})
		x := et.Moved(make([]float64, dim), 0.7*math.Sqrt(float64(dim)), et.Direction(dim, rapid.Uint64Range(0, 99).Draw(t, "seed")))
		m := anyMethod(rapid.IntRange(0, 5).Draw(t, "method"))
		noFault(t, resultFault(p, x, et.Must(m.run(p, x, search.Options{MaxIterations: 100})), m.index))
	})
}

func anyMethod(i int) method { return append(allMethods(), saddle(2))[i] }

func oneOf[T any](source *rand.Rand, choices ...T) T { return choices[source.IntN(len(choices))] }

// physicalCase draws a model, a grid and a start such as a user might try.
func physicalCase(seed uint64) (p problem.Problem, x []float64, text string) {
	source := rand.New(rand.NewPCG(seed, 0))
	between := func(low, high float64) float64 { return math.Round(1e3*(low+(high-low)*source.Float64())) / 1e3 }
	sizes := oneOf(source, []int{24}, []int{37}, []int{64}, []int{90}, []int{10, 10}, []int{12, 9}, []int{5, 5, 4})
	boundary := oneOf(source, grid.Periodic, grid.Periodic, grid.Neumann, grid.Dirichlet)
	metric := oneOf(source, energy.L2, energy.Projected, energy.HMinus1)
	if boundary == grid.Dirichlet && metric == energy.HMinus1 {
		metric = energy.Projected
	}
	g := et.Box(boundary, oneOf(source, grid.Spectral, grid.FD2), sizes...)
	kappa, mean, height := between(0.02, 0.06)*float64(len(sizes)), between(0, 0.75), 1.0
	density, model := et.GinzburgLandau(kappa), oneOf(source, "Ginzburg-Landau", "Ginzburg-Landau", "Flory-Huggins", "Landau-Brazovskii")
	switch {
	case model == "Flory-Huggins" && boundary != grid.Dirichlet:
		density, mean, height = floryHuggins(2*kappa, 2.6), 0.5+0.35*mean, 0.18
	case model == "Landau-Brazovskii":
		g = box(boundary, between(0.4, 1)*float64(min(sizes[0], 30)), sizes...)
		density, mean = landauBrazovskii(-0.15, 0.25), mean/3
	}
	depth, width, centre := height*between(0.1, 1.5), between(0.05, 0.25), oneOf(source, 0.5, between(0.2, 0.8))
	start := dip(g, mean, depth, width, centre)
	if source.IntN(4) == 0 {
		start, width = g.Noise(depth/3, seed).WithMean(mean), 0
	}
	p, x = pose(et.Energy(g, density, metric), start)
	return p, x, fmt.Sprintf("seed %d: %s, kappa %g, %s on %v; mean %g, depth %g, width %g, centre %g",
		seed, model, kappa, metric, g, mean, depth, width, centre)
}

func TestSearchesOnPhysicalModels(t *testing.T) {
	for seed := range uint64(60) {
		p, x, text := physicalCase(seed)
		for _, m := range []method{minimize(), saddle(1), imf(0, 2)} {
			r := et.Must(m.run(p, x, search.Options{MaxIterations: 150}))
			if err := resultFault(p, x, r, m.index); err != nil {
				t.Errorf("%s, %s: %v", m.name, text, err)
			}
			if m.index == 0 && !r.Converged() {
				t.Errorf("no minimum for %s: %s", text, r.Advice)
			}
		}
	}
}

func TestClosePairsOfEigenvalues(t *testing.T) {
	checkPhysicalCases(t, minimize(), 1180)
	checkPhysicalCases(t, imf(0, 2), 36)
	checkPhysicalCases(t, saddle(1), 613, 2034)
}

func TestInterfacesThatBarelyAttract(t *testing.T) {
	checkPhysicalCases(t, saddle(1), 121, 396, 477, 642, 861, 2832)
}

func TestMassIsKeptOnALongWalk(t *testing.T) { checkPhysicalCases(t, saddle(1), 435) }

func checkPhysicalCases(t *testing.T, m method, seeds ...uint64) {
	for _, seed := range seeds {
		p, x, text := physicalCase(seed)
		if err := resultFault(p, x, et.Must(m.run(p, x, search.Options{MaxIterations: 300})), m.index); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestCountingEndsWhereOneModeIsFarSofterThanTheRest(t *testing.T) {
	c := et.Cases(48).Example(140)
	p, x := pose(c.Energy, c.State...)
	noFault(t, resultFault(p, x, et.Must(search.Minimize(p, x, search.Options{MaxIterations: 80})), 0))
}

func TestClassifyAgreesBesideAWeaklyPinnedMode(t *testing.T) {
	checkPhysicalCases(t, saddle(1), 2596, 2879, 2989)
}
