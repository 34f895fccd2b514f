// Package expr applies arithmetic, pointwise functions and operators to numbers, fields and
// the symbols of a density or potential, all alike.
package expr

import (
	"fmt"

	"saddlelab/core/grid"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/trace"
)

// Value is a float64, a *grid.Field or a *Node. A result is a *Node if any argument is,
// else a field if any argument is, else a number.
type Value = any

// Node is a symbol: a value that depends on the unknowns of a density or potential.
// It is valid only during the call that received those unknowns.
type Node = trace.Symbol

// Op is a pointwise function. It has the methods String (its name), Summary and Arity.
type Op = pointwise.Op

// The arithmetic operators. Functions lists the rest.
const (
	Add = pointwise.Add
	Sub = pointwise.Sub
	Mul = pointwise.Mul
	Div = pointwise.Div
	Pow = pointwise.Pow
	Neg = pointwise.Neg
)

// Functions lists the named pointwise functions: sin, cos, tan, asin, acos, atan, sinh, cosh, tanh,
// atanh, exp, log, sqrt, erf, abs, sign, atan2, min, max, lt, le, gt, ge, eq, ne and where.
func Functions() []Op {
	var ops []Op
	for op := pointwise.Sin; op <= pointwise.Where; op++ {
		ops = append(ops, op)
	}
	return ops
}

// Apply returns op(args), point by point.
func Apply(op Op, args ...Value) (Value, error) {
	if len(args) != op.Arity() {
		return nil, fmt.Errorf("%v takes %d arguments, not %d", op, op.Arity(), len(args))
	}
	var operands [3]grid.Operand
	hasField := false
	for i, arg := range args {
		switch v := arg.(type) {
		case *Node:
			return value(trace.Of(v).Apply(op, args))
		case *grid.Field:
			operands[i].Field, hasField = v, true
		case float64:
			operands[i].Number = v
		default:
			return nil, fmt.Errorf("%v takes numbers, fields and symbols, not %T", op, arg)
		}
	}
	if hasField {
		return value(grid.Map(op, operands[:len(args)]))
	}
	return pointwise.Eval(op, operands[0].Number, operands[1].Number, operands[2].Number), nil
}

// value keeps a nil pointer out of the interface.
func value[T any](result *T, err error) (Value, error) {
	if err != nil {
		return nil, err
	}
	return result, nil
}
