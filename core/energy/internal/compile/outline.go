package compile

import (
	"slices"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
)

// Outline lists the coefficients in one field's rows of the Hessian, beyond its block of S.
type Outline struct {
	// Local multiplies the field itself, and Couplings the other fields.
	Local     Coefficient
	Couplings []Coefficient
	// OnMean multiplies the field's mean, where that is a coordinate.
	OnMean Coefficient
	// Terms multiply diagonal operators.
	Terms []Term
	// Channels make up the highest order, where its coefficients vary.
	Channels []Channel
}

// Coefficient is scale·array + offset, where the array is known once the state is.
type Coefficient struct {
	Scale, Offset float64
	// watch numbers the array's statistics. The array is fixed or, if that is nil, stored in slot.
	watch, slot int
	fixed       []float64
}

// Term is a coefficient times a diagonal operator.
type Term struct {
	Coefficient
	Monomial lattice.Monomial
	Operator *lattice.Operator
}

// Channel is a term Bᵀ a(x) B of the Hessian, S's share included.
type Channel struct {
	Coefficient
	// Root is B, Back is Sign·Bᵀ, and Square is Sign·BᵀB.
	Root, Back, Square *lattice.Operator
	Sign               float64
}

// Statistics describes the coefficient, given the statistics that Linearize gathered.
func (c Coefficient) Statistics(watched []machine.Statistics) machine.Statistics {
	if c.Scale == 0 {
		return machine.Statistics{}.Affine(0, c.Offset)
	}
	return watched[c.watch].Affine(c.Scale, c.Offset)
}

// Array returns the array of a local, channel or direction coefficient whose Scale is not 0.
func (c Coefficient) Array(m *machine.Machine) []float64 {
	if c.fixed != nil {
		return c.fixed
	}
	return m.Stored(c.slot)
}

// Equal reports whether two coefficients are the same at every state.
func (c Coefficient) Equal(other Coefficient) bool {
	return c.Scale == other.Scale && c.Offset == other.Offset && c.watch == other.watch
}

func (h *hessian) outline(q *Quadratic, compiler *machine.Compiler, fields int) ([]Outline, []Penalty) {
	l, outlines := h.graph.Lattice, make([]Outline, fields)
	rows, means := h.paths(fields)
	for field, paths := range rows {
		o, couplings := &outlines[field], make([]Coefficient, fields)
		var stiff []path
		for _, p := range paths {
			switch plain := p.monomial.IsIdentity(); {
			case p.mean != 0:
			case plain && p.field == field:
				o.Local = h.coefficient(p.coefficient, true)
			case plain:
				couplings[p.field] = h.coefficient(p.coefficient, false)
			case p.field != field || !p.monomial.IsDiagonal() || l.Vanishes(p.monomial, l.Native()) || p.coefficient.IsZero():
			default:
				op := compiler.Operator(graph.Operator{Monomial: p.monomial, From: l.Native()})
				o.Terms = append(o.Terms, Term{h.coefficient(p.coefficient, false), p.monomial, op})
				stiff = append(stiff, p)
			}
		}
		for _, b := range q.Blocks[fields:] {
			if b.Row == field {
				couplings[b.Column].Offset += b.Weight(lattice.Monomial{})
			}
		}
		o.Couplings = slices.DeleteFunc(couplings, func(c Coefficient) bool { return c.Scale == 0 && c.Offset == 0 })
		o.Channels = h.channels(stiff, q.Blocks[field].Terms, compiler)
	}
	return outlines, h.penalties(rows, means, outlines)
}

// coefficient has Linearize watch a term and, if its values are needed, keep it.
func (h *hessian) coefficient(t graph.Term, values bool) Coefficient {
	if t.IsConstant() {
		return Coefficient{Offset: t.Scale}
	}
	entry(&h.watch, t.Node, func(id int32) bool { return id == t.Node })
	c := Coefficient{Scale: t.Scale, watch: slices.Index(h.watch, t.Node)}
	if h.graph.IsKnown(t) {
		c.fixed = h.graph.Array(t.Node)
	} else if values {
		c.slot = h.slot(t.Node)
	}
	return c
}

// channels writes the terms of the highest order as sums of squares.
func (h *hessian) channels(paths []path, constant []Weighted, compiler *machine.Compiler) []Channel {
	g, l, order := h.graph, h.graph.Lattice, 1
	for _, p := range paths {
		order = max(order, p.monomial.Order())
	}
	for _, t := range constant {
		order = max(order, t.Order())
	}
	type square struct {
		root     lattice.Monomial
		variable graph.Term
		share    float64
	}
	var squares []square
	add := func(m lattice.Monomial, variable graph.Term, share float64) {
		if m.Order() < order {
			return
		}
		roots, sign := squareRoots(l, m)
		for _, root := range roots {
			s := entry(&squares, square{root: root}, func(s square) bool { return s.root == root })
			s.variable, s.share = g.Add(s.variable, variable.Times(sign)), s.share+sign*share
		}
	}
	for _, p := range paths {
		add(p.monomial, p.coefficient, 0)
	}
	if len(squares) == 0 {
		return nil
	}
	for _, t := range constant {
		add(t.Monomial, graph.Term{}, t.Weight)
	}
	var channels []Channel
	for _, s := range squares {
		if s.variable.IsConstant() {
			continue
		}
		root := graph.Operator{Monomial: s.root, From: l.Native()}
		back, sign := g.Adjoint(root)
		twice, _ := s.root.Times(s.root)
		c := Channel{
			h.coefficient(s.variable, true), compiler.Operator(root), compiler.Operator(back),
			compiler.Operator(graph.Operator{Monomial: twice, From: l.Native()}), sign,
		}
		c.Offset = s.share
		channels = append(channels, c)
	}
	return channels
}

// squareRoots returns monomials B for which m = sign·Σ BᵀB, or none.
func squareRoots(l *lattice.Lattice, m lattice.Monomial) (roots []lattice.Monomial, sign float64) {
	parts := []lattice.Monomial{{}}
	if m.K2%2 == 1 {
		m.K2--
		parts = l.GradientParts(l.Native())
	}
	half, ok := m.Root()
	if !ok {
		return nil, 0
	}
	for _, part := range parts {
		if root, _ := half.Times(part); !l.Vanishes(root, l.Native()) {
			roots = append(roots, root)
		}
	}
	return roots, half.AdjointSign()
}
