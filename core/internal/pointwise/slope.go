package pointwise

import "math"

// Term is a multiple of a node of an expression graph. Node 0 is the number 1, so the zero Term is 0.
type Term struct {
	Scale float64
	Node  int32
}

// Constant returns the term for a number.
func Constant(c float64) Term { return Term{Scale: c} }

// IsConstant reports whether t is the number t.Scale.
func (t Term) IsConstant() bool { return t.Node == 0 }

// IsZero reports whether t is the number 0.
func (t Term) IsZero() bool { return t.Scale == 0 }

// Times returns c·t.
func (t Term) Times(c float64) Term {
	if t.Scale = Gated(t.Scale, c); t.Scale == 0 {
		return Term{}
	}
	return t
}

// Unit returns t without its scale.
func (t Term) Unit() Term { return Term{Scale: 1, Node: t.Node} }

// Builder makes the terms of an expression graph.
type Builder interface {
	// Call returns op(x, y, z). Arguments beyond its arity are zero.
	Call(op Op, x, y, z Term) Term
}

// Slope builds the derivative of value = op(args) with respect to args[i].
func Slope(b Builder, op Op, args [3]Term, value Term, i int) Term {
	if table[op].slope == nil {
		return Term{}
	}
	return table[op].slope(call{b, args, value, i})
}

// Guards reports whether the chain rule through op can meet 0·∞ or 0·NaN where the true
// derivative is 0: in a branch that is not taken, or at the root of a fractional power.
func Guards(op Op, args [3]Term) bool {
	switch op {
	case Where, Min, Max, Abs, Gate:
		return true
	case Pow:
		return !args[1].IsConstant() || args[1].Scale != math.Trunc(args[1].Scale)
	default:
		return false
	}
}

// call is an application of a function, to be differentiated with respect to args[by].
type call struct {
	builder Builder
	args    [3]Term
	value   Term
	by      int
}

func (c call) x() Term { return c.args[0] }
func (c call) y() Term { return c.args[1] }

func (c call) of(op Op, args ...Term) Term {
	var all [3]Term
	copy(all[:], args)
	return c.builder.Call(op, all[0], all[1], all[2])
}

func (c call) pick(first, second Term) Term {
	if c.by == 0 {
		return first
	}
	return second
}

func (c call) inverse(t Term) Term { return c.of(Div, Constant(1), t) }

// onePlusSquare returns 1 + sign·t².
func (c call) onePlusSquare(sign float64, t Term) Term {
	return c.of(Add, Constant(1), c.of(Mul, t, t).Times(sign))
}

func (c call) compare(first, second Op) Term {
	if c.by == 0 {
		return c.of(first, c.x(), c.y())
	}
	return c.of(second, c.x(), c.y())
}

func otherFactor(c call) Term { return c.pick(c.y(), c.x()) }

func quotientSlope(c call) Term {
	if c.by == 0 {
		return c.inverse(c.y())
	}
	return c.of(Mul, c.value, c.inverse(c.y())).Times(-1)
}

func powerSlope(c call) Term {
	if c.by == 1 {
		return c.of(Gate, c.value, c.of(Log, c.x()))
	}
	lower := c.of(Pow, c.x(), c.of(Sub, c.y(), Constant(1)))
	return c.of(Gate, c.y(), lower)
}

func arcsineSlope(c call) Term { return c.inverse(c.of(Sqrt, c.onePlusSquare(-1, c.x()))) }

func angleSlope(c call) Term {
	radius2 := c.of(Add, c.of(Mul, c.x(), c.x()), c.of(Mul, c.y(), c.y()))
	return c.of(Div, c.pick(c.y(), c.x().Times(-1)), radius2)
}

func branchSlope(c call) Term {
	switch c.by {
	case 1:
		return c.of(NotEqual, c.x(), Term{})
	case 2:
		return c.of(Equal, c.x(), Term{})
	}
	return Term{}
}
