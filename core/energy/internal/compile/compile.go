// Package compile derives the value, gradient, Hessian product and curvature of a traced density.
//
// With x the coefficients of the unknowns, the energy is split into ½ xᵀSx + bᵀx + c, which needs
// no transform, and the integral of the rest, which becomes programs for the machine.
package compile

import (
	"fmt"
	"slices"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
)

// MaxNested bounds the operators and integrals that act on anything but a sum of unknowns.
// Each costs transforms and arrays of its own.
const MaxNested = 500

// Model is a compiled energy. It is immutable, and workspaces share it.
type Model struct {
	Lattice   *lattice.Lattice
	Fields    int
	Quadratic *Quadratic
	// The programs cover the rest. Linearize stores the coefficients that Hessian reads.
	Value, Gradient, ValueGradient, Linearize, Hessian *machine.Program
	// Multiplies marks a single field whose Hessian is a diagonal plus stored array 0.
	Multiplies bool
	// Outline holds what the curvature of each field is made from, and Penalties what integrals add.
	Outline   []Outline
	Penalties []Penalty
	// Watched is the number of coefficients whose statistics Linearize gathers.
	Watched int
	// Pins has a bit for each periodic axis along which a fixed field varies.
	Pins uint8

	graph    *graph.Graph
	rest     graph.Term
	gradient []machine.Output
	stored   int
}

// New compiles the integral of a density. It calls admit with the number of field-sized arrays
// that the model and one workspace need, before it allocates most of them.
func New(g *graph.Graph, density graph.Term, fields int, admit func(arrays int) error) (*Model, error) {
	m := &Model{Lattice: g.Lattice, Fields: fields, graph: g}
	if err := m.inspect(density); err != nil {
		return nil, err
	}
	compiler := machine.NewCompiler(g)
	var rest []graph.Term
	m.Quadratic, rest = split(g, compiler, density, fields)
	m.rest = g.Sum(rest)
	for _, p := range g.Variations(m.rest) {
		field, op, _ := g.Leaf(p.Node)
		adjoint, sign := g.Adjoint(op)
		m.gradient = append(m.gradient, machine.Output{Field: field, Operator: adjoint, Term: p.Slope.Times(sign)})
	}
	h := linearize(g, m.gradient)
	m.Outline, m.Penalties = h.outline(m.Quadratic, compiler, fields)
	m.Watched, m.stored = len(h.watch), len(h.keep)
	m.Multiplies = fields == 1 && h.multiplies && len(m.Quadratic.Mixing) == 0

	m.Value = compiler.Compile(machine.Request{Total: rest})
	m.Gradient = compiler.Compile(machine.Request{Fields: fields, Outputs: m.gradient})
	m.ValueGradient = compiler.Compile(machine.Request{Fields: fields, Outputs: m.gradient, Total: rest})
	m.Linearize = compiler.Compile(machine.Request{Keep: h.keep, Watch: h.watch})
	m.Hessian = compiler.Compile(machine.Request{Fields: fields, Outputs: h.outputs})
	if err := admit(m.arrays()); err != nil {
		return nil, err
	}
	m.Quadratic.tabulate()
	return m, nil
}

// inspect finds the pinned axes and enforces MaxNested.
func (m *Model) inspect(density graph.Term) error {
	g, nested := m.graph, 0
	for i, live := range g.Reachable(density) {
		if id := int32(i); live {
			m.Pins |= g.Pins(id)
			if isNested(g, id) {
				nested++
			}
		}
	}
	if nested > MaxNested {
		return fmt.Errorf("the density applies %d operators or integrals to nonlinear expressions, and the limit is %d: "+
			"add the expressions first, and apply the operator once", nested, MaxNested)
	}
	return nil
}

// isNested reports whether a node is a mean, or an operator that is not a leaf.
func isNested(g *graph.Graph, id int32) bool {
	_, _, leaf := g.Leaf(id)
	kind := g.Node(id).Kind
	return kind == graph.Mean || kind == graph.Linear && !leaf
}

func (m *Model) arrays() int {
	temporaries := 0
	for _, p := range []*machine.Program{m.Value, m.Gradient, m.ValueGradient, m.Linearize, m.Hessian} {
		temporaries = max(temporaries, p.Temporaries())
	}
	return temporaries + m.stored + len(m.Quadratic.Blocks) + m.Fields*(1+2*len(m.Penalties))
}

// entry returns the element of a list that matches, after appending fresh if there is none.
func entry[T any](list *[]T, fresh T, matches func(T) bool) *T {
	i := slices.IndexFunc(*list, matches)
	if i < 0 {
		i = len(*list)
		*list = append(*list, fresh)
	}
	return &(*list)[i]
}
