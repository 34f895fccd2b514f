package energy_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "600", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func direction(n int, seed uint64) []float64 {
	random, v := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	vec.Scale(v, 1/vec.Norm(v), v)
	return v
}

func moved(x []float64, t float64, v []float64) []float64 {
	y := slices.Clone(x)
	vec.Axpy(y, t, v)
	return y
}

func distance(a, b []float64) float64 { return vec.Norm(moved(a, -1, b)) }

// poisoned returns an output that must be overwritten in full.
func poisoned(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func gradient(p problem.Problem, x []float64) []float64 {
	g := poisoned(len(x))
	p.Gradient(g, x)
	return g
}

func hessian(p problem.Problem, v []float64) []float64 {
	h := poisoned(len(v))
	p.Hessian(h, v)
	return h
}

func precondition(p problem.Problem, r []float64, shift float64) []float64 {
	z := poisoned(len(r))
	p.Precondition(z, r, shift)
	return z
}

func near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if difference := math.Abs(got - want); difference > tolerance || math.IsNaN(difference) {
		t.Fatalf("%s = %.16g, want %.16g within %.2g", what, got, want, tolerance)
	}
}

// checkDerivatives compares the gradient and the Hessian with central differences. Of three
// steps the best counts, since a kink may lie within a long one.
func checkDerivatives(t rapid.TB, p problem.Problem, x []float64) {
	t.Helper()
	v, w := direction(len(x), 1), direction(len(x), 2)
	g := poisoned(len(x))
	value := p.ValueGradient(g, x)
	near(t, "Value", p.Value(x), value, 1e-13*(1+math.Abs(value)))
	near(t, "Gradient less ValueGradient", distance(gradient(p, x), g), 0, 1e-13*(1+vec.Norm(g)))

	p.Linearize(x)
	hv := hessian(p, v)
	slopeError, productError := math.Inf(1), math.Inf(1)
	for _, h := range []float64{1e-4, 1e-5, 1e-6} {
		ahead, behind := moved(x, h, v), moved(x, -h, v)
		slopeError = min(slopeError, math.Abs((p.Value(ahead)-p.Value(behind))/(2*h)-vec.Dot(g, v)))
		change := moved(gradient(p, ahead), -1, gradient(p, behind))
		productError = min(productError, vec.Norm(moved(hv, -1/(2*h), change)))
	}
	near(t, "error of the gradient", slopeError, 0, 1e-7*(1+vec.Norm(g))+1e-10*math.Abs(value))
	near(t, "error of the Hessian", productError, 0, 1e-7*(1+vec.Norm(hv))+1e-10*vec.Norm(g))
	hw := hessian(p, w)
	near(t, "w·Hv", vec.Dot(w, hv), vec.Dot(v, hw), 1e-12*(1+vec.Norm(hv)+vec.Norm(hw)))
	if !slices.Equal(hessian(p, v), hv) {
		t.Fatal("other calls disturbed the linearization")
	}
}

func TestDerivativesOfRandomEnergies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		checkDerivatives(t, c.Energy.Problem(), Must(c.Energy.Encode(c.State)))
	})
}

func TestValueIsTheIntegralOnPlainFields(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Filter(func(c Case) bool { return c.Plain }).Draw(t, "case")
		density := On(c.Density, c.State).(*grid.Field)
		scale := (1 + vec.MaxAbs(density.Values())) * c.Energy.Grid().Volume()
		near(t, "F(u)", Must(c.Energy.Value(c.State)), density.Integral(), 1e-12*scale)
	})
}

func TestPreconditionerIsSymmetricAndDefinite(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		p, x := c.Energy.Problem(), Must(c.Energy.Encode(c.State))
		curvature := p.Linearize(x)
		if p.Space().Free() == 0 || curvature.Scale() == 0 {
			return
		}
		shift := -curvature.Lowest + curvature.Scale()*rapid.SampledFrom([]float64{1e-3, 0.1, 2}).Draw(t, "margin")
		v, w := direction(len(x), 1), direction(len(x), 2)
		pv, pw := precondition(p, v, shift), precondition(p, w, shift)
		size := vec.Norm(pv) + vec.Norm(pw)
		near(t, "w·Pv", vec.Dot(w, pv), vec.Dot(v, pw), 1e-9*size)
		allowed := slices.Clone(pv)
		p.Space().Project(allowed)
		near(t, "forbidden part", distance(allowed, pv), 0, 1e-9*size)
		if vec.Dot(v, pv) <= 0 {
			t.Fatalf("v·Pv = %g", vec.Dot(v, pv))
		}
		least := math.Inf(1)
		for i, d := range curvature.Diagonal {
			if !slices.Contains(p.Space().Frozen, i) {
				least = min(least, d)
			}
		}
		near(t, "Lowest", curvature.Lowest, least, 0)
	})
}

func TestNeutralAxesLeaveTheEnergyUnchanged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		e, p := c.Energy, c.Energy.Problem()
		x := Must(e.Encode(c.State))
		value, y := p.Value(x), poisoned(len(x))
		for _, axis := range p.Space().Axes {
			e.Shift(y, x, axis.Index, 2*axis.Cell)
			near(t, "the shifted energy", p.Value(y), value, 1e-11*(e.Grid().Volume()+math.Abs(value)))
		}
	})
}

func TestCoordinatesAreOrthonormal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		e, p := c.Energy, c.Energy.Problem()
		x, last := Must(e.Encode(c.State)), e.Fields()-1
		norm2 := 0.0
		for i, f := range e.Decode(x) {
			near(t, "round trip", distance(f.Values(), c.State[i].Values()), 0, 1e-13)
			near(t, "mean", e.Mean(x, i), f.Mean(), 1e-14)
			norm2 += f.Norm() * f.Norm()
		}
		v := Must(e.EncodeDirection(c.State))
		near(t, "squared norm", vec.Dot(v, v), norm2, 1e-13*norm2)
		near(t, "origin", p.Space().Origin, distance(x, v), 1e-12)
		raised := e.Decode(moved(x, 0.25, e.MeanDirection(last)))[last]
		near(t, "raised by a constant", distance(raised.Values(), Sum(c.State[last], 0.25).(*grid.Field).Values()), 0, 1e-13)

		step, rounded := direction(len(x), 3), poisoned(len(x))
		p.Space().Project(step)
		for i, f := range e.DecodeDirection(step) {
			if e.Metric(i).Conserves() {
				near(t, "the mean of an allowed step", f.Mean(), 0, 1e-14)
			}
		}
		p.Rounded(rounded, x)
		near(t, "Rounded", distance(rounded, Must(e.Encode(e.Decode(x)))), 0, 0)
	})
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	for seed := range 60 {
		c := Cases(200).Example(seed)
		p, x := c.Energy.Problem(), Must(c.Energy.Encode(c.State))
		out := make([]float64, len(x))
		allocations := testing.AllocsPerRun(2, func() {
			p.Value(x)
			p.Gradient(out, x)
			p.ValueGradient(out, x)
			curvature := p.Linearize(x)
			p.Hessian(out, x)
			p.Precondition(out, x, curvature.Scale()/100-curvature.Lowest)
			p.Rounded(out, x)
			for i := range p.Space().Axes {
				p.Translation(out, x, i)
			}
		})
		if allocations > 0 {
			t.Errorf("%v allocations for %v", allocations, c)
		}
	}
}
