package graph

import (
	"slices"

	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
)

// maxDegree bounds the monomials that nested operators merge into. Beyond it, multiplying out
// something like (1 + Δ)ⁿ would cancel badly.
const maxDegree = 8

// Apply returns op(x). The operator is distributed over sums and merged with the operators that
// it meets, so that whatever is linear in the unknowns becomes a sum of leaves.
func (g *Graph) Apply(op Operator, x Term) Term {
	if op.IsIdentity() {
		return x
	}
	if g.Lattice.Vanishes(op.Monomial, op.From) {
		return Term{}
	}
	summands := g.Summands(x)
	if slices.ContainsFunc(summands, func(t Term) bool {
		return g.nodes[t.Node].Kind == Linear && g.Operator(t.Node).Degree()+op.Degree() > maxDegree
	}) {
		return g.Linear(op, x)
	}
	var result, known, rest Term
	for _, t := range summands {
		switch n := g.nodes[t.Node]; {
		case g.IsKnown(t):
			known = g.Add(known, t)
		case n.Kind == Input:
			result = g.Add(result, g.Linear(op, t))
		case n.Kind == Linear && g.Image(g.Operator(t.Node)) == op.From:
			inner := g.Operator(t.Node)
			inner.Monomial, _ = inner.Times(op.Monomial)
			result = g.Add(result, g.Linear(inner, n.Args[0].Times(t.Scale)))
		default:
			rest = g.Add(rest, t)
		}
	}
	return g.Add(g.Add(result, g.Linear(op, rest)), g.Linear(op, known))
}

// Linear returns op(x) as one node, or as its value if x is known.
func (g *Graph) Linear(op Operator, x Term) Term {
	switch {
	case op.IsIdentity():
		return x
	case x.IsZero(), g.Lattice.Vanishes(op.Monomial, op.From), g.isUniform(x) && removesConstants(op):
		return Term{}
	case x.IsConstant() && op.From == 0:
		return pointwise.Constant(g.Lattice.Gain(op.Monomial) * x.Scale)
	case g.IsKnown(x):
		return g.Fixed(g.Lattice.Evaluate(1, op.Monomial, op.From, g.Values(x)), g.Pins(x.Node))
	}
	index := slices.Index(g.operators, op)
	if index < 0 {
		index = len(g.operators)
		g.operators = append(g.operators, op)
	}
	return g.intern(Node{Kind: Linear, Index: int32(index), Args: [3]Term{x.Unit()}}).Times(x.Scale)
}

func (g *Graph) isUniform(x Term) bool { return x.IsConstant() || g.nodes[x.Node].Kind == Mean }

func removesConstants(op Operator) bool {
	for a := range lattice.MaxAxes {
		if op.D[a]+op.R[a] > 0 && !op.From.Sine(a) {
			return true
		}
	}
	return op.K2 > 0 && op.From == 0
}

// Image returns the basis into which an operator maps.
func (g *Graph) Image(op Operator) lattice.Basis { return g.Lattice.Image(op.Monomial, op.From) }

// Adjoint returns the operator and the sign whose product is the adjoint of op.
func (g *Graph) Adjoint(op Operator) (Operator, float64) {
	return Operator{op.Monomial, g.Image(op)}, op.AdjointSign()
}

// Mean returns the average of x over the grid.
func (g *Graph) Mean(x Term) Term {
	switch {
	case g.isUniform(x):
		return x
	case g.IsKnown(x):
		return pointwise.Constant(x.Scale * vec.Sum(g.Array(x.Node)) / float64(g.Lattice.Size))
	}
	return g.intern(Node{Kind: Mean, Args: [3]Term{x.Unit()}}).Times(x.Scale)
}
