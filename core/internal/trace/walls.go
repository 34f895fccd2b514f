package trace

import (
	"math"
	"slices"

	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
	"saddlelab/internal/float"
)

// edges is a symbol's behaviour at the walls. Wall values come from substituting those of the
// unknowns. They are terms, not numbers, because they may hold integrals.
type edges struct {
	parity [lattice.MaxAxes]lattice.Parity
	walls  [lattice.MaxAxes][2]graph.Term
}

func (t *Trace) hasWalls() bool {
	return t.grid != nil && slices.ContainsFunc(t.Graph.Lattice.Axes, func(a lattice.Axis) bool { return !a.Periodic() })
}

// edgesOf converts the edges of a plain field.
func (t *Trace) edgesOf(plain lattice.Edges) *edges {
	if !t.hasWalls() {
		return nil
	}
	_, walls := t.Graph.Lattice.Resolve(plain)
	e := &edges{}
	for a, pair := range walls {
		e.parity[a] = plain[a].Parity
		e.walls[a] = [2]graph.Term{pointwise.Constant(pair[0]), pointwise.Constant(pair[1])}
	}
	return e
}

// series returns the symbol for a term that is a series in a basis, with no wall values.
func (t *Trace) series(term graph.Term, b lattice.Basis) *Symbol {
	return &Symbol{trace: t, term: term, edges: t.edgesOf(t.Graph.Lattice.EdgesOf(b, lattice.Walls{}))}
}

// uniform returns the symbol for a term that is the same at every point.
func (t *Trace) uniform(term graph.Term) *Symbol {
	s := &Symbol{trace: t, term: term}
	if t.hasWalls() {
		s.edges = &edges{}
		for a := range s.edges.parity {
			s.edges.parity[a], s.edges.walls[a] = lattice.Uniform, [2]graph.Term{term, term}
		}
	}
	return s
}

// basis returns the basis in which a quantity is expanded.
func (t *Trace) basis(e *edges) lattice.Basis {
	var b lattice.Basis
	for a, axis := range t.Graph.Lattice.Axes {
		if e != nil && axis.HasWallValues(e.parity[a]) {
			b |= 1 << a
		}
	}
	return b
}

// combine returns the edges of op(args).
func (t *Trace) combine(op pointwise.Op, args []*Symbol) *edges {
	result := &edges{}
	for a, axis := range t.Graph.Lattice.Axes {
		if axis.Periodic() {
			continue
		}
		var operands [3]lattice.Operand
		for i, s := range args {
			operands[i] = lattice.Operand{Parity: s.edges.parity[a], Vanishes: s.edges.walls[a] == [2]graph.Term{}, Number: math.NaN()}
			if s.term.IsConstant() {
				operands[i].Number = s.term.Scale
			}
		}
		parity, vanishes := axis.Combine(op, operands[:len(args)])
		result.parity[a] = parity
		if vanishes || !axis.HasWallValues(parity) {
			continue
		}
		for side := range 2 {
			wall := t.substitute(op, args, a, side)
			if !float.Finite(wall.Scale) {
				result.parity[a], result.walls[a] = lattice.Even, [2]graph.Term{}
				break
			}
			result.walls[a][side] = wall
		}
	}
	return result
}

// substitute returns op of the arguments' values on one wall, or NaN where that is not known.
// A fixed field has the grid's wall values where it is compared with or added to a state; as a
// coefficient or a mask it has none, and only a factor of zero or equal branches settle the value.
func (t *Trace) substitute(op pointwise.Op, args []*Symbol, axis, side int) graph.Term {
	var values [3]graph.Term
	known := true
	for i, s := range args {
		values[i] = s.edges.walls[axis][side]
		coefficient := op == pointwise.Mul || op == pointwise.Div || op == pointwise.Pow || op == pointwise.Where && i == 0
		if s.plain && coefficient && s.edges.parity[axis] == lattice.Default {
			values[i], known = pointwise.Constant(math.NaN()), false
		}
	}
	switch {
	case known:
		return t.Graph.Call(op, values[0], values[1], values[2])
	case op == pointwise.Where && values[1] == values[2]:
		return values[1]
	case op != pointwise.Where && values[0].IsZero(), op == pointwise.Mul && values[1].IsZero():
		return graph.Term{}
	}
	return pointwise.Constant(math.NaN())
}

// liftKey identifies an array that is made from wall values.
type liftKey struct {
	basis lattice.Basis
	walls lattice.Walls
}

// harmonic returns the discrete harmonic extension of a quantity's wall values.
func (t *Trace) harmonic(e *edges) graph.Term { return t.extend(e, t.basis(e)) }

// ramp returns the linear interpolation between the wall values of one axis.
func (t *Trace) ramp(e *edges, axis int) graph.Term { return t.extend(e, t.basis(e)&(1<<axis)) }

// extend returns the harmonic extension of the wall values on the sine axes of a basis.
func (t *Trace) extend(e *edges, b lattice.Basis) graph.Term {
	if b == 0 {
		return graph.Term{}
	}
	if level, shared := lattice.Level(b, e.walls); shared {
		return level
	}
	var (
		sum     graph.Term
		numbers lattice.Walls
	)
	for a, pair := range e.walls {
		for side, wall := range pair {
			switch {
			case !b.Sine(a):
			case wall.IsConstant():
				numbers[a][side] = wall.Scale
			default:
				var unit lattice.Walls
				unit[a][side] = 1
				sum = t.Graph.Add(sum, t.Graph.Mul(wall, t.lift(liftKey{b, unit})))
			}
		}
	}
	return t.Graph.Add(sum, t.lift(liftKey{b, numbers}))
}

// lift returns an extension as a multiple of one whose largest wall value is 1, so that the
// lift of k·u cancels that of u exactly.
func (t *Trace) lift(key liftKey) graph.Term {
	scale := 0.0
	for _, pair := range key.walls {
		for _, wall := range pair {
			if math.Abs(wall) > math.Abs(scale) {
				scale = wall
			}
		}
	}
	if scale == 0 {
		return graph.Term{}
	}
	for a, pair := range key.walls {
		key.walls[a] = [2]float64{pair[0] / scale, pair[1] / scale}
	}
	if _, ok := t.lifts[key]; !ok {
		if t.lifts == nil {
			t.lifts = map[liftKey]graph.Term{}
		}
		t.lifts[key] = t.Graph.Fixed(t.Graph.Lattice.Harmonic(key.basis, key.walls), 0)
	}
	return t.lifts[key].Times(scale)
}

// Lift returns the part of each unknown that carries its wall values, or nil if there is none.
func (t *Trace) Lift() []float64 {
	lift := t.harmonic(t.unknowns[0].edges)
	if lift.IsZero() {
		return nil
	}
	return t.Graph.Values(lift)
}
