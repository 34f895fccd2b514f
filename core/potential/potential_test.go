package potential_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/potential"
)

type value = expr.Value

func TestMain(m *testing.M) { Main(m, 1000) }

func compile(dim int, f Density) *potential.Potential { return Must(potential.New(dim, f.Traced)) }

func TestRosenbrock(t *testing.T) {
	p := compile(2, func(x ...value) value {
		return Sum(Power(Minus(1.0, x[0]), 2.0), Product(100.0, Power(Minus(x[1], Power(x[0], 2.0)), 2.0)))
	}).Problem()
	x := []float64{2, 3}
	Near(t, "value", p.Value(x), 101, 0)
	Near(t, "gradient", Distance(Gradient(p, x), []float64{802, -200}), 0, 0)
	c := p.Linearize(x)
	Near(t, "column", Distance(Hessian(p, []float64{1, 0}), []float64{3602, -800}), 0, 0)
	Near(t, "Lowest", c.Lowest, 1901, 0)
	Near(t, "Stiffness", c.Stiffness, math.Sqrt((3602*3602+2*800*800+200*200)/2), 1e-12)
	Near(t, "preconditioner", Precondition(p, x, 99)[1], 3.0/2000, 0)
	if work := p.Work(); work.Gradients != 1 || work.Hessians != 1 {
		t.Errorf("work %+v", work)
	}
}

func TestRandomPotentials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim := rapid.IntRange(1, 6).Draw(t, "dim")
		f := Formulas(dim).Draw(t, "formula").On
		p, x := compile(dim, f).Problem(), Moved(Direction(dim, 5), 0.3, Direction(dim, 6))
		want := On(f, x).(float64)
		Near(t, "value", p.Value(x), want, 1e-13*(1+math.Abs(want)))
		CheckDerivatives(t, p, x)
	})
}

func TestBranchNotTakenDoesNotLeak(t *testing.T) {
	p := compile(3, func(x ...value) value {
		sum := value(0.0)
		for _, u := range x {
			sum = Sum(sum, Call("where", Call("gt", u, 0.0), Product(u, Call("log", u)), u), Call("sqrt", Call("max", u, 0.0)))
		}
		return Power(sum, 2.0)
	})
	CheckDerivatives(t, p.Problem(), []float64{-0.5, 0.7, -2})
}

func TestLennardJonesCluster(t *testing.T) {
	const atoms = 125
	p := compile(3*atoms, func(x ...value) value {
		sum := value(0.0)
		for i := range atoms {
			for j := range i {
				r2 := value(0.0)
				for a := range 3 {
					r2 = Sum(r2, Power(Minus(x[3*i+a], x[3*j+a]), 2.0))
				}
				sum = Sum(sum, Minus(Power(r2, -6.0), Product(2.0, Power(r2, -3.0))))
			}
		}
		return sum
	}).Problem()
	x, out := Direction(3*atoms, 1), make([]float64, 3*atoms)
	for i := range atoms {
		x[3*i], x[3*i+1], x[3*i+2] = x[3*i]+float64(i%5), x[3*i+1]+float64(i/5%5), x[3*i+2]+float64(i/25)
	}
	CheckDerivatives(t, p, x)
	if scale := p.Linearize(x).Scale(); scale < 50 || scale > 500 {
		t.Errorf("scale %v, for bonds of stiffness 72", scale)
	}
	if n := testing.AllocsPerRun(1, func() { p.Gradient(out, x); p.Linearize(x); p.Hessian(out, x) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	build := func(f func(x *expr.Node) (value, error)) error {
		return Failure(potential.New(1, func(x []*expr.Node) (value, error) { return f(x[0]) }))
	}
	Refused(t, build(func(x *expr.Node) (value, error) { return expr.Lap(x) }), "lap", "grid")
	Refused(t, build(func(x *expr.Node) (value, error) {
		return expr.Apply(expr.Add, x, Box(grid.Periodic, grid.FD2, 4).Constant(1))
	}), "field")
	Refused(t, build(func(*expr.Node) (value, error) { return nil, nil }), "return")
	Refused(t, Failure(potential.New(0, nil)), "dim")

	p := compile(2, func(x ...value) value { return Sum(Call("log", x[0]), Call("sqrt", x[1])) })
	Refused(t, p.Check([]float64{1}), "dim = 2", "1 coordinates")
	Refused(t, p.Check([]float64{1, math.NaN()}), "finite", "coordinate 2")
	Refused(t, p.Check([]float64{-2, 1}), "domain", "log(-2)")
	Refused(t, p.Check([]float64{1, 0}), "derivative", "coordinate 2")
	if err := p.Check([]float64{1, 1}); err != nil {
		t.Error(err)
	}
}
