package graph

import (
	"container/heap"
	"slices"

	"saddlelab/core/internal/pointwise"
)

// Summands returns the terms of a sum, however it is nested, with like terms merged and by
// ascending node, so that a number comes first. Each shared part is visited once.
func (g *Graph) Summands(t Term) []Term {
	if !g.IsSum(t.Node) {
		if t.IsZero() {
			return nil
		}
		return []Term{t}
	}
	var (
		terms   []Term
		pending Agenda[float64]
	)
	*pending.At(t.Node) = t.Scale
	for !pending.Empty() {
		id, weight := pending.Take()
		switch {
		case weight == 0:
		case g.IsSum(id):
			for _, arg := range g.nodes[id].Args[:2] {
				*pending.At(arg.Node) += weight * arg.Scale
			}
		default:
			terms = append(terms, Term{Scale: weight, Node: id})
		}
	}
	slices.Reverse(terms)
	return terms
}

// IsSum reports whether a node adds its two arguments.
func (g *Graph) IsSum(id int32) bool {
	return g.nodes[id].Kind == Call && g.nodes[id].Op == pointwise.Add
}

// Sum adds terms from left to right.
func (g *Graph) Sum(terms []Term) Term {
	var sum Term
	for _, t := range terms {
		sum = g.Add(sum, t)
	}
	return sum
}

// Agenda holds a value for each node that waits for a visit, and yields the latest node first:
// a node is then visited after all its users, without recursion. The zero value is empty.
type Agenda[T any] struct {
	order  latestFirst
	values map[int32]*T
}

// At returns the value that waits with a node, adding the node if it is absent.
func (a *Agenda[T]) At(id int32) *T {
	value, ok := a.values[id]
	if !ok {
		if a.values == nil {
			a.values = map[int32]*T{}
		}
		value = new(T)
		a.values[id] = value
		heap.Push(&a.order, id)
	}
	return value
}

// Empty reports whether no node waits.
func (a *Agenda[T]) Empty() bool { return len(a.order) == 0 }

// Take removes the latest node.
func (a *Agenda[T]) Take() (int32, T) {
	id, _ := heap.Pop(&a.order).(int32)
	value := a.values[id]
	delete(a.values, id)
	return id, *value
}

type latestFirst []int32

func (h latestFirst) Len() int           { return len(h) }
func (h latestFirst) Less(i, j int) bool { return h[i] > h[j] }
func (h latestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

func (h *latestFirst) Push(x any) {
	id, _ := x.(int32)
	*h = append(*h, id)
}

func (h *latestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
