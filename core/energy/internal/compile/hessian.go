package compile

import (
	"slices"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
)

// hessian is the tangent of a gradient. Each pointwise expression in it becomes a sum of
// coefficients times the tangents of its leaves and nested operators. The coefficients depend
// on the state alone, and are stored; the inputs then stand for the direction.
type hessian struct {
	graph    *graph.Graph
	gradient []machine.Output
	// slopes holds the partial derivatives of the gradient's terms, by their number.
	slopes [][]graph.Partial
	// nested lists the nested operators and means in ascending order, and inner the partial
	// derivatives of their arguments.
	nested []int32
	inner  map[int32][]graph.Partial

	outputs []machine.Output
	// multiplies marks a tangent that is stored array 0 times the direction.
	multiplies  bool
	keep, watch []int32
	slots       map[int32]int
}

func linearize(g *graph.Graph, gradient []machine.Output) *hessian {
	h := &hessian{graph: g, gradient: gradient, inner: map[int32][]graph.Partial{}, slots: map[int32]int{}}
	h.differentiate()
	if len(h.nested) == 0 {
		h.shareTransposes()
	}
	if len(gradient) == 1 && gradient[0].Operator.IsIdentity() && len(h.slopes[0]) == 1 {
		if p := &h.slopes[0][0]; g.Node(p.Node).Kind == graph.Input {
			p.Slope, h.multiplies = g.Unscaled(p.Slope), true
		}
	}
	tangents := map[int32]graph.Term{}
	for _, id := range h.nested {
		arg := h.tangent(h.inner[id], tangents)
		if g.Node(id).Kind == graph.Mean {
			tangents[id] = g.Mean(arg)
		} else {
			tangents[id] = g.Linear(g.Operator(id), arg)
		}
	}
	for i, out := range gradient {
		if out.Term = h.tangent(h.slopes[i], tangents); !out.Term.IsZero() {
			h.outputs = append(h.outputs, out)
		}
	}
	return h
}

// differentiate finds the partial derivatives of the gradient's terms and of all that they nest.
func (h *hessian) differentiate() {
	g := h.graph
	var pending graph.Agenda[struct{}]
	partials := func(t graph.Term) []graph.Partial {
		list := g.Partials(t)
		for _, p := range list {
			if isNested(g, p.Node) {
				pending.At(p.Node)
			}
		}
		return list
	}
	for _, out := range h.gradient {
		h.slopes = append(h.slopes, partials(out.Term))
	}
	for !pending.Empty() {
		id, _ := pending.Take()
		h.nested = append(h.nested, id)
		h.inner[id] = partials(g.Node(id).Args[0])
	}
	slices.Reverse(h.nested)
}

// shareTransposes uses one array for the two equal mixed derivatives of each pair of leaves.
func (h *hessian) shareTransposes() {
	type leaf struct {
		field int
		op    graph.Operator
	}
	g, seen := h.graph, map[[2]leaf]graph.Term{}
	for i, out := range h.gradient {
		op, sign := g.Adjoint(out.Operator)
		row := leaf{out.Field, op}
		for j, p := range h.slopes[i] {
			var column leaf
			column.field, column.op, _ = g.Leaf(p.Node)
			if transpose, ok := seen[[2]leaf{column, row}]; ok {
				h.slopes[i][j].Slope = transpose.Times(sign)
			} else if column != row {
				seen[[2]leaf{row, column}] = p.Slope.Times(sign)
			}
		}
	}
}

// tangent returns Σ coefficient·tangent. A leaf is its own tangent.
func (h *hessian) tangent(partials []graph.Partial, tangents map[int32]graph.Term) graph.Term {
	g := h.graph
	var sum graph.Term
	for _, p := range partials {
		change, ok := tangents[p.Node]
		if !ok {
			change = graph.Term{Scale: 1, Node: p.Node}
		}
		coefficient := p.Slope
		if !g.IsKnown(coefficient) {
			coefficient = g.Stored(h.slot(coefficient.Node)).Times(coefficient.Scale)
		}
		sum = g.Add(sum, g.Mul(coefficient, change))
	}
	return sum
}

// slot returns the number of the stored array that holds a node.
func (h *hessian) slot(id int32) int {
	if _, ok := h.slots[id]; !ok {
		h.slots[id] = len(h.keep)
		h.keep = append(h.keep, id)
	}
	return h.slots[id]
}
