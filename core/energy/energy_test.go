package energy_test

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/projection"
)

func TestVariationsOfGinzburgLandauWithWalls(t *testing.T) {
	for _, g := range []*grid.Grid{torus(grid.FD2), walled(grid.FD2), walled(grid.Spectral), Box(grid.Neumann, grid.Spectral, 7, 3)} {
		e, u, v := Energy(g, GinzburgLandau(0.5)), g.Noise(1, 1), g.Noise(1, 2).AsDirection()
		want := field(Sum(Product(-0.25, Lap(u)), Minus(Power(u, 3.0), u)))[0]
		Near(t, "gradient", Distance(Must(e.Gradient(field(u)))[0].Values(), want.Values()), 0, 1e-12)
		want = field(Sum(Product(-0.25, Lap(v)), Product(Minus(Product(3.0, u, u), 1.0), v)))[0]
		Near(t, "Hessian", Distance(Must(e.Hessian(field(u), field(v)))[0].Values(), want.Values()), 0, 1e-12)
	}
}

func TestWallValuesFollowFromSubstitution(t *testing.T) {
	for _, scheme := range []grid.Scheme{grid.Spectral, grid.FD2} {
		g := walled(scheme)
		u, target := g.Noise(1, 1).WithMean(2), g.Noise(1, 2)
		of := func(f func(u value) value) float64 { return Must(Energy(g, single(f)).Value(field(u))) }
		want := u.Grad2().Integral()
		Near(t, "grad2(u - mean u)", of(func(u value) value { return Grad2(Must(projection.Mass(u))) }), want, 1e-12*want)
		Near(t, "grad2(u / mean u)", of(func(u value) value { return Grad2(Over(u, Must(expr.Mean(u)))) }), want/4, 1e-12*want)
		want = field(Minus(u, target))[0].AsDirection().Grad2().Integral()
		Near(t, "grad2(u - target)", of(func(u value) value { return Grad2(Minus(u, target)) }), want, 1e-12*want)
	}
	// exp(u) runs from 1 to e between the walls, and ∫ (d/dx eˣ)² = (e² - 1)/2.
	g := Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: 200, Length: 1, Boundary: grid.Dirichlet, High: 1}}}))
	e := Energy(g, single(func(u value) value { return Grad2(Call("exp", u)) }))
	Near(t, "grad2(exp(u))", Must(e.Value(g.Coords())), (math.E*math.E-1)/2, 1e-6)
}

func TestBranchNotTakenDoesNotLeak(t *testing.T) {
	g := torus(grid.FD2)
	positive := func(u value) value { return Call("gt", u, 0.0) }
	for name, f := range map[string]func(u value) value{
		"entropy":  func(u value) value { return Call("where", positive(u), Product(u, Call("log", u)), Power(u, 2.0)) },
		"else":     func(u value) value { return Call("where", Call("le", u, 0.0), 0.0, Power(u, 2.5)) },
		"squared":  func(u value) value { return Power(Call("where", positive(u), Call("sqrt", u), Lap(u)), 2.0) },
		"root":     func(u value) value { return Call("sqrt", Call("max", u, 0.0)) },
		"power":    func(u value) value { return Power(Call("max", u, 0.0), 1.5) },
		"floor":    func(u value) value { return Call("max", Call("log", Call("max", u, 0.0)), -3.0) },
		"gradient": func(u value) value { return Grad2(Call("where", positive(u), Power(u, 2.5), 0.0)) },
		"mask": func(u value) value {
			x := Minus(g.Coords()[0], 5.0)
			return Call("where", positive(x), Product(Call("log", x), Power(u, 3.0)), u)
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := Energy(g, single(f))
			x := Must(e.Encode(field(g.Noise(1, 3))))
			if err := e.Check(x); err != nil {
				t.Fatal(err)
			}
			CheckDerivatives(t, e.Problem(), x)
		})
	}
}

func TestHessianAtTheKinkOfASmoothComposite(t *testing.T) {
	g := torus(grid.Spectral)
	v := g.Noise(1, 1)
	e := Energy(g, single(func(u value) value {
		return Sum(Power(Call("abs", u), 2.0), Power(Grad2(u), 1.5), Power(Call("abs", u), 2.5))
	}))
	product := Must(e.Hessian(field(g.Constant(0)), field(v)))[0]
	Near(t, "Hv - 2v", Distance(product.Values(), field(Product(2.0, v))[0].Values()), 0, 1e-13)
}

// Multiplied out, the squares would leave an error of 1e-10, fifty times the energy.
func TestSmallDifferencesOfLargeValuesSurvive(t *testing.T) {
	g := Box(grid.Periodic, grid.Spectral, 4096, 4)
	e := Energy(g, single(func(u value) value {
		return Sum(Power(Minus(u, 1000.0), 2.0), Power(Minus(Must(expr.Integral(u)), 1000.0), 2.0), Grad2(u))
	}))
	Near(t, "energy", Must(e.Value(field(g.Constant(1000+0x1p-20)))), 0x1p-39, 1e-4*0x1p-39)
}

func TestAxesAreThoseThatNoFixedFieldPins(t *testing.T) {
	g := Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: 6, Length: 1}, {N: 5, Length: 2}, {N: 1, Length: 1}}}))
	wave := Call("cos", Product(2*math.Pi, g.Coords()[0]))
	for strength, want := range map[float64][]problem.Axis{
		0: {{Index: 0, Period: 1, Cell: 1.0 / 6}, {Index: 1, Period: 2, Cell: 0.4}},
		1: {{Index: 1, Period: 2, Cell: 0.4}},
	} {
		e := Energy(g, single(func(u value) value { return Sum(Well(u), Product(strength, Grad2(Minus(u, Lap(wave))))) }))
		if got := e.Space().Axes; !slices.Equal(got, want) {
			t.Errorf("axes %v, want %v", got, want)
		}
	}
	if axes := Energy(walled(grid.Spectral), GinzburgLandau(1)).Space().Axes; len(axes) != 1 || axes[0].Index != 1 {
		t.Errorf("axes %v between walls, want y alone", axes)
	}
}

func TestTranslationIsTheSpectralDerivativeInEitherScheme(t *testing.T) {
	u := torus(grid.Spectral).Noise(1, 1)
	e := Energy(torus(grid.FD2), GinzburgLandau(1))
	x := Must(e.Encode(field(Must(u.Resample(e.Grid())))))
	for axis := range 2 {
		slope := Poisoned(len(x))
		e.Problem().Translation(slope, x, axis)
		Near(t, "slope", Distance(e.Decode(slope)[0].Values(), Must(u.Derivative(axis)).Values()), 0, 1e-13)
	}
}

func TestMobilityOfMixedMetrics(t *testing.T) {
	g := torus(grid.FD2)
	free := Energy(g, func(u ...value) value { return Product(u[0], u[1], u[2]) }, energy.L2, energy.L2, energy.L2)
	e := Must(free.WithMetrics([]energy.Metric{energy.L2, energy.HMinus1, energy.Projected}))
	Refused(t, Failure(free.WithMetrics(make([]energy.Metric, 2))), "3 fields")
	if !slices.Equal(e.Space().Frozen, []int{g.Size(), 2 * g.Size()}) || slices.Min(e.Space().Mobility) <= 0 {
		t.Errorf("frozen %v, least mobility %v", e.Space().Frozen, slices.Min(e.Space().Mobility))
	}
	u := g.Noise(1, 1)
	v := Must(e.EncodeDirection([]*grid.Field{u, u, u}))
	vec.Mul(v, v, e.Space().Mobility)
	for i, want := range []value{u, Product(-1.0, Lap(u)), u} {
		Near(t, "Mu", Distance(e.Decode(v)[i].Values(), field(want)[0].Values()), 0, 1e-13)
	}
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	defer problem.SetThreads(0)
	g := Box(grid.Neumann, grid.Spectral, 48, 40, 50)
	e := Energy(g, single(func(u value) value {
		return Sum(Product(Call("exp", Product(3.0, u)), Grad2(u)), Power(Must(expr.Integral(Well(u))), 2.0))
	}))
	x := Must(e.Encode(field(g.Noise(1, 1))))
	var results [2][]float64
	for i, threads := range []int{1, 3} {
		problem.SetThreads(threads)
		p := e.Problem()
		c := p.Linearize(x)
		results[i] = slices.Concat([]float64{p.Value(x), c.Spread}, Gradient(p, x), Hessian(p, x), Precondition(p, x, c.Scale()-c.Lowest))
	}
	if !slices.Equal(results[0], results[1]) {
		t.Error("one and three threads differ")
	}
	density := field(Sum(Product(Call("exp", Product(3.0, g.Noise(1, 1))), g.Noise(1, 1).Grad2())))[0]
	want := density.Integral() + math.Pow(field(Well(g.Noise(1, 1)))[0].Integral(), 2)
	Near(t, "energy", results[0][0], want, 1e-13*want)
}

func TestOneEnergyServesManyGoroutines(t *testing.T) {
	g := walled(grid.Spectral)
	e, u := Energy(g, GinzburgLandau(1)), field(g.Noise(1, 1))
	want := Must(e.Hessian(u, u))[0].Values()
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 20 {
				if !slices.Equal(Must(e.Hessian(u, u))[0].Values(), want) {
					t.Error("the product changed")
				}
			}
		})
	}
	group.Wait()
}

func TestAWorkspaceHoldsFewArrays(t *testing.T) {
	g := Box(grid.Periodic, grid.Spectral, 64, 64, 64)
	x, out := Direction(g.Size(), 1), make([]float64, g.Size())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	p := Energy(g, GinzburgLandau(0.1), energy.Projected).Problem()
	p.Value(x)
	p.ValueGradient(out, x)
	p.Linearize(x)
	p.Hessian(out, x)
	p.Precondition(out, x, 2)
	runtime.ReadMemStats(&after)
	if arrays := float64(after.TotalAlloc-before.TotalAlloc) / float64(8*g.Size()); arrays > 5.5 {
		t.Errorf("the energy and its workspace took %.1f arrays", arrays)
	}
}
