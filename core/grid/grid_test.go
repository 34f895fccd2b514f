package grid_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"saddlelab/core/expr"
	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/projection"
)

func TestMain(m *testing.M) { Main(m, 500) }

func newGrid(axes ...grid.Axis) *grid.Grid { return Must(grid.New(grid.Spec{Axes: axes})) }

func TestBadSpecsAreRefused(t *testing.T) {
	line, huge := grid.Axis{N: 8, Length: 1}, grid.Axis{N: math.MaxInt32, Length: 1}
	for word, axes := range map[string][]grid.Axis{
		"1 to 3":     {line, line, line, line},
		"at least 1": {line, {Length: 1}},
		"positive":   {{N: 8, Length: math.NaN()}},
		"unit":       {{N: 8, Length: 1e-200}},
		"origin":     {{N: 8, Length: 1, Origin: math.Inf(1)}},
		"periodic":   {{N: 8, Length: 1, Boundary: "perodic"}},
		"dirichlet":  {{N: 8, Length: 1, Boundary: grid.Neumann, Low: 1}},
		"wall":       {{N: 8, Length: 1, Boundary: grid.Dirichlet, High: math.NaN()}},
		"memory":     {huge, huge, huge},
	} {
		Refused(t, Failure(grid.New(grid.Spec{Axes: axes})), word)
	}
	Refused(t, Failure(grid.New(grid.Spec{Axes: []grid.Axis{line}, Scheme: "fd4"})), "fd4", "fd2")
}

func TestPointsAndReductions(t *testing.T) {
	g := newGrid(grid.Axis{N: 2, Length: 4, Origin: -1}, grid.Axis{N: 3, Length: 6, Boundary: grid.Neumann})
	x, y := g.Coords()[0], g.Coords()[1]
	if !slices.Equal(x.Values(), []float64{-1, -1, -1, 1, 1, 1}) || !slices.Equal(y.Values(), []float64{1, 3, 5, 1, 3, 5}) {
		t.Fatalf("coordinates %v and %v", x.Values(), y.Values())
	}
	u := Must(g.Sample(func(p []float64) (float64, error) { return 10*p[0] + p[1], nil }))
	got := []float64{Must(u.At(1, 2)), u.Min(), u.Max(), u.Mean(), u.Integral(), Must(u.Dot(x)), x.Norm(), u.WithMean(7).Min(), g.Volume()}
	Near(t, "reductions", Distance(got, []float64{15, -9, 15, 3, 72, 240, math.Sqrt(24), -5, 24}), 0, 1e-14)
	Near(t, "projected mean", Must(projection.Mass(u)).(*grid.Field).Mean(), 0, 0)

	Refused(t, Failure(u.At(0, 3)), "index 4 along y", "1 to 3")
	Refused(t, Failure(u.At(0)), "2D")
	Refused(t, Failure(u.Derivative(2)), "dz", "2D")
	Refused(t, Failure(u.Resample(Box(grid.Periodic, grid.FD2, 4))), "2D", "1D")
	Refused(t, Failure(g.Field(nil)), "6 values")
	Refused(t, Failure(g.Sample(func([]float64) (float64, error) { return 0, errors.New("no value") })), "no value")
	Refused(t, Failure(expr.Lap(1.0)), "lap", "field")
	Refused(t, Failure(expr.Apply(expr.Add, u, "x")), "string")
}

func TestEqualSpecsAreTheSameGrid(t *testing.T) {
	u := newGrid(grid.Axis{N: 8, Length: 1}).Constant(1)
	Near(t, "sum", Sum(u, Box(grid.Periodic, grid.Spectral, 8).Constant(2)).(*grid.Field).Mean(), 3, 0)
	other := newGrid(grid.Axis{N: 8, Length: 1 + 1e-12}).Constant(1)
	Refused(t, Failure(expr.Apply(expr.Add, u, other)), "different grids", "1.000000000001")
	Refused(t, Failure(u.Dot(other)), "different grids")
}

func TestNoise(t *testing.T) {
	g := Box(grid.Periodic, grid.Spectral, 200, 200)
	u, v := g.Noise(0.1, 1), g.Noise(0.1, 2)
	Near(t, "mean", u.Mean(), 0, 1e-17)
	Near(t, "deviation", u.Norm(), 0.1/math.Sqrt(3), 1e-3)
	Near(t, "correlation of seeds", Must(u.Dot(v))/u.Norm()/v.Norm(), 0, 0.02)
	if u.Min() < -0.1 || u.Max() > 0.1 {
		t.Errorf("range %v to %v", u.Min(), u.Max())
	}
	// Scripts depend on these bits.
	want := []float64{0.012176151935659463, -0.1692810680965665, 0.15710491616090716}
	if got := Box(grid.Periodic, grid.Spectral, 3).Noise(1, 42).Values(); !slices.Equal(got, want) {
		t.Errorf("seed 42 gives %#v", got)
	}
}

func TestLargeFieldsAreMappedInFull(t *testing.T) {
	x := Box(grid.Neumann, grid.Spectral, 70001).Coords()[0]
	for i, got := range Call("where", Call("lt", x, 0.5), Power(x, -2.5), Minus(1.0, x)).(*grid.Field).Values() {
		at, want := x.Values()[i], 1-x.Values()[i]
		if at < 0.5 {
			want = math.Pow(at, -2.5)
		}
		Near(t, "value", got, want, 2e-15*want)
	}
}
