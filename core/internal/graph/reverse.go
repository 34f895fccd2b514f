package graph

import "saddlelab/core/internal/pointwise"

// Partial is the derivative of an expression with respect to one of its nodes.
type Partial struct {
	Node  int32
	Slope Term
}

// adjoint is a derivative on its way down the graph. A guarded one may be zero where the slopes
// below it are not finite, so that products with it must let zero win.
type adjoint struct {
	Term
	guarded bool
}

// Partials returns the pointwise derivatives of root with respect to the inputs, operators and
// means from which it is computed, each of these being held as independent.
func (g *Graph) Partials(root Term) []Partial { return g.reverse(root, false) }

// Variations returns the derivatives of the integral of root with respect to the leaves.
func (g *Graph) Variations(root Term) []Partial { return g.reverse(root, true) }

func (g *Graph) reverse(root Term, integrated bool) []Partial {
	var (
		partials []Partial
		pending  Agenda[adjoint]
	)
	send := func(to Term, from adjoint) {
		if !g.IsKnown(to) && !from.IsZero() {
			sum := pending.At(to.Node)
			*sum = adjoint{g.Add(sum.Term, from.Times(to.Scale)), sum.guarded || from.guarded}
		}
	}
	send(root, adjoint{Term: pointwise.Constant(1)})
	for !pending.Empty() {
		id, above := pending.Take()
		n := g.nodes[id]
		_, _, leaf := g.Leaf(id)
		switch {
		case above.IsZero():
		case n.Kind == Call:
			for i, arg := range n.Args {
				if !g.IsKnown(arg) {
					send(arg, g.chain(id, i, above))
				}
			}
		case leaf || !integrated:
			partials = append(partials, Partial{id, above.Term})
		case n.Kind == Mean:
			send(n.Args[0], adjoint{Term: g.Mean(above.Term)})
		default:
			op, sign := g.Adjoint(g.Operator(id))
			send(n.Args[0], adjoint{Term: g.Linear(op, above.Times(sign))})
		}
	}
	return partials
}

// chain passes an adjoint through argument i of a call.
func (g *Graph) chain(id int32, i int, above adjoint) adjoint {
	n, product := g.nodes[id], pointwise.Mul
	guarded := above.guarded || pointwise.Guards(n.Op, n.Args)
	if guarded {
		product = pointwise.Gate
	}
	return adjoint{g.product(product, above.Term, g.Slope(id, i)), guarded}
}

// Slope returns the derivative of a call with respect to its argument i.
func (g *Graph) Slope(id int32, i int) Term {
	n := g.nodes[id]
	return pointwise.Slope(g, n.Op, n.Args, Term{Scale: 1, Node: id}, i)
}
