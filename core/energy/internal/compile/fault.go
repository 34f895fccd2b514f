package compile

import (
	"slices"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
	"saddlelab/internal/float"
)

// Fault is a place where a density, or only its derivative, is not finite.
type Fault struct {
	// Point is the flat index on the grid.
	Point      int
	Cause      string
	Derivative bool
}

// Diagnose finds where and why the density or its gradient is not finite at x.
// It reports false if each point is fine, and only a sum overflows.
func (m *Model) Diagnose(x []float64) (Fault, bool) {
	roots := m.roots()
	probe := m.newProbe(roots, x)
	for i, root := range roots {
		if fault, ok := probe.explain(root); ok {
			fault.Derivative = i > 0
			return fault, true
		}
	}
	return Fault{}, false
}

// roots returns the rest of the density, then the terms of its gradient.
func (m *Model) roots() []graph.Term {
	roots := []graph.Term{m.rest}
	for _, out := range m.gradient {
		roots = append(roots, out.Term)
	}
	return roots
}

// Freeze frees what only compilation needed.
func (m *Model) Freeze() { m.graph.Freeze(m.roots()...) }

// probe holds enough arrays to evaluate the graph at any one point.
type probe struct {
	graph  *graph.Graph
	live   []bool
	arrays map[int32][]float64
}

func (m *Model) newProbe(roots []graph.Term, x []float64) *probe {
	g := m.graph
	p := &probe{g, g.Reachable(roots...), map[int32][]float64{}}
	var keep []int32
	for _, root := range roots {
		keep = append(keep, root.Node)
	}
	for i, live := range p.live {
		if n := g.Node(int32(i)); live && n.Kind == graph.Fixed {
			p.arrays[int32(i)] = g.Array(int32(i))
		} else if live && n.Kind != graph.Call {
			keep = append(keep, int32(i), n.Args[0].Node)
		}
	}
	slices.Sort(keep)
	keep = slices.DeleteFunc(slices.Compact(keep), func(id int32) bool { return g.IsKnown(graph.Term{Node: id}) })
	runner := machine.New(m.Lattice, m.Fields)
	runner.Run(machine.NewCompiler(g).Compile(machine.Request{Keep: keep}), nil, x)
	for i, id := range keep {
		p.arrays[id] = runner.Stored(i)
	}
	return p
}

// explain finds a point where t is not finite, and follows it through operators to its cause.
func (p *probe) explain(t graph.Term) (Fault, bool) {
	for {
		point := slices.IndexFunc(p.arrays[t.Node], func(v float64) bool { return !float.Finite(t.Scale * v) })
		if point < 0 {
			return Fault{}, false
		}
		id, cause := p.graph.Blame(t, p.at(point))
		switch n := p.graph.Node(id); {
		case cause != "":
			return Fault{Point: point, Cause: cause}, true
		case n.Kind == graph.Fixed:
			return Fault{Point: point, Cause: "a fixed field in it is not finite"}, true
		default:
			t = n.Args[0]
		}
	}
}

func (p *probe) at(point int) []float64 {
	values := make([]float64, len(p.live))
	values[0] = 1
	for i, live := range p.live {
		if array, ok := p.arrays[int32(i)]; ok {
			values[i] = array[point]
		} else if n := p.graph.Node(int32(i)); live && n.Kind == graph.Call {
			values[i] = n.Eval(values)
		}
	}
	return values
}
