package graph

import (
	"math"

	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// Call returns op(x, y, z), simplified. Constant factors move outwards, and a factor of zero
// removes its term. Sums are never multiplied out.
func (g *Graph) Call(op pointwise.Op, x, y, z Term) Term {
	if x.IsConstant() && y.IsConstant() && z.IsConstant() {
		return pointwise.Constant(pointwise.Eval(op, x.Scale, y.Scale, z.Scale))
	}
	switch op {
	case pointwise.Add:
		return g.Add(x, y)
	case pointwise.Sub:
		return g.Add(x, y.Times(-1))
	case pointwise.Neg:
		return x.Times(-1)
	case pointwise.Mul, pointwise.Gate:
		return g.product(op, x, y)
	case pointwise.Div:
		return g.quotient(x, y)
	case pointwise.Pow:
		return g.power(x, y)
	case pointwise.Where:
		return g.where(x, y, z)
	default:
		return g.call(op, x, y, z)
	}
}

// Add returns x + y.
func (g *Graph) Add(x, y Term) Term {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.Node == y.Node:
		return x.Unit().Times(x.Scale + y.Scale)
	case x.Node < y.Node:
		x, y = y, x
	}
	return g.call(pointwise.Add, x, y, Term{})
}

// Sub returns x - y.
func (g *Graph) Sub(x, y Term) Term { return g.Add(x, y.Times(-1)) }

// Mul returns x·y.
func (g *Graph) Mul(x, y Term) Term { return g.product(pointwise.Mul, x, y) }

// Unscaled returns a node of scale 1 with the value of t, which is computed even if t is known.
func (g *Graph) Unscaled(t Term) Term {
	if t.Scale == 1 && g.nodes[t.Node].Kind == Call {
		return t
	}
	return g.intern(Node{Kind: Call, Op: pointwise.Add, Args: [3]Term{t}})
}

func (g *Graph) product(op pointwise.Op, x, y Term) Term {
	if x.Node < y.Node {
		x, y = y, x
	}
	if y.IsConstant() {
		return x.Times(y.Scale)
	}
	if n := g.nodes[x.Node]; x.Node == y.Node && n.Kind == Call && n.Op == pointwise.Abs {
		// |x|² is smooth, though its factors are not.
		return g.Mul(n.Args[0], n.Args[0]).Times(x.Scale * y.Scale)
	}
	if outOfRange(x.Scale * y.Scale) {
		x, y = g.absorb(x), g.absorb(y)
	}
	return g.call(op, x.Unit(), y.Unit(), Term{}).Times(x.Scale * y.Scale)
}

func (g *Graph) quotient(x, y Term) Term {
	switch {
	case y.IsConstant():
		return x.Times(1 / y.Scale)
	case x.IsZero():
		return x
	case outOfRange(x.Scale / y.Scale):
		x, y = g.absorb(x), g.absorb(y)
	}
	return g.call(pointwise.Div, x.Unit(), y.Unit(), Term{}).Times(x.Scale / y.Scale)
}

// outOfRange reports whether a factor is too extreme to move further out. In a long product
// it would overflow or vanish, while the product itself need not.
func outOfRange(scale float64) bool {
	const limit = 1e100
	return math.Abs(scale) > limit || math.Abs(scale) < 1/limit
}

// absorb moves the scale of a term into its node.
func (g *Graph) absorb(t Term) Term {
	if t.Scale == 1 || t.IsConstant() {
		return t
	}
	return g.call(pointwise.Add, t, Term{}, Term{})
}

func (g *Graph) power(x, y Term) Term {
	switch y {
	case Term{}:
		return pointwise.Constant(1)
	case pointwise.Constant(1):
		return x
	case pointwise.Constant(2):
		return g.Mul(x, x)
	case pointwise.Constant(-1):
		return g.quotient(pointwise.Constant(1), x)
	}
	return g.call(pointwise.Pow, x, y, Term{})
}

func (g *Graph) where(condition, yes, no Term) Term {
	switch {
	case condition.IsZero():
		return no
	case condition.IsConstant() && float.Finite(condition.Scale), yes == no && g.IsKnown(condition):
		return yes
	}
	return g.call(pointwise.Where, condition, yes, no)
}

// call makes the node as it is, or its values if the arguments are known.
func (g *Graph) call(op pointwise.Op, x, y, z Term) Term {
	args := [3]Term{x, y, z}
	if !g.IsKnown(x) || !g.IsKnown(y) || !g.IsKnown(z) {
		return g.intern(Node{Kind: Call, Op: op, Args: args})
	}
	var values [3][]float64
	for i, arg := range args[:op.Arity()] {
		values[i] = g.Values(arg)
	}
	result := vec.New(g.Lattice.Size)
	pointwise.Block(op, result, values[0], values[1], values[2])
	return g.Fixed(result, g.Pins(x.Node)|g.Pins(y.Node)|g.Pins(z.Node))
}

// Values returns the array of a known term. The caller must not change it.
func (g *Graph) Values(t Term) []float64 {
	if !t.IsConstant() && t.Scale == 1 {
		return g.Array(t.Node)
	}
	values := vec.New(g.Lattice.Size)
	if t.IsConstant() {
		pointwise.Fill(values, t.Scale)
	} else {
		vec.Scale(values, t.Scale, g.Array(t.Node))
	}
	return values
}
