package potential

import (
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/pointwise"
)

// tape is a graph laid out for sweeps over numbers. Its nodes come in three rounds: the value,
// the slopes of the value's calls, and the slopes of the calls in those slopes.
// Coordinate i is node 1 + i.
type tape struct {
	graph *graph.Graph
	root  graph.Term
	dim   int
	calls []call
	// rounds holds the end of each round in calls.
	rounds [3]int
	// links holds the edges of the first two rounds in order, the first valueLinks those of the value.
	links      []link
	valueLinks int
}

type call struct {
	graph.Node
	id int32
}

// link says that a change of arg changes node by slope times as much.
type link struct {
	node, arg int32
	slope     graph.Term
	// guarded marks a link whose product must be 0 if either factor is, even if the other is not finite.
	guarded bool
}

func record(g *graph.Graph, root graph.Term, dim int) *tape {
	t := &tape{graph: g, root: root, dim: dim}
	roots, recorded := []graph.Term{root}, []bool(nil)
	for round := range t.rounds {
		first, live := len(t.calls), g.Reachable(roots...)
		for i, needed := range live {
			if n := g.Node(int32(i)); needed && n.Kind == graph.Call && (i >= len(recorded) || !recorded[i]) {
				t.calls = append(t.calls, call{n, int32(i)})
			}
		}
		t.rounds[round], recorded = len(t.calls), live
		if round == len(t.rounds)-1 {
			break
		}
		for _, c := range t.calls[first:] {
			for i, arg := range c.Args {
				if arg.IsConstant() {
					continue
				}
				if slope := g.Slope(c.id, i).Times(arg.Scale); !slope.IsZero() {
					t.links = append(t.links, link{node: c.id, arg: arg.Node, slope: slope})
					roots = append(roots, slope)
				}
			}
		}
		if round == 0 {
			t.valueLinks = len(t.links)
		}
	}
	t.guard()
	g.Freeze()
	return t
}

// guard marks the links at and below the calls that choose a branch.
func (t *tape) guard() {
	below := make([]bool, t.graph.Len())
	for i := t.valueLinks - 1; i >= 0; i-- {
		l, n := &t.links[i], t.graph.Node(t.links[i].node)
		l.guarded = below[l.node] || pointwise.Guards(n.Op, n.Args)
		below[l.arg] = below[l.arg] || l.guarded
	}
}

// evaluate writes the values of the nodes up to the end of a round.
func (t *tape) evaluate(values, x []float64, round int) {
	values[0] = 1
	copy(values[1:], x[:t.dim])
	for i := range t.calls[:t.rounds[round]] {
		c := &t.calls[i]
		values[c.id] = c.Eval(values)
	}
}

// reverse writes the derivative of the value with respect to each node.
func (t *tape) reverse(adjoints, values []float64) {
	clear(adjoints)
	adjoints[t.root.Node] = t.root.Scale
	for i := t.valueLinks - 1; i >= 0; i-- {
		l := &t.links[i]
		if above, slope := adjoints[l.node], graph.Value(l.slope, values); !l.guarded || above != 0 && slope != 0 {
			adjoints[l.arg] += above * slope
		}
	}
}
