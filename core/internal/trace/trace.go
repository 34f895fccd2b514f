// Package trace records what a density or a potential does to its symbols, as a graph.
package trace

import (
	"errors"
	"fmt"
	"slices"

	"saddlelab/core/grid"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/memory"
	"saddlelab/core/internal/pointwise"
	"saddlelab/internal/float"
)

// MaxOperations bounds the distinct operations of one density or potential.
const MaxOperations = 2_000_000

// bytesPerOperation is about what one operation and its derivatives take while they are compiled.
const bytesPerOperation = 2000

// Trace is one call of a density or a potential.
type Trace struct {
	Graph *graph.Graph

	unknowns    []*Symbol
	grid        *grid.Grid
	finished    bool
	fixed       map[*grid.Field]*Symbol
	lifts       map[liftKey]graph.Term
	multipliers []*lattice.Multiplier
	poisson     *lattice.Multiplier
}

// Symbol stands for a value that depends on the unknowns. It is valid during its trace.
type Symbol struct {
	trace *Trace
	term  graph.Term
	// edges is nil where nothing has walls.
	edges *edges
	// plain marks a fixed field.
	plain bool
}

// OnGrid starts the trace of a density of some fields.
func OnGrid(g *grid.Grid, fields int) *Trace {
	l := g.Lattice()
	t := &Trace{Graph: graph.New(l), grid: g}
	inputs := make([]graph.Term, fields)
	for i := range inputs {
		inputs[i] = t.Graph.Input(i)
	}
	edges := t.edgesOf(lattice.Edges{})
	for _, input := range inputs {
		t.unknowns = append(t.unknowns, &Symbol{trace: t, term: t.Graph.Add(input, t.harmonic(edges)), edges: edges})
	}
	return t
}

// OnPoint starts the trace of a function of some numbers.
func OnPoint(dim int) *Trace {
	t := &Trace{Graph: graph.New(nil)}
	for i := range dim {
		t.unknowns = append(t.unknowns, &Symbol{trace: t, term: t.Graph.Input(i)})
	}
	return t
}

// Of returns the trace of a symbol.
func Of(s *Symbol) *Trace { return s.trace }

// Run calls a density or a potential with the unknowns, and returns the term for its value.
// That ends the trace: its symbols are refused from then on.
func (t *Trace) Run(name string, f func(unknowns []*Symbol) (any, error)) (graph.Term, error) {
	defer func() { t.finished = true }()
	value, err := f(slices.Clone(t.unknowns))
	if err != nil {
		return graph.Term{}, err
	}
	s, ok := value.(*Symbol)
	if !ok || s == nil {
		return graph.Term{}, fmt.Errorf("the %s must return an expression that depends on its unknowns", name)
	}
	if _, err := t.symbol(s); err != nil {
		return graph.Term{}, err
	}
	if !float.Finite(s.term.Scale) {
		return graph.Term{}, fmt.Errorf("a factor of the %s is not finite (%v): check the parameters", name, s.term.Scale)
	}
	if err := memory.Check(bytesPerOperation * float64(t.Graph.Len())); err != nil {
		return graph.Term{}, fmt.Errorf("differentiating a %s of %d operations %w", name, t.Graph.Len(), err)
	}
	return s.term, nil
}

// Apply returns op(args), each of which is a float64, a *grid.Field or a *Symbol.
func (t *Trace) Apply(op pointwise.Op, args []any) (*Symbol, error) {
	var (
		symbols [3]*Symbol
		terms   [3]graph.Term
	)
	for i, arg := range args {
		s, err := t.symbol(arg)
		if err != nil {
			return nil, err
		}
		symbols[i], terms[i] = s, s.term
	}
	if op == pointwise.Div && terms[1].IsZero() {
		return nil, errors.New("division by zero: check the parameters")
	}
	result := &Symbol{trace: t, term: t.Graph.Call(op, terms[0], terms[1], terms[2])}
	if t.hasWalls() {
		result.edges = t.combine(op, symbols[:len(args)])
	}
	return result, nil
}

// symbol checks an argument and turns it into a symbol of this trace.
func (t *Trace) symbol(value any) (*Symbol, error) {
	if t.Graph.Len() > MaxOperations {
		return nil, fmt.Errorf("the expression has more than %d operations, which is the limit for its graph: "+
			"combine numbers and fixed fields before they meet the unknown", MaxOperations)
	}
	switch v := value.(type) {
	case *Symbol:
		if v.trace != t || t.finished {
			return nil, errors.New("a symbol was kept from another call of a density or potential: " +
				"use only the arguments of the current call")
		}
		return v, nil
	case *grid.Field:
		return t.field(v)
	case float64:
		return t.uniform(pointwise.Constant(v)), nil
	}
	return nil, fmt.Errorf("expected a number, a field or a symbol, not %T", value)
}

func (t *Trace) field(f *grid.Field) (*Symbol, error) {
	if s, ok := t.fixed[f]; ok {
		return s, nil
	}
	if t.grid == nil {
		return nil, errors.New("a potential is a function of numbers and cannot use a field: use an energy on its grid")
	}
	if err := t.grid.Match(f.Grid()); err != nil {
		return nil, fmt.Errorf("a fixed field is not on the energy's grid: %w", err)
	}
	var pins uint8
	for a, axis := range t.Graph.Lattice.Axes {
		if axis.Periodic() && t.Graph.Lattice.Varies(f.Values(), a) {
			pins |= 1 << a
		}
	}
	s := &Symbol{trace: t, term: t.Graph.Fixed(f.Values(), pins), edges: t.edgesOf(f.Edges()), plain: true}
	if s.term.IsConstant() && f.Edges() == (lattice.Edges{}) {
		s = t.uniform(s.term)
	}
	if t.fixed == nil {
		t.fixed = map[*grid.Field]*Symbol{}
	}
	t.fixed[f] = s
	return s, nil
}
