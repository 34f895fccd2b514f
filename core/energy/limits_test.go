package energy_test

import (
	"errors"
	"math"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
)

func build(g *grid.Grid, density func(u *expr.Node) (value, error), metrics ...energy.Metric) error {
	return Failure(energy.New(energy.Spec{
		Grid: g, Metrics: metrics, Density: func(u []*expr.Node) (value, error) { return density(u[0]) },
	}))
}

func TestBadDensitiesAreRefused(t *testing.T) {
	g := torus(grid.Spectral)
	well := func(u *expr.Node) (value, error) { return Well(u), nil }
	Refused(t, build(g, func(u *expr.Node) (value, error) { return expr.Derivative(u, 2) }), "dz", "2D")
	Refused(t, build(g, func(*expr.Node) (value, error) { return nil, nil }), "return")
	Refused(t, build(g, func(*expr.Node) (value, error) { return 1.0, nil }), "depends on its unknowns")
	Refused(t, build(g, func(u *expr.Node) (value, error) { return expr.Apply(expr.Div, u, 0.0) }), "zero")
	Refused(t, build(g, func(u *expr.Node) (value, error) { return Sum(Well(u), Product(math.NaN(), Grad2(u))), nil }), "not finite")
	Refused(t, build(g, func(u *expr.Node) (value, error) { return Product(Call("log", g.Coords()[1]), Lap(u)), nil }),
		"fixed field", "(1, 1)")
	Refused(t, build(g, func(u *expr.Node) (value, error) { return expr.Apply(expr.Mul, u, torus(grid.FD2).Constant(1)) }),
		"grid", "resample")
	Refused(t, build(g, func(u *expr.Node) (value, error) {
		return expr.Multiplier(u, func(k2 float64) (float64, error) { return 1 / k2, nil })
	}), "multiplier", "k2 = 0", "poisson")
	Refused(t, build(g, well, "h1"), `"h1"`, "H-1")
	Refused(t, build(g, well, energy.L2, energy.L2), "2 metrics", "1 field")
	Refused(t, build(walled(grid.FD2), well, energy.HMinus1), "dirichlet", "mass", "projected")
	Refused(t, Failure(energy.New(energy.Spec{Grid: g, Fields: 1e9, Density: GinzburgLandau(1).Traced})), "100 fields")

	var kept *expr.Node
	failure := errors.New("the script's own error")
	if err := build(g, func(u *expr.Node) (value, error) { kept = u; return nil, failure }); !errors.Is(err, failure) {
		t.Errorf("got %v, want the density's error", err)
	}
	Refused(t, Failure(expr.Lap(kept)), "another call")
	Refused(t, build(g, func(u *expr.Node) (value, error) { return expr.Apply(expr.Add, u, kept) }), "another call")
}

func TestBadStatesAreRefused(t *testing.T) {
	g := torus(grid.Spectral)
	e, one := Energy(g, GinzburgLandau(1)), g.Constant(1)
	Refused(t, Failure(e.Encode([]*grid.Field{one, one})), "1 field", "has 2")
	Refused(t, Failure(e.Encode(field(torus(grid.FD2).Constant(1)))), "grid", "fd2")
	Refused(t, Failure(e.Encode(field(Call("log", g.Coords()[0])))), "not finite", "-Inf", "(1, 1)")
	Refused(t, e.Check(Must(e.Encode(field(g.Constant(1e100))))), "not finite")
}

func TestCheckNamesThePointAndTheCause(t *testing.T) {
	g := Box(grid.Periodic, grid.FD2, 4, 8)
	values := g.Constant(0.5).Values()
	values[2*8+4] = 1.25
	u := field(Must(g.Field(values)))
	entropy := func(u value) value { return Product(Minus(1.0, u), Call("log", Minus(1.0, u))) }
	for cause, f := range map[string]func(u value) value{
		"log(-0.25)":      entropy,
		"sqrt(-0.25)":     func(u value) value { return Grad2(Call("sqrt", Minus(1.0, u))) },
		"(-0.25) ^ (2.5)": func(u value) value { return Product(u, Must(expr.Integral(Power(Minus(1.0, u), 2.5)))) },
		"asin(1.25)":      func(u value) value { return Call("where", Call("lt", u, 1.0), entropy(u), Call("asin", u)) },
	} {
		e := Energy(g, single(f))
		if value := Must(e.Value(u)); !math.IsNaN(value) {
			t.Errorf("with %s the energy is %v", cause, value)
		}
		Refused(t, e.Check(Must(e.Encode(u))), "domain", "(3, 5)", "x = 0.5, y = 0.5", cause)
	}
	e := Energy(g, single(func(u value) value { return Call("sqrt", Grad2(u)) }))
	Refused(t, e.Check(make([]float64, g.Size())), "derivative", "(1, 1)")
}

func TestLongSumsAndDeepChains(t *testing.T) {
	g := Box(grid.Dirichlet, grid.Spectral, 12)
	u := field(g.Noise(1, 1))
	for name, f := range map[string]func(u value) value{
		"sum": func(u value) value {
			sum := u
			for k := range 100000 {
				sum = Sum(sum, Over(Call("sin", Product(1+float64(k)/1e5, u)), 1e5))
			}
			return sum
		},
		"chain": func(u value) value {
			for range 10000 {
				u = Call("sin", u)
			}
			return Grad2(u)
		},
		"shared": func(u value) value {
			a, b := Lap(u), Call("sin", u)
			for range 200 {
				a, b = Over(Sum(a, b), 2.0), Minus(a, Over(b, 3.0))
			}
			return Product(u, Over(a, 1e4))
		},
		"product": func(u value) value {
			product := u
			for k := range 200 {
				product = Product(product, Over(Sum(u, 1000.0+float64(k)/100), 1000.0))
			}
			return product
		},
		"smoothing": func(u value) value {
			for range 60 {
				u = Sum(u, Over(Lap(u), 800.0))
			}
			return Power(u, 2.0)
		},
	} {
		t.Run(name, func(t *testing.T) {
			e, want := Energy(g, single(f)), field(f(u[0]))[0].Integral()
			Near(t, "energy", Must(e.Value(u)), want, 1e-10*math.Abs(want))
			CheckDerivatives(t, e.Problem(), Must(e.Encode(u)))
		})
	}
}

func TestUnitsChangeOnlyTheScale(t *testing.T) {
	const metre, joule = 1e-9, 1e-21
	var results [2][]float64
	for i, unit := range [][2]float64{{1, 1}, {metre, joule}} {
		length, density := unit[0], unit[1]/(unit[0]*unit[0])
		g := Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: 16, Length: length}, {N: 12, Length: length, Boundary: grid.Neumann}}}))
		e := Energy(g, single(func(u value) value {
			return Product(density, Sum(Product(1e-3*length*length, Power(30.0, u), Grad2(u)), Well(u)))
		}), energy.Projected)
		p, x := e.Problem(), Must(e.Encode(field(g.Noise(1, 1))))
		c := p.Linearize(x)
		step := Precondition(p, Gradient(p, x), c.Scale()-c.Lowest)
		results[i] = append(e.DecodeDirection(step)[0].Values(), p.Value(x)/unit[1], c.Scale()/density, c.Gap/density)
	}
	Near(t, "the difference", Distance(results[0], results[1]), 0, 1e-11)
}

func TestLimitsAreNamed(t *testing.T) {
	g := Box(grid.Periodic, grid.Spectral, 8)
	repeat := func(step func(u value) (value, error), times int) error {
		return build(g, func(u *expr.Node) (v value, err error) {
			for v = u; times > 0 && err == nil; times-- {
				v, err = step(v)
			}
			return v, err
		})
	}
	Refused(t, repeat(func(u value) (value, error) { return expr.Apply(expr.Pow, u, 3.0) }, 3e6), "limit", "2000000")
	Refused(t, repeat(func(u value) (value, error) { return expr.Lap(Call("sin", u)) }, 600), "limit", "500")
}
