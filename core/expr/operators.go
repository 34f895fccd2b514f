package expr

import (
	"fmt"

	"saddlelab/core/grid"
	"saddlelab/core/internal/trace"
)

// Derivative returns the first derivative along axis 0, 1 or 2.
func Derivative(u Value, axis int) (Value, error) {
	switch v := u.(type) {
	case *Node:
		return value(trace.Of(v).Derivative(v, axis))
	case *grid.Field:
		return value(v.Derivative(axis))
	}
	return nil, notAField("d"+grid.AxisName(axis), u)
}

// Grad2 returns |∇u|².
func Grad2(u Value) (Value, error) {
	return operate("grad2", u, (*trace.Trace).Grad2, (*grid.Field).Grad2)
}

// Lap returns the Laplacian.
func Lap(u Value) (Value, error) {
	return operate("lap", u, (*trace.Trace).Lap, (*grid.Field).Lap)
}

// Poisson returns the w of zero mean with -Δw = u - mean u and no flux through any wall.
func Poisson(u Value) (Value, error) {
	return operate("poisson", u, (*trace.Trace).Poisson, (*grid.Field).Poisson)
}

// Integral returns the integral over the box: a number for a field, a symbol for a symbol.
func Integral(u Value) (Value, error) {
	return operate("integral", u, (*trace.Trace).Integral, (*grid.Field).Integral)
}

// Mean returns the average over the box: a number for a field, a symbol for a symbol.
func Mean(u Value) (Value, error) {
	return operate("the mean", u, (*trace.Trace).Mean, (*grid.Field).Mean)
}

// Multiplier returns symbol(-Δ) applied to u. It calls symbol before it returns, once for each
// distinct eigenvalue k2 of the scheme, and passes its error on.
func Multiplier(u Value, symbol func(k2 float64) (float64, error)) (Value, error) {
	switch v := u.(type) {
	case *Node:
		return value(trace.Of(v).Multiplier(v, symbol))
	case *grid.Field:
		return value(v.Multiplier(symbol))
	}
	return nil, notAField("multiplier", u)
}

func operate[T any](name string, u Value, onSymbol func(*trace.Trace, *Node) (*Node, error), onField func(*grid.Field) T) (Value, error) {
	switch v := u.(type) {
	case *Node:
		return value(onSymbol(trace.Of(v), v))
	case *grid.Field:
		return onField(v), nil
	}
	return nil, notAField(name, u)
}

func notAField(operator string, u Value) error {
	if _, ok := u.(float64); ok {
		return fmt.Errorf("%s needs a field, not a number: make one with grid:field(number)", operator)
	}
	return fmt.Errorf("%s needs a field, not %T", operator, u)
}
