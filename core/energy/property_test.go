package energy_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
)

func TestMain(m *testing.M) { Main(m, 600) }

func TestDerivativesOfRandomEnergies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		CheckDerivatives(t, c.Energy.Problem(), Must(c.Energy.Encode(c.State)))
	})
}

func TestValueIsTheIntegralOnPlainFields(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Filter(func(c Case) bool { return c.Plain }).Draw(t, "case")
		density := On(c.Density, c.State).(*grid.Field)
		scale := (1 + vec.MaxAbs(density.Values())) * c.Energy.Grid().Volume()
		Near(t, "F(u)", Must(c.Energy.Value(c.State)), density.Integral(), 1e-12*scale)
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
		v, w := Direction(len(x), 1), Direction(len(x), 2)
		pv, pw := Precondition(p, v, shift), Precondition(p, w, shift)
		size := vec.Norm(pv) + vec.Norm(pw)
		Near(t, "w·Pv", vec.Dot(w, pv), vec.Dot(v, pw), 1e-9*size)
		allowed := slices.Clone(pv)
		p.Space().Project(allowed)
		Near(t, "forbidden part", Distance(allowed, pv), 0, 1e-9*size)
		if vec.Dot(v, pv) <= 0 {
			t.Fatalf("v·Pv = %g", vec.Dot(v, pv))
		}
		least := math.Inf(1)
		for i, d := range curvature.Diagonal {
			if !slices.Contains(p.Space().Frozen, i) {
				least = min(least, d)
			}
		}
		Near(t, "Lowest", curvature.Lowest, least, 0)
	})
}

func TestNeutralAxesLeaveTheEnergyUnchanged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Cases(200).Draw(t, "case")
		e, p := c.Energy, c.Energy.Problem()
		x := Must(e.Encode(c.State))
		value, y := p.Value(x), Poisoned(len(x))
		for _, axis := range p.Space().Axes {
			for from, n := 0, e.Grid().Size(); from < len(x); from += n {
				e.Grid().Lattice().Shift(y[from:][:n], x[from:][:n], axis.Index, 2*axis.Cell)
			}
			Near(t, "the shifted energy", p.Value(y), value, 1e-11*(e.Grid().Volume()+math.Abs(value)))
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
			Near(t, "round trip", Distance(f.Values(), c.State[i].Values()), 0, 1e-13)
			Near(t, "mean", e.Mean(x, i), f.Mean(), 1e-14)
			norm2 += f.Norm() * f.Norm()
		}
		v := Must(e.EncodeDirection(c.State))
		Near(t, "squared norm", vec.Dot(v, v), norm2, 1e-13*norm2)
		Near(t, "origin", p.Space().Origin, Distance(x, v), 1e-12)
		raised := e.Decode(Moved(x, 0.25, e.MeanDirection(last)))[last]
		Near(t, "raised by a constant", Distance(raised.Values(), Sum(c.State[last], 0.25).(*grid.Field).Values()), 0, 1e-13)

		step, rounded := Direction(len(x), 3), Poisoned(len(x))
		p.Space().Project(step)
		for i, f := range e.DecodeDirection(step) {
			if e.Metric(i).Conserves() {
				Near(t, "the mean of an allowed step", f.Mean(), 0, 1e-14)
			}
		}
		p.Rounded(rounded, x)
		Near(t, "Rounded", Distance(rounded, Must(e.Encode(e.Decode(x)))), 0, 0)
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
