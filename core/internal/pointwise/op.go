// Package pointwise holds the one table of pointwise functions. It serves numbers, fields,
// densities and potentials: a new function is a constant and a row here.
package pointwise

import "math"

// Op is a function of one to three values at the same point.
type Op uint8

// The arithmetic operators, the named functions from Sin to Where, and Gate.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Pow
	Neg
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Atanh
	Exp
	Log
	Sqrt
	Erf
	Abs
	Sign
	Atan2
	Min
	Max
	Less
	LessEqual
	Greater
	GreaterEqual
	Equal
	NotEqual
	Where
	// Gate is a product in which zero wins over NaN and infinity. Derivatives use it to keep
	// out the branch that was not taken.
	Gate
	// Count is the number of functions.
	Count
)

// function is a row of the table. One of unary and binary is set, except for Where.
type function struct {
	name, summary string
	unary         func(x float64) float64
	binary        func(x, y float64) float64
	// slope builds a partial derivative. It is nil for a function that is piecewise constant.
	slope func(c call) Term
}

var table = [Count]function{
	Add: {"+", "the sum", nil, func(x, y float64) float64 { return x + y }, func(c call) Term { return Constant(1) }},
	Sub: {"-", "the difference", nil, func(x, y float64) float64 { return x - y },
		func(c call) Term { return c.pick(Constant(1), Constant(-1)) }},
	Mul: {"*", "the product", nil, func(x, y float64) float64 { return x * y }, otherFactor},
	Div: {"/", "the quotient", nil, func(x, y float64) float64 { return x / y }, quotientSlope},
	Pow: {"^", "the power", nil, power, powerSlope},
	Neg: {"-", "the negative", func(x float64) float64 { return -x }, nil, func(c call) Term { return Constant(-1) }},

	Sin:  {"sin", "the sine", math.Sin, nil, func(c call) Term { return c.of(Cos, c.x()) }},
	Cos:  {"cos", "the cosine", math.Cos, nil, func(c call) Term { return c.of(Sin, c.x()).Times(-1) }},
	Tan:  {"tan", "the tangent", math.Tan, nil, func(c call) Term { return c.onePlusSquare(1, c.value) }},
	Asin: {"asin", "the inverse sine", math.Asin, nil, arcsineSlope},
	Acos: {"acos", "the inverse cosine", math.Acos, nil, func(c call) Term { return arcsineSlope(c).Times(-1) }},
	Atan: {"atan", "the inverse tangent", math.Atan, nil, func(c call) Term { return c.inverse(c.onePlusSquare(1, c.x())) }},
	Sinh: {"sinh", "the hyperbolic sine", math.Sinh, nil, func(c call) Term { return c.of(Cosh, c.x()) }},
	Cosh: {"cosh", "the hyperbolic cosine", math.Cosh, nil, func(c call) Term { return c.of(Sinh, c.x()) }},
	Tanh: {"tanh", "the hyperbolic tangent", math.Tanh, nil, func(c call) Term { return c.onePlusSquare(-1, c.value) }},
	Atanh: {"atanh", "the inverse hyperbolic tangent", math.Atanh, nil,
		func(c call) Term { return c.inverse(c.onePlusSquare(-1, c.x())) }},
	Exp:  {"exp", "the exponential", math.Exp, nil, func(c call) Term { return c.value }},
	Log:  {"log", "the natural logarithm", math.Log, nil, func(c call) Term { return c.inverse(c.x()) }},
	Sqrt: {"sqrt", "the square root", math.Sqrt, nil, func(c call) Term { return c.inverse(c.value).Times(0.5) }},
	Erf: {"erf", "the error function", math.Erf, nil,
		func(c call) Term { return c.of(Exp, c.of(Mul, c.x(), c.x()).Times(-1)).Times(2 / math.SqrtPi) }},
	Abs:   {"abs", "the absolute value", math.Abs, nil, func(c call) Term { return c.of(Sign, c.x()) }},
	Sign:  {"sign", "-1, 0 or 1 by the sign", sign, nil, nil},
	Atan2: {"atan2", "the angle of the point (b, a)", nil, math.Atan2, angleSlope},

	Min: {"min", "the lesser value", nil, func(x, y float64) float64 { return min(x, y) },
		func(c call) Term { return c.compare(LessEqual, Greater) }},
	Max: {"max", "the greater value", nil, func(x, y float64) float64 { return max(x, y) },
		func(c call) Term { return c.compare(GreaterEqual, Less) }},
	Less:         {"lt", "1 where a < b, else 0", nil, func(x, y float64) float64 { return truth(x < y, x, y) }, nil},
	LessEqual:    {"le", "1 where a <= b, else 0", nil, func(x, y float64) float64 { return truth(x <= y, x, y) }, nil},
	Greater:      {"gt", "1 where a > b, else 0", nil, func(x, y float64) float64 { return truth(x > y, x, y) }, nil},
	GreaterEqual: {"ge", "1 where a >= b, else 0", nil, func(x, y float64) float64 { return truth(x >= y, x, y) }, nil},
	Equal:        {"eq", "1 where a equals b, else 0", nil, func(x, y float64) float64 { return truth(x == y, x, y) }, nil},
	NotEqual:     {"ne", "1 where a differs from b, else 0", nil, func(x, y float64) float64 { return truth(x != y, x, y) }, nil},
	Where:        {"where", "the second value where the first is not 0, else the third", nil, nil, branchSlope},
	Gate:         {"gate", "the product, or 0 if a factor is 0", nil, Gated, otherFactor},
}

// String returns the function's name or the operator's sign.
func (op Op) String() string { return table[op].name }

// Summary says in a few words what the function returns.
func (op Op) Summary() string { return table[op].summary }

// Arity returns the number of arguments.
func (op Op) Arity() int {
	switch {
	case table[op].unary != nil:
		return 1
	case table[op].binary != nil:
		return 2
	}
	return 3
}

// Eval applies op to numbers. Arguments beyond its arity are ignored.
func Eval(op Op, x, y, z float64) float64 {
	switch f := &table[op]; {
	case f.unary != nil:
		return f.unary(x)
	case f.binary != nil:
		return f.binary(x, y)
	}
	return choose(x, y, z)
}

// Gated returns x·y, or 0 if either is 0.
func Gated(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}

// truth passes NaN on, so that a comparison cannot hide a state outside the domain.
func truth(holds bool, x, y float64) float64 {
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case holds:
		return 1
	}
	return 0
}

func choose(condition, yes, no float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return yes
	}
	return no
}

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return x
}
