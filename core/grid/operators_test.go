package grid_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
)

func same(t rapid.TB, what string, got, want expr.Value) {
	t.Helper()
	w := want.(*grid.Field)
	Near(t, "the error of "+what, Minus(got, w).(*grid.Field).Norm(), 0, 1e-12*(w.Norm()+math.Sqrt(w.Grid().Volume())))
}

func variant(g *grid.Grid, change func(spec *grid.Spec)) *grid.Grid {
	spec := g.Spec()
	change(&spec)
	return Must(grid.New(spec))
}

// wave is a product of one basis function for each axis, below the Nyquist mode.
type wave struct {
	spec     grid.Spec
	k, phase []float64
}

func drawWave(t *rapid.T) (*grid.Grid, wave) {
	g := variant(Grids(500).Draw(t, "grid"), func(spec *grid.Spec) {
		spec.Scheme = grid.Spectral
		for a := range spec.Axes {
			spec.Axes[a].N++
			spec.Axes[a].Low, spec.Axes[a].High = 0, 0
		}
	})
	w := wave{spec: g.Spec()}
	for _, axis := range w.spec.Axes {
		mode, phase := rapid.IntRange(1, axis.N-1).Draw(t, "mode"), 0.0
		switch axis.Boundary {
		case grid.Periodic:
			mode, phase = mode/2*2, 0.7
		case grid.Dirichlet:
			phase = -math.Pi / 2
		case grid.Neumann:
		}
		w.k, w.phase = append(w.k, math.Pi*float64(mode)/axis.Length), append(w.phase, phase)
	}
	return g, w
}

// on samples the wave, differentiated along some axes.
func (w wave) on(g *grid.Grid, derivatives ...int) *grid.Field {
	return Must(g.Sample(func(p []float64) (float64, error) {
		value, turns := 1.0, [3]float64{}
		for _, a := range derivatives {
			value *= w.k[a]
			turns[a] += math.Pi / 2
		}
		for a, x := range p {
			value *= math.Cos(w.k[a]*(x-w.spec.Axes[a].Origin) + w.phase[a] + turns[a])
		}
		return value, nil
	}))
}

func TestSpectralOperatorsOnWaves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, w := drawWave(t)
		u, k2, grad2 := w.on(g), 0.0, expr.Value(0.0)
		for a := range g.Dim() {
			same(t, "d", D(u, a), w.on(g, a))
			for b := range g.Dim() {
				same(t, "dd", D(Product(2.0, D(u, a)), b), Product(2.0, w.on(g, a, b)))
				same(t, "ddd", D(D(Sum(D(u, a), 1.0), b), a), w.on(g, a, b, a))
			}
			k2 += w.k[a] * w.k[a]
			grad2 = Sum(grad2, Power(w.on(g, a), 2.0))
		}
		same(t, "lap", u.Lap(), Product(-k2, u))
		same(t, "lap of dx", Lap(D(u, 0)), Product(-k2, w.on(g, 0)))
		same(t, "grad2", u.Grad2(), grad2)
		same(t, "multiplier", Filter(u, math.Cos), Product(math.Cos(k2), u))
	})
}

func TestResampleAndShiftAreExactOnWaves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, w := drawWave(t)
		target := variant(g, func(spec *grid.Spec) {
			for a := range spec.Axes {
				spec.Axes[a].N += rapid.IntRange(0, 5).Draw(t, "more")
			}
		})
		same(t, "refining", Must(w.on(g).Resample(target)), w.on(target))
		same(t, "coarsening", Must(w.on(target).Resample(g)), w.on(g))
		same(t, "a refined slope", Must(Must(w.on(g).Derivative(0)).Resample(target)), w.on(target, 0))
		other := variant(target, func(spec *grid.Spec) {
			for a := range spec.Axes {
				spec.Axes[a].Boundary = rapid.SampledFrom([]grid.Boundary{grid.Periodic, grid.Neumann, grid.Dirichlet}).Draw(t, "boundary")
			}
		})
		same(t, "other boundaries", Must(w.on(g).Resample(other)), w.on(other))
		for a := range g.Dim() {
			if g.Axis(a).Boundary == grid.Periodic {
				shifted := Shifted(w.on(g), a, 0.37)
				w.phase[a] -= 0.37 * w.k[a]
				same(t, "the shift", shifted, w.on(g))
			}
		}
	})
}

func TestResampleInterpolatesAnyField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Grids(200).Draw(t, "grid")
		fine := variant(g, func(spec *grid.Spec) {
			for a := range spec.Axes {
				spec.Axes[a].N *= 3
			}
		})
		u := g.Noise(1, 1)
		v := Must(u.Resample(fine))
		// Every third point of the fine grid is a point of the coarse one.
		coarse := Must(g.Sample(func(p []float64) (float64, error) {
			index := make([]int, len(p))
			for a, x := range p {
				index[a] = int(math.Round((x - fine.Axis(a).Coordinate(0)) / fine.Axis(a).Spacing()))
			}
			return v.At(index...)
		}))
		same(t, "the shared points", coarse, u)
		same(t, "the way back", Must(v.Resample(g)), u)
	})
}

func TestWallValuesAreExactOnARamp(t *testing.T) {
	axis := grid.Axis{N: 9, Length: 2, Boundary: grid.Dirichlet, Low: 1, High: -2}
	g := newGrid(grid.Axis{N: 4, Length: 1}, axis)
	on := func(g *grid.Grid) *grid.Field {
		y := g.Coords()[1]
		return Sum(1.0, Product(-1.5, y), Call("sin", Product(math.Pi, y))).(*grid.Field)
	}
	angle := Product(math.Pi, g.Coords()[1])
	slope := Sum(-1.5, Product(math.Pi, Call("cos", angle)))
	same(t, "dy", D(on(g), 1), slope)
	same(t, "grad2", on(g).Grad2(), Power(slope, 2.0))
	same(t, "lap", on(g).Lap(), Product(-math.Pi*math.Pi, Call("sin", angle)))
	same(t, "dy(dy)", D(D(on(g), 1), 1), on(g).Lap())
	same(t, "multiplier", Filter(on(g), func(k2 float64) float64 { return 2 - k2 }), Sum(Product(2.0, on(g)), on(g).Lap()))
	for _, other := range []grid.Axis{{N: 14, Length: 2, Boundary: grid.Dirichlet, Low: 1, High: -2}, {N: 11, Length: 2}} {
		target := newGrid(grid.Axis{N: 3, Length: 1}, other)
		same(t, "resample", Must(on(g).Resample(target)), on(target))
	}
}

// neighbour returns the values one point further along an axis, with ghost cells beyond the walls.
func neighbour(u *grid.Field, a, step int) *grid.Field {
	g, axis := u.Grid(), u.Grid().Axis(a)
	return Must(g.Sample(func(p []float64) (float64, error) {
		index := make([]int, len(p))
		for b, x := range p {
			index[b] = int(math.Round((x - g.Axis(b).Coordinate(0)) / g.Axis(b).Spacing()))
		}
		here, next := Must(u.At(index...)), index[a]+step
		switch {
		case next >= 0 && next < axis.N || axis.Boundary == grid.Periodic:
			index[a] = (next + axis.N) % axis.N
			return u.At(index...)
		case axis.Boundary == grid.Neumann:
			return here, nil
		case step < 0:
			return 2*axis.Low - here, nil
		}
		return 2*axis.High - here, nil
	}))
}

func TestDifferencesMatchTheirStencils(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := variant(Grids(300).Draw(t, "grid"), func(spec *grid.Spec) { spec.Scheme = grid.FD2 })
		u, lap, grad2 := g.Noise(1, 1).WithMean(0.3), expr.Value(0.0), expr.Value(0.0)
		for a := range g.Dim() {
			h := g.Axis(a).Spacing()
			forward, backward := Over(Minus(neighbour(u, a, 1), u), h), Over(Minus(u, neighbour(u, a, -1)), h)
			same(t, "the central difference", D(u, a), Over(Sum(forward, backward), 2.0))
			lap = Sum(lap, Over(Minus(forward, backward), h))
			grad2 = Sum(grad2, Over(Sum(Power(forward, 2.0), Power(backward, 2.0)), 2.0))
		}
		same(t, "lap", u.Lap(), lap)
		same(t, "grad2", u.Grad2(), grad2)
	})
}

func TestIdentitiesOnAnyField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Grids(300).Draw(t, "grid")
		u := g.Noise(1, 1).WithMean(0.3)
		w, v := u.Poisson(), u.AsDirection()
		same(t, "-lap(poisson(u))", Product(-1.0, w.Lap()), u.WithMean(0))
		Near(t, "the mean of poisson(u)", w.Mean(), 0, 1e-13)
		Near(t, "∫ grad2", v.Grad2().Integral(), -Must(v.Dot(v.Lap())), 1e-13*g.Volume())
	})
}

func TestDivergenceFormAtANeumannWall(t *testing.T) {
	x := newGrid(grid.Axis{N: 16, Length: math.Pi, Boundary: grid.Neumann}).Coords()[0]
	cos, sin := Call("cos", x), Call("sin", x)
	same(t, "dx(a dx(u))", D(Product(Sum(2.0, cos), D(cos, 0)), 0), Minus(Power(sin, 2.0), Product(Sum(2.0, cos), cos)))
	same(t, "dx(dx(u)²)", D(Power(D(cos, 0), 2.0), 0), Product(2.0, sin, cos))
	same(t, "dx(dx(u)³)", D(Power(D(cos, 0), 3.0), 0), Product(-3.0, sin, sin, cos))
}
