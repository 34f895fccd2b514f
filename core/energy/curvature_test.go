package energy_test

import (
	"math"
	"slices"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

func field(v value) []*grid.Field { return []*grid.Field{v.(*grid.Field)} }

func TestCurvatureOfGinzburgLandau(t *testing.T) {
	g, lowK2 := Box(grid.Periodic, grid.Spectral, 48, 32), 4*math.Pi*math.Pi
	u := field(Sum(0.5, Product(0.2, Call("cos", Product(2*math.Pi, g.Coords()[0])))))
	local := Minus(Product(3.0, u[0], u[0]), 1.0).(*grid.Field)
	for metric, lowest := range map[energy.Metric]float64{energy.L2: 0, energy.Projected: 0.01 * lowK2} {
		e := Energy(g, GinzburgLandau(0.1), metric)
		p := e.Problem()
		c := p.Linearize(Must(e.Encode(u)))
		Near(t, "Lowest", c.Lowest, lowest+local.Mean(), 1e-14)
		Near(t, "Gap", c.Gap, 0.01*lowK2, 1e-14)
		Near(t, "Spread", c.Spread, local.WithMean(0).Norm(), 1e-14)
		Near(t, "the mean's entry", c.Diagonal[0], local.Mean(), 1e-14)
		frobenius := 0.0
		for i := range g.Size() {
			unit := make([]float64, g.Size())
			unit[i] = 1
			frobenius += math.Pow(vec.Norm(Hessian(p, unit)), 2)
		}
		Near(t, "Stiffness", c.Stiffness, math.Sqrt(frobenius/float64(g.Size())), 1e-3*c.Stiffness)
	}
}

func TestGapIgnoresRoundOff(t *testing.T) {
	g := Must(grid.New(grid.Spec{Axes: []grid.Axis{{N: 32, Length: 16 * math.Pi / math.Sqrt(3)}, {N: 32, Length: 8 * math.Pi}}}))
	p := Energy(g, single(func(u value) value { return Over(Power(Sum(Lap(u), u), 2.0), 2.0) })).Problem()
	c := p.Linearize(make([]float64, g.Size()))
	// The six modes of the hexagon have k² = 1, and the next has k² = 3·3²/64 + 3²/16 = 1 - 1/64.
	Near(t, "Lowest", c.Lowest, 0, 1e-15)
	Near(t, "Gap", c.Gap, 1.0/(64*64), 1e-14)
}

func TestSpreadCountsCouplings(t *testing.T) {
	e := Energy(torus(grid.FD2), func(u ...value) value {
		return Sum(Grad2(u[0]), Grad2(u[1]), Product(0.3, u[0], u[1]), Product(0.1, Sum(u[0], 1.0), u[1]))
	}, energy.L2, energy.L2)
	Near(t, "Spread", e.Problem().Linearize(Direction(e.Space().Dim, 1)).Spread, 0.4, 1e-15)
}

// iterations counts the steps of preconditioned conjugate gradients to a residual of 1e-8.
func iterations(p problem.Problem) int {
	r := Direction(p.Space().Dim, 7)
	p.Space().Project(r)
	z := Precondition(p, r, 0)
	d, rz := slices.Clone(z), vec.Dot(r, z)
	for step := 1; step < 2000; step++ {
		hd := Hessian(p, d)
		p.Space().Project(hd)
		if vec.Axpy(r, -rz/vec.Dot(d, hd), hd); vec.Norm(r) < 1e-8 {
			return step
		}
		z = Precondition(p, r, 0)
		previous := rz
		rz = vec.Dot(r, z)
		vec.Axpby(d, 1, z, rz/previous, d)
	}
	return math.MaxInt
}

// With the diagonal alone, the smooth cases take 200 to 800 iterations.
func TestPreconditionerAtHighContrast(t *testing.T) {
	// bump falls from 1 to 0 across a sphere of radius 0.3, over the given width.
	bump := func(g *grid.Grid, width float64) value {
		r2 := value(0.0)
		for _, x := range g.Coords() {
			r2 = Sum(r2, Power(Minus(x, 0.5), 2.0))
		}
		return Over(Minus(1.0, Call("tanh", Over(Minus(Call("sqrt", r2), 0.3), width))), 2.0)
	}
	diffusion := func(width float64) func(g *grid.Grid) (Density, value) {
		return func(g *grid.Grid) (Density, value) {
			a := Power(1000.0, bump(g, width))
			return single(func(u value) value { return Sum(Product(1e-3, a, Grad2(u)), Well(u)) }), g.Constant(1)
		}
	}
	cases := []struct {
		name  string
		limit int
		build func(g *grid.Grid) (Density, value)
	}{
		{"smooth stiffness", 95, diffusion(0.1)},
		{"stiffness that jumps", 185, diffusion(1e-9)},
		{"stiffness in two parts", 95, func(g *grid.Grid) (Density, value) {
			return single(func(u value) value {
				return Sum(Product(bump(g, 0.05), Grad2(u)), Product(-1e-3, u, Lap(u)), Well(u))
			}), g.Constant(1)
		}},
		{"fourth order", 30, func(g *grid.Grid) (Density, value) {
			return single(func(u value) value {
				return Sum(Product(1e-5, Power(1000.0, bump(g, 0.1)), Power(Lap(u), 2.0)), Well(u))
			}), g.Constant(1)
		}},
		{"entropy near its edge", 60, func(g *grid.Grid) (Density, value) {
			return single(func(u value) value {
				return Sum(Product(1e-3, Grad2(u)), Product(u, Call("log", u)))
			}), Power(1e-4, bump(g, 0.05))
		}},
		{"penalties on nonlinear volumes", 6, func(g *grid.Grid) (Density, value) {
			state := bump(g, 0.1)
			penalty := func(u value, p float64) value {
				return Product(1e6, Power(Minus(Must(expr.Integral(Power(u, p))), Must(expr.Integral(Power(state, p)))), 2.0))
			}
			return single(func(u value) value { return Sum(Product(1e-3, Grad2(u)), Power(u, 2.0), penalty(u, 2), penalty(u, 3)) }), state
		}},
		{"volume penalty", 2, func(g *grid.Grid) (Density, value) {
			return single(func(u value) value {
				return Sum(Product(1e-3, Grad2(u)), Well(u), Product(1e6, Power(Minus(Must(expr.Integral(u)), 1.0), 2.0)))
			}), g.Constant(1)
		}},
	}
	for _, c := range cases {
		for _, grids := range [][2]*grid.Grid{
			{Box(grid.Periodic, grid.Spectral, 256), Box(grid.Periodic, grid.Spectral, 1024)},
			{Box(grid.Neumann, grid.FD2, 32, 32), Box(grid.Neumann, grid.FD2, 128, 128)},
			{Box(grid.Dirichlet, grid.Spectral, 32, 32), Box(grid.Dirichlet, grid.Spectral, 128, 128)},
		} {
			var counts [2]int
			for i, g := range grids {
				density, state := c.build(g)
				e := Energy(g, density)
				p := e.Problem()
				p.Linearize(Must(e.Encode(field(state))))
				counts[i] = iterations(p)
			}
			if max(counts[0], counts[1]) > c.limit || 2*counts[1] > 3*counts[0] {
				t.Errorf("%s on %v: %v iterations, want at most %d, and no growth with n", c.name, grids[1], counts, c.limit)
			}
		}
	}
}
