// Package graph is the form in which densities and potentials are differentiated and compiled:
// a hash-consed graph of pointwise functions and linear operators, in topological order.
package graph

import (
	"math"
	"slices"

	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
)

// Term is a multiple of a node. Numbers are multiples of node 0.
type Term = pointwise.Term

// Kind tells what a node is.
type Kind uint8

const (
	// One is the number 1, which is node 0.
	One Kind = iota
	// Input is unknown number Index: a field without its wall lift, or a coordinate.
	Input
	// Fixed is the known array Index.
	Fixed
	// Stored is array Index of a workspace: a coefficient of the Hessian.
	Stored
	// Call is Op(Args).
	Call
	// Linear is operator Index applied to Args[0], whose scale is 1.
	Linear
	// Mean is the average of Args[0], whose scale is 1.
	Mean
)

// Node is a vertex. Its arguments are earlier nodes; those that it does not use are zero.
type Node struct {
	Args  [3]Term
	Index int32
	Kind  Kind
	Op    pointwise.Op
}

// Operator is a monomial together with the basis in which its argument is expanded.
type Operator struct {
	lattice.Monomial
	From lattice.Basis
}

// Graph owns nodes. Equal expressions are the same node, and known values are folded at once.
type Graph struct {
	// Lattice is nil for a function of numbers.
	Lattice *lattice.Lattice

	nodes     []Node
	known     map[key]int32
	arrays    []array
	operators []Operator
}

// array is known values, with a bit for each periodic axis along which they vary.
type array struct {
	values []float64
	pins   uint8
}

// New returns a graph that holds only the number 1.
func New(l *lattice.Lattice) *Graph {
	const typical = 32
	return &Graph{Lattice: l, nodes: make([]Node, 1, typical), known: make(map[key]int32, typical)}
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns a node by its number.
func (g *Graph) Node(id int32) Node { return g.nodes[id] }

// Array returns the values of a Fixed node.
func (g *Graph) Array(id int32) []float64 { return g.arrays[g.nodes[id].Index].values }

// Operator returns the operator of a Linear node.
func (g *Graph) Operator(id int32) Operator { return g.operators[g.nodes[id].Index] }

// Input returns an unknown.
func (g *Graph) Input(i int) Term { return g.intern(Node{Kind: Input, Index: int32(i)}) }

// Stored returns an array that the workspace supplies.
func (g *Graph) Stored(i int) Term { return g.intern(Node{Kind: Stored, Index: int32(i)}) }

// Fixed returns the term for known values, which it keeps. Uniform values give a number.
// pins has a bit for each periodic axis along which they vary by more than round-off.
func (g *Graph) Fixed(values []float64, pins uint8) Term {
	if !slices.ContainsFunc(values, func(v float64) bool { return v != values[0] }) {
		return pointwise.Constant(values[0])
	}
	g.arrays = append(g.arrays, array{values, pins})
	return g.intern(Node{Kind: Fixed, Index: int32(len(g.arrays) - 1)})
}

// Pins returns the bits of the periodic axes along which a node varies, if it is Fixed.
func (g *Graph) Pins(id int32) uint8 {
	if g.nodes[id].Kind != Fixed {
		return 0
	}
	return g.arrays[g.nodes[id].Index].pins
}

// IsKnown reports whether t is a number or a fixed array.
func (g *Graph) IsKnown(t Term) bool { return t.IsConstant() || g.nodes[t.Node].Kind == Fixed }

// Leaf reports whether a node is an unknown or an operator applied to one, and returns both.
func (g *Graph) Leaf(id int32) (input int, op Operator, ok bool) {
	n := g.nodes[id]
	if n.Kind == Input {
		return int(n.Index), Operator{From: g.Lattice.Native()}, true
	}
	if n.Kind == Linear {
		arg, op := g.nodes[n.Args[0].Node], g.operators[n.Index]
		return int(arg.Index), op, arg.Kind == Input && op.From == g.Lattice.Native()
	}
	return 0, Operator{}, false
}

// Reachable marks the nodes that the roots depend on.
func (g *Graph) Reachable(roots ...Term) []bool {
	live := make([]bool, len(g.nodes))
	for _, root := range roots {
		live[root.Node] = true
	}
	for id := len(live) - 1; id > 0; id-- {
		if live[id] {
			for _, arg := range &g.nodes[id].Args {
				live[arg.Node] = true
			}
		}
	}
	return live
}

// Freeze ends the building of the graph, and frees the fixed arrays that the roots do not need.
func (g *Graph) Freeze(roots ...Term) {
	g.known = nil
	for id, live := range g.Reachable(roots...) {
		if n := g.nodes[id]; !live && n.Kind == Fixed {
			g.arrays[n.Index].values = nil
		}
	}
}

// key is a node as plain words, which hash quickly and let NaN equal itself.
type key [6]uint64

func (g *Graph) intern(n Node) Term {
	k := keyOf(n)
	id, ok := g.known[k]
	if !ok {
		id = int32(len(g.nodes))
		if len(g.nodes) == cap(g.nodes) {
			g.nodes = slices.Grow(g.nodes, len(g.nodes))
		}
		g.nodes = append(g.nodes, n)
		g.known[k] = id
	}
	return Term{Scale: 1, Node: id}
}

func keyOf(n Node) key {
	x, y, z := n.Args[0], n.Args[1], n.Args[2]
	return key{
		math.Float64bits(x.Scale), math.Float64bits(y.Scale), math.Float64bits(z.Scale),
		uint64(x.Node)<<32 | uint64(y.Node), uint64(z.Node)<<32 | uint64(n.Index), uint64(n.Kind)<<8 | uint64(n.Op),
	}
}
