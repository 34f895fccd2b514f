package main

import "slices"

type operation int

const (
	input       operation = iota // row index of the source
	weight                       // row index of the auxiliary array
	coefficient                  // scalar index of the butterfly's coefficients
	constant
	sum     // a + b
	product // a * factor
	fused   // a * factor + b
	output  // a goes to row index of the destination
)

// node is one step of a straight-line program.
type node struct {
	op      operation
	a, b    value
	factor  *node
	index   int
	number  float64
	rounded bool // a product that must not be fused, so that equal inputs cancel exactly
}

// value is a node with a sign. The zero value is the number zero.
type value struct {
	*node
	negative bool
}

func (v value) isZero() bool { return v.node == nil }

func (v value) neg() value { return value{v.node, !v.negative} }

func (n *node) isLeaf() bool { return n.op <= constant }

func (n *node) operands() []*node {
	return slices.DeleteFunc([]*node{n.a.node, n.b.node, n.factor}, func(m *node) bool { return m == nil })
}

// graph records the arithmetic of a linear map in the order in which it should run.
type graph struct {
	nodes  []*node
	leaves map[node]*node
}

// linearMap describes a butterfly.
type linearMap func(g *graph, x []value) []value

func newGraph() *graph { return &graph{leaves: map[node]*node{}} }

func (g *graph) append(n node) *node {
	g.nodes = append(g.nodes, &n)
	return &n
}

func (g *graph) leaf(n node) *node {
	if g.leaves[n] == nil {
		g.leaves[n] = &n
	}
	return g.leaves[n]
}

func (g *graph) coefficient(i int) *node { return g.leaf(node{op: coefficient, index: i}) }

func (g *graph) weight(i int) *node { return g.leaf(node{op: weight, index: i}) }

func (g *graph) inputs(count int) []value {
	x := make([]value, count)
	for i := range x {
		x[i].node = g.leaf(node{op: input, index: i})
	}
	return x
}

func (g *graph) add(a, b value) value {
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.negative && b.negative:
		return g.add(a.neg(), b.neg()).neg()
	}
	return value{node: g.append(node{op: sum, a: a, b: b})}
}

func (g *graph) sub(a, b value) value { return g.add(a, b.neg()) }

func (g *graph) mul(a value, factor *node) value {
	if a.isZero() {
		return a
	}
	return value{g.append(node{op: product, a: value{node: a.node}, factor: factor}), a.negative}
}

func (g *graph) mulRounded(a value, factor *node) value {
	p := g.mul(a, factor)
	p.rounded = true
	return p
}

func (g *graph) scale(a value, c float64) value {
	switch {
	case c < 0:
		return g.scale(a.neg(), -c)
	case c == 0:
		return value{}
	case c == 1:
		return a
	}
	return g.mul(a, g.leaf(node{op: constant, number: c}))
}

// transpose returns the transpose of f, a map of the given number of inputs, by running f's graph backwards.
// Every transform is orthogonal, so this yields all the inverse butterflies.
func transpose(f linearMap, inputs int) linearMap {
	return func(g *graph, y []value) []value {
		forward := newGraph()
		x := forward.inputs(inputs)
		adjoint := map[*node]value{}
		accumulate := func(to, v value) {
			if to.negative {
				v = v.neg()
			}
			adjoint[to.node] = g.add(adjoint[to.node], v)
		}
		for i, v := range f(forward, x) {
			accumulate(v, y[i])
		}
		for _, n := range slices.Backward(forward.nodes) {
			if n.op == product {
				accumulate(n.a, g.mul(adjoint[n], g.leaf(*n.factor)))
				continue
			}
			accumulate(n.a, adjoint[n])
			accumulate(n.b, adjoint[n])
		}
		for i := range x {
			x[i] = adjoint[x[i].node]
		}
		return x
	}
}
