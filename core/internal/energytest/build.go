// Package energytest builds densities for tests: by hand, or at random.
package energytest

import (
	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
)

// Density is an expression of the unknowns, which may be symbols or plain fields.
type Density func(u ...expr.Value) expr.Value

// Traced adapts a density to energy.Spec and potential.New.
func (d Density) Traced(unknowns []*expr.Node) (expr.Value, error) { return On(d, unknowns), nil }

// On applies a density to symbols or to fields.
func On[T any](d Density, unknowns []T) expr.Value {
	values := make([]expr.Value, len(unknowns))
	for i, u := range unknowns {
		values[i] = u
	}
	return d(values...)
}

// Energy compiles a density with one field for each metric, or one field in L2.
func Energy(g *grid.Grid, d Density, metrics ...energy.Metric) *energy.Energy {
	return Must(energy.New(energy.Spec{Grid: g, Fields: len(metrics), Metrics: metrics, Density: d.Traced}))
}

// Box returns a grid of unit length whose axes share a boundary.
func Box(boundary grid.Boundary, scheme grid.Scheme, sizes ...int) *grid.Grid {
	spec := grid.Spec{Scheme: scheme}
	for _, n := range sizes {
		spec.Axes = append(spec.Axes, grid.Axis{N: n, Length: 1, Boundary: boundary})
	}
	return Must(grid.New(spec))
}

// Shifted returns u(x - distance) along a periodic axis.
func Shifted(u *grid.Field, axis int, distance float64) *grid.Field {
	l, values := u.Grid().Lattice(), make([]float64, u.Grid().Size())
	w := l.Borrow()
	defer w.Release()
	w.Forward(0, values, u.Values())
	l.Shift(values, values, axis, distance)
	w.Inverse(0, values, values)
	return Must(u.Grid().Field(values)).WithEdges(u.Edges())
}

// Must panics on an error, which in a test's own expression is a fault of the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Call applies a named function.
func Call(name string, args ...expr.Value) expr.Value {
	for _, op := range expr.Functions() {
		if op.String() == name {
			return Must(expr.Apply(op, args...))
		}
	}
	panic("no function " + name)
}

func fold(op expr.Op, first expr.Value, rest []expr.Value) expr.Value {
	for _, next := range rest {
		first = Must(expr.Apply(op, first, next))
	}
	return first
}

// Sum adds values.
func Sum(first expr.Value, rest ...expr.Value) expr.Value { return fold(expr.Add, first, rest) }

// Product multiplies values.
func Product(first expr.Value, rest ...expr.Value) expr.Value { return fold(expr.Mul, first, rest) }

// Minus returns a - b.
func Minus(a, b expr.Value) expr.Value { return Must(expr.Apply(expr.Sub, a, b)) }

// Over returns a / b.
func Over(a, b expr.Value) expr.Value { return Must(expr.Apply(expr.Div, a, b)) }

// Power returns a^b.
func Power(a, b expr.Value) expr.Value { return Must(expr.Apply(expr.Pow, a, b)) }

// Lap returns the Laplacian.
func Lap(u expr.Value) expr.Value { return Must(expr.Lap(u)) }

// Grad2 returns |∇u|².
func Grad2(u expr.Value) expr.Value { return Must(expr.Grad2(u)) }

// D returns the derivative along an axis.
func D(u expr.Value, axis int) expr.Value { return Must(expr.Derivative(u, axis)) }

// Filter applies a function of -Δ.
func Filter(u expr.Value, f func(k2 float64) float64) expr.Value {
	return Must(expr.Multiplier(u, func(k2 float64) (float64, error) { return f(k2), nil }))
}

// Well returns (u² - 1)² / 4.
func Well(u expr.Value) expr.Value { return Over(Power(Minus(Power(u, 2.0), 1.0), 2.0), 4.0) }

// GinzburgLandau returns κ²/2 |∇u|² + Well(u).
func GinzburgLandau(kappa float64) Density {
	return func(u ...expr.Value) expr.Value { return Sum(Product(kappa*kappa/2, Grad2(u[0])), Well(u[0])) }
}
