package main

import "slices"

// schedule returns the instructions of a butterfly: its arithmetic with products fused into sums, and
// its stores. Leaves are not listed; a back end loads each where it is first needed.
func schedule(f linearMap, inputs int) []*node {
	g := newGraph()
	y := f(g, g.inputs(inputs))
	for i, v := range y {
		if v.isLeaf() { // so that it is loaded before any store
			v = g.mul(v, g.leaf(node{op: constant, number: 1}))
		}
		g.append(node{op: output, a: v, index: i})
	}
	g.prune()
	g.fuse()
	g.prune()
	g.delayLoads()
	g.absorbSigns()
	return g.placeStores(inputs)
}

func (g *graph) useCounts() map[*node]int {
	uses := map[*node]int{}
	for _, n := range slices.Backward(g.nodes) {
		if n.op == output || uses[n] > 0 {
			for _, operand := range n.operands() {
				uses[operand]++
			}
		}
	}
	return uses
}

func (g *graph) prune() {
	uses := g.useCounts()
	g.nodes = slices.DeleteFunc(g.nodes, func(n *node) bool { return n.op != output && uses[n] == 0 })
}

func (g *graph) fuse() {
	uses := g.useCounts()
	fusable := func(v value) bool { return v.op == product && !v.rounded && uses[v.node] <= 2 }
	for _, n := range g.nodes {
		if n.op != sum {
			continue
		}
		p, rest := n.b, n.a
		if !fusable(p) {
			p, rest = rest, p
		}
		if fusable(p) {
			*n = node{op: fused, a: value{p.a.node, p.negative}, factor: p.factor, b: rest}
		}
	}
}

// delayLoads moves the work done on single inputs, such as twiddles, to where the result is first needed,
// which keeps fewer values alive.
func (g *graph) delayLoads() {
	var order []*node
	delayed := map[*node]bool{}
	var place func(n *node)
	place = func(n *node) {
		delete(delayed, n)
		for _, operand := range n.operands() {
			if delayed[operand] {
				place(operand)
			}
		}
		order = append(order, n)
		if n.op != fused {
			return
		}
		// The other half of a complex product follows at once, to free its operands.
		for _, m := range g.nodes {
			if delayed[m] && m.op == fused && m.a.node == n.b.a.node && n.a.node == m.b.a.node {
				place(m)
			}
		}
	}
	for _, n := range g.nodes {
		delayed[n] = n.factor != nil && n.factor.op != constant && n.a.op == input
	}
	for _, n := range slices.DeleteFunc(slices.Clone(g.nodes), func(n *node) bool { return delayed[n] }) {
		place(n)
	}
	g.nodes = order
}

// absorbSigns leaves no output negative.
func (g *graph) absorbSigns() {
	uses := g.useCounts()
	for _, n := range slices.Clone(g.nodes) {
		if n.op != output || !n.a.negative {
			continue
		}
		v := n.a.node
		n.a.negative = false
		switch {
		case uses[v] == 1 && (v.op == fused || v.op == sum && v.a.negative != v.b.negative):
			v.a, v.b = v.a.neg(), v.b.neg()
		case uses[v] == 1 && v.op == product && v.factor.op == constant:
			v.factor = g.leaf(node{op: constant, number: -v.factor.number})
		default:
			n.a.node = &node{op: product, a: value{node: v}, factor: g.leaf(node{op: constant, number: -1})}
			g.nodes = slices.Insert(g.nodes, slices.Index(g.nodes, v)+1, n.a.node)
		}
	}
}

// placeStores puts each store right after its value, but after the last load, since butterflies run in place.
func (g *graph) placeStores(inputs int) []*node {
	stores := map[*node][]*node{}
	for _, n := range g.nodes {
		if n.op == output {
			stores[n.a.node] = append(stores[n.a.node], n)
		}
	}
	var code, ready []*node
	loaded := map[*node]bool{}
	for _, n := range g.nodes {
		if n.op == output {
			continue
		}
		for _, operand := range n.operands() {
			if operand.op == input {
				loaded[operand] = true
			}
		}
		code, ready = append(code, n), append(ready, stores[n]...)
		if len(loaded) == inputs {
			code, ready = append(code, ready...), nil
		}
	}
	return code
}
