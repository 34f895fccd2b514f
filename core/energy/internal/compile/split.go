package compile

import (
	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/pointwise"
)

// splitter separates the quadratic part of a density from the rest.
type splitter struct {
	graph     *graph.Graph
	quadratic *Quadratic
	rest      []graph.Term
	shapes    []shape
}

// shape describes a node as a sum.
type shape struct {
	// affine marks a sum of known values and leaves.
	affine bool
	// stiff marks a sum with a leaf that is not a bare unknown, and so would cost a transform.
	stiff bool
}

// split returns the quadratic part of a density's integral, and the terms that are left.
// Products are multiplied out only where that saves a transform, because (u - c)² would cancel.
func split(g *graph.Graph, compiler *machine.Compiler, density graph.Term, fields int) (*Quadratic, []graph.Term) {
	s := &splitter{graph: g, quadratic: newQuadratic(g, compiler, fields), shapes: shapesOf(g)}
	var pending graph.Agenda[float64]
	*pending.At(density.Node) = density.Scale
	for !pending.Empty() {
		id, weight := pending.Take()
		n, t := g.Node(id), graph.Term{Scale: weight, Node: id}
		switch {
		case weight == 0:
		case g.IsSum(id):
			*pending.At(n.Args[0].Node) += weight * n.Args[0].Scale
			*pending.At(n.Args[1].Node) += weight * n.Args[1].Scale
		case n.Kind == graph.Mean:
			*pending.At(n.Args[0].Node) += weight
		case n.Kind == graph.Linear && !s.shapes[id].affine:
			// ∫ A e = ∫ (Aᵀ1) e, and a divergence drops out.
			adjoint, sign := g.Adjoint(g.Operator(id))
			if factor := g.Linear(adjoint, pointwise.Constant(sign)); factor.IsConstant() {
				*pending.At(n.Args[0].Node) += weight * factor.Scale
			} else {
				s.keep(g.Mul(factor, n.Args[0]).Times(weight))
			}
		case g.IsKnown(t), n.Kind == graph.Linear:
			s.pair(pointwise.Constant(1), t)
		case n.Kind == graph.Call && n.Op == pointwise.Mul:
			s.product(t, n.Args[0], n.Args[1])
		default:
			s.keep(t)
		}
	}
	s.quadratic.arrange()
	return s.quadratic, s.rest
}

func shapesOf(g *graph.Graph) []shape {
	shapes := make([]shape, g.Len())
	for i := range shapes {
		id := int32(i)
		n := g.Node(id)
		if _, _, leaf := g.Leaf(id); leaf || n.Kind == graph.One || n.Kind == graph.Fixed {
			shapes[id] = shape{affine: true, stiff: n.Kind == graph.Linear}
		} else if g.IsSum(id) {
			x, y := shapes[n.Args[0].Node], shapes[n.Args[1].Node]
			shapes[id] = shape{x.affine && y.affine, x.stiff || y.stiff}
		}
	}
	return shapes
}

func (s *splitter) keep(t graph.Term) {
	if !t.IsZero() {
		s.rest = append(s.rest, t)
	}
}

// product handles the term t, a multiple of x·y.
func (s *splitter) product(t, x, y graph.Term) {
	g := s.graph
	if !s.shapes[x.Node].affine {
		x, y = y, x
	}
	bare := g.Node(x.Node).Kind == graph.Input && g.Node(y.Node).Kind == graph.Input
	stiff := s.shapes[x.Node].stiff && s.shapes[y.Node].affine || s.shapes[y.Node].stiff
	if !s.shapes[x.Node].affine || !bare && !stiff {
		s.keep(t)
		return
	}
	var nonlinear graph.Term
	left := g.Summands(x.Times(t.Scale))
	for _, b := range g.Summands(y) {
		if !s.shapes[b.Node].affine {
			nonlinear = g.Add(nonlinear, b)
			continue
		}
		for _, a := range left {
			s.pair(a, b)
		}
	}
	s.keep(g.Mul(x, nonlinear).Times(t.Scale))
}

// pair handles the product of two terms that are each known or a leaf.
func (s *splitter) pair(a, b graph.Term) {
	g := s.graph
	if g.IsKnown(b) {
		a, b = b, a
	}
	switch {
	case g.IsKnown(b):
		s.quadratic.Constant += g.Mean(g.Mul(a, b)).Scale * g.Lattice.Volume
	case g.IsKnown(a):
		s.quadratic.addLinear(a, b)
	case !s.quadratic.addProduct(a, b):
		s.keep(g.Mul(a, b))
	}
}
