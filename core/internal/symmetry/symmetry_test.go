package symmetry

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestMain(m *testing.M) { et.Main(m, 150) }

func encode(e *energy.Energy, u *grid.Field) []float64 { return et.Must(e.Encode([]*grid.Field{u})) }

func TestAlignUndoesAnyShift(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := et.Grids(400).Draw(t, "grid")
		e := et.Energy(g, et.GinzburgLandau(1))
		u := g.Noise(1, rapid.Uint64().Draw(t, "seed"))
		moved := u
		for _, axis := range e.Space().Axes {
			cells := rapid.Float64Range(-20, 20).Draw(t, "cells")
			if g.Axis(axis.Index).N%2 == 0 {
				cells = math.Round(cells) // A fraction of a cell loses some of the Nyquist mode.
			}
			moved = et.Shifted(moved, axis.Index, cells*axis.Cell)
		}
		target := encode(e, u)
		aligned, _ := NewTranslations(e.Problem(), g, target).Align(encode(e, moved), target)
		et.Near(t, "the distance", et.Distance(aligned, target), 0, 1e-9*(1+vec.Norm(target)))
	})
}

func TestAlignFindsTheDefectInAPeriodicPattern(t *testing.T) {
	g := et.Box(grid.Periodic, grid.Spectral, 64, 48)
	e := et.Energy(g, et.GinzburgLandau(1))
	pattern := func(dx, dy float64) []float64 {
		return encode(e, et.Must(g.Sample(func(r []float64) (float64, error) {
			x, y := 2*math.Pi*(r[0]-dx), 2*math.Pi*(r[1]-dy)
			return math.Cos(7*x+3*y) + 1e-3*math.Exp(math.Cos(x)+math.Sin(y)), nil
		})))
	}
	target := pattern(0, 0)
	aligned, _ := NewTranslations(e.Problem(), g, target).Align(pattern(0.3217, 0.7123), target)
	et.Near(t, "the distance", et.Distance(aligned, target), 0, 1e-8)
}

func TestImagesMoveThePointsOfTheGrid(t *testing.T) {
	for _, boundary := range []grid.Boundary{grid.Periodic, grid.Neumann, grid.Dirichlet} {
		for _, n := range []int{5, 6} {
			g := et.Box(boundary, grid.FD2, n, n)
			e, u := et.Energy(g, et.GinzburgLandau(1)), g.Noise(1, 3)
			x := encode(e, u)
			// The new x is the old y mirrored, the new y is the old x, and the sign changes.
			image := e.Decode(NewTranslations(e.Problem(), g, x).transform(element{-2, 1, -3}, x))[0]
			for i := range n * n {
				mirrored := n - 1 - i/n
				if boundary == grid.Periodic {
					mirrored = (n - i/n) % n
				}
				et.Near(t, string(boundary), image.Values()[i], -et.Must(u.At(i%n, mirrored)), 1e-13)
			}
		}
	}
}

func TestGroupHoldsOnlyWhatTheEnergyHas(t *testing.T) {
	square, all := et.Box(grid.Periodic, grid.Spectral, 8, 8), []Kind{Reflection, Rotation, Sign}
	plus := func(term func(u expr.Value) expr.Value) et.Density {
		return func(u ...expr.Value) expr.Value { return et.Sum(et.GinzburgLandau(0.1)(u...), term(u[0])) }
	}
	for name, c := range map[string]struct {
		e      *energy.Energy
		mean   float64
		order  int
		absent []Kind
	}{
		"square":     {et.Energy(square, et.GinzburgLandau(0.1)), 0.3, 16, nil},
		"cube":       {et.Energy(et.Box(grid.Neumann, grid.FD2, 4, 4, 4), et.GinzburgLandau(0.1)), 0, 96, nil},
		"rectangle":  {et.Energy(et.Box(grid.Dirichlet, grid.FD2, 6, 8), et.GinzburgLandau(0.1)), 0, 8, nil},
		"mass":       {et.Energy(square, et.GinzburgLandau(0.1), energy.HMinus1), 0.3, 8, []Kind{Sign}},
		"line":       {et.Energy(et.Box(grid.Periodic, grid.FD2, 9), et.GinzburgLandau(0.1)), 0, 4, []Kind{Rotation}},
		"weak field": {et.Energy(square, plus(func(u expr.Value) expr.Value { return et.Product(1e-7, u) })), 0, 8, []Kind{Sign}},
		"anisotropy": {et.Energy(square, plus(func(u expr.Value) expr.Value { return et.Power(et.D(u, 0), 2.0) })), 0, 8, nil},
	} {
		p, x := c.e.Problem(), encode(c.e, c.e.Grid().Constant(c.mean))
		group := et.Must(NewGroup(p, NewTranslations(p, c.e.Grid(), x), x, all))
		if group.Order() != c.order || !slices.Equal(group.Absent, c.absent) {
			t.Errorf("%s: order %d without %v, want %d without %v", name, group.Order(), group.Absent, c.order, c.absent)
		}
		v, last := et.Direction(len(x), 1), group.Order()-1
		et.Near(t, "a product", et.Distance(group.Image(last, group.Image(1, v)), group.Image(group.Product(last, 1), v)), 0, 0)
		et.Near(t, "an inverse", et.Distance(group.Preimage(last, group.Image(last, v)), v), 0, 0)
	}
}

func TestMatchTellsNearStatesApart(t *testing.T) {
	// The minima of this energy are the uniform states 1000 ± 0.001.
	g := et.Box(grid.Periodic, grid.Spectral, 4)
	e := et.Energy(g, func(u ...expr.Value) expr.Value {
		return et.Sum(et.Product(1e6, et.Grad2(u[0])), et.Well(et.Product(1e3, et.Minus(u[0], 1e3))))
	})
	p := e.Problem()
	known := et.Must(search.Minimize(p, encode(e, g.Constant(1000.002)), search.Options{}))
	for value, want := range map[float64]bool{1000.001: true, 999.999: false} {
		if _, same := NewTranslations(p, g, known.X).Match(p, known, encode(e, g.Constant(value)), problem.Monitor{}); same != want {
			t.Errorf("%v: same is %v", value, same)
		}
	}
}
