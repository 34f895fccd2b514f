package machine

import (
	"slices"

	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
)

// Compiler makes the programs of one graph, which it does not change.
type Compiler struct {
	graph     *graph.Graph
	operators map[graph.Operator]*lattice.Operator
}

// NewCompiler returns a compiler for a graph.
func NewCompiler(g *graph.Graph) *Compiler {
	return &Compiler{g, map[graph.Operator]*lattice.Operator{}}
}

// Operator returns an operator's tables, which programs share.
func (c *Compiler) Operator(op graph.Operator) *lattice.Operator {
	if c.operators[op] == nil {
		c.operators[op] = c.graph.Lattice.Prepare(op.Monomial, op.From)
	}
	return c.operators[op]
}

// generator emits the steps of one program.
type generator struct {
	*Compiler
	program  *Program
	nodes    []nodeState
	virtuals int32
	// spectra holds the coefficients that have been computed, so that operators share them.
	spectra map[spectrumKey]operand
	stack   []int32
}

type nodeState struct {
	value operand
	uses  int32
	// wait is the number of global operations between the node and the results. Each node is
	// computed as late as that allows, so that few need an array.
	wait int32
	// height is the longest chain of calls below the node.
	height int32
	tally  int32
}

type spectrumKey struct {
	node  int32
	basis lattice.Basis
}

// Compile returns the program for a request. Tally 0 is the total, and tally 1 + i watches node i.
func (c *Compiler) Compile(r Request) *Program {
	p := &Program{tallies: 1 + len(r.Watch), kept: len(r.Keep)}
	gen := &generator{Compiler: c, program: p, nodes: make([]nodeState, c.graph.Len())}
	globals := gen.survey(r)
	for wait := len(globals) - 1; wait >= 0; wait-- {
		for _, id := range globals[wait] {
			gen.load(id)
		}
		if wait > 0 {
			gen.prepare(globals[wait-1])
		}
	}
	kept := gen.results(r)
	p.allocate(int(gen.virtuals), kept, r.Fields == 1 && len(r.Outputs) == 1 && r.Outputs[0].Operator.IsIdentity())
	return p
}

// survey fills in the nodes' states, and returns the inputs, operators and means by their wait.
func (gen *generator) survey(r Request) [][]int32 {
	g, nodes := gen.graph, gen.nodes
	for _, out := range r.Outputs {
		nodes[out.Term.Node].uses++
	}
	for _, t := range r.Total {
		nodes[t.Node].uses++
	}
	for _, id := range slices.Concat(r.Keep, r.Watch) {
		nodes[id].uses++
	}
	globals := make([][]int32, 1)
	for id := int32(len(nodes) - 1); id > 0; id-- {
		if nodes[id].uses == 0 {
			continue
		}
		n, wait := g.Node(id), nodes[id].wait
		if n.Kind == graph.Input || n.Kind == graph.Linear || n.Kind == graph.Mean {
			globals[wait] = append(globals[wait], id)
			if _, _, leaf := g.Leaf(id); leaf {
				continue
			}
			if wait++; int(wait) == len(globals) {
				globals = append(globals, nil)
			}
		}
		for _, arg := range n.Args {
			nodes[arg.Node].uses++
			nodes[arg.Node].wait = max(nodes[arg.Node].wait, wait)
		}
	}
	calls := 0
	for id := range nodes {
		if n := g.Node(int32(id)); nodes[id].uses > 0 && n.Kind == graph.Call {
			nodes[id].height = 1 + max(nodes[n.Args[0].Node].height, nodes[n.Args[1].Node].height, nodes[n.Args[2].Node].height)
			calls++
		}
	}
	const transforms = 8
	gen.program.steps = make([]step, 0, transforms+len(r.Total)+3*calls/2)
	return globals
}

// prepare emits the kernel that computes the arguments of the next global operations.
func (gen *generator) prepare(globals []int32) {
	for _, id := range globals {
		n := gen.graph.Node(id)
		if n.Kind == graph.Mean {
			gen.nodes[id].tally = int32(gen.program.tallies)
			gen.program.tallies++
			gen.total(gen.nodes[id].tally, n.Args[0])
		} else if _, _, leaf := gen.graph.Leaf(id); !leaf {
			gen.value(n.Args[0].Node)
		}
	}
	gen.add(step{action: barrier})
}

// load emits the transforms that give the values of an input or an operator.
func (gen *generator) load(id int32) {
	g := gen.graph
	if g.Node(id).Kind == graph.Mean {
		return
	}
	field, op, leaf := g.Leaf(id)
	coefficients := operand{input, int32(field)}
	if !leaf {
		op = g.Operator(id)
		coefficients = gen.spectrum(g.Node(id).Args[0].Node, op.From)
	}
	if !op.IsIdentity() {
		coefficients = gen.emit(step{action: apply, operator: gen.Operator(op), args: [3]operand{coefficients}})
	}
	gen.nodes[id].value = gen.emit(step{action: inverse, basis: g.Image(op), args: [3]operand{coefficients}})
}

func (gen *generator) spectrum(id int32, basis lattice.Basis) operand {
	key := spectrumKey{id, basis}
	if _, ok := gen.spectra[key]; !ok {
		if gen.spectra == nil {
			gen.spectra = map[spectrumKey]operand{}
		}
		gen.spectra[key] = gen.emit(step{action: forward, basis: basis, args: [3]operand{gen.value(id)}})
	}
	return gen.spectra[key]
}

// results emits the last kernel and the transforms of its outputs. It returns the kept values.
func (gen *generator) results(r Request) []operand {
	for _, t := range r.Total {
		gen.total(0, t)
	}
	kept := make([]operand, len(r.Keep))
	for i, id := range r.Keep {
		kept[i] = gen.value(id)
	}
	for i, id := range r.Watch {
		gen.add(step{action: observe, index: int32(1 + i), args: [3]operand{gen.value(id)}})
	}
	direct := make([]operand, r.Fields)
	for _, out := range r.Outputs {
		if out.Operator.IsIdentity() {
			direct[out.Field] = gen.scaled(out.Term)
		} else {
			gen.value(out.Term.Node)
		}
	}
	for field, values := range direct {
		s := step{action: forward, basis: gen.graph.Lattice.Native(), dst: operand{output, int32(field)}, args: [3]operand{values}}
		if values.space == absent {
			s.action = zero
		}
		gen.add(s)
	}
	for _, out := range r.Outputs {
		if !out.Operator.IsIdentity() {
			gen.add(step{
				action: accumulate, operator: gen.Operator(out.Operator), a: out.Term.Scale,
				dst: operand{output, int32(out.Field)}, args: [3]operand{gen.spectrum(out.Term.Node, out.Operator.From)},
			})
		}
	}
	return kept
}

// total emits the step that adds the sum of a term over the grid to a tally.
func (gen *generator) total(tally int32, t graph.Term) {
	s := step{action: sum, index: tally, a: t.Scale}
	if n := gen.graph.Node(t.Node); n.Kind == graph.Call && n.Op == pointwise.Mul {
		s.action, s.args = dot, [3]operand{gen.value(n.Args[0].Node), gen.value(n.Args[1].Node)}
	} else {
		s.args[0] = gen.value(t.Node)
	}
	gen.add(s)
}

func (gen *generator) add(s step) { gen.program.steps = append(gen.program.steps, s) }

// emit adds a step that defines a new value.
func (gen *generator) emit(s step) operand {
	s.dst = operand{virtual, gen.virtuals}
	gen.virtuals++
	gen.add(s)
	return s.dst
}
