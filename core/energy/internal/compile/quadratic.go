package compile

import (
	"math"
	"slices"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/vec"
)

// Quadratic is the part ½ xᵀSx + bᵀx + c of an energy.
type Quadratic struct {
	// Blocks holds the diagonal operators in S. Block i is that of field i with itself.
	Blocks []Block
	// Mixing holds the operators in S that exchange sines and cosines, such as ∂x∂y.
	Mixing []Mixing
	// Linear holds b for each field, or nil.
	Linear   [][]float64
	Constant float64

	graph    *graph.Graph
	compiler *machine.Compiler
	// all holds the terms of S, diagonal or not, until arrange sorts them.
	all []Block
}

// Weighted is a multiple of a monomial.
type Weighted struct {
	lattice.Monomial
	Weight float64
}

// Block is what field Column contributes to the gradient of field Row.
type Block struct {
	Row, Column int
	Terms       []Weighted
	Symbol      []float64
}

// Mixing is a term of S that is not diagonal.
type Mixing struct {
	Row, Column int
	Operator    *lattice.Operator
	Weight      float64
}

func newQuadratic(g *graph.Graph, compiler *machine.Compiler, fields int) *Quadratic {
	q := &Quadratic{graph: g, compiler: compiler, Linear: make([][]float64, fields)}
	for i := range fields {
		q.all = append(q.all, Block{Row: i, Column: i})
	}
	return q
}

// addProduct adds the integral of the product of two leaves, unless they are in different bases.
func (q *Quadratic) addProduct(a, b graph.Term) bool {
	g := q.graph
	i, left, _ := g.Leaf(a.Node)
	j, right, _ := g.Leaf(b.Node)
	m, ok := left.Times(right.Monomial)
	if !ok || g.Image(left) != g.Image(right) {
		return false
	}
	if !g.Lattice.Vanishes(m, left.From) {
		q.add(i, j, m, a.Scale*b.Scale*left.AdjointSign())
		q.add(j, i, m, a.Scale*b.Scale*right.AdjointSign())
	}
	return true
}

func (q *Quadratic) add(row, column int, m lattice.Monomial, weight float64) {
	block := entry(&q.all, Block{Row: row, Column: column}, func(b Block) bool { return b.Row == row && b.Column == column })
	block.add(m, weight)
}

func (b *Block) add(m lattice.Monomial, weight float64) {
	entry(&b.Terms, Weighted{Monomial: m}, func(t Weighted) bool { return t.Monomial == m }).Weight += weight
}

// Weight returns the multiple of a monomial that the block holds.
func (b *Block) Weight(m lattice.Monomial) float64 {
	if i := slices.IndexFunc(b.Terms, func(t Weighted) bool { return t.Monomial == m }); i >= 0 {
		return b.Terms[i].Weight
	}
	return 0
}

// addLinear adds the integral of a known term times a leaf.
func (q *Quadratic) addLinear(known, leaf graph.Term) {
	g, l := q.graph, q.graph.Lattice
	field, op, _ := g.Leaf(leaf.Node)
	adjoint, sign := g.Adjoint(op)
	if known.IsConstant() && g.Linear(adjoint, known).IsZero() {
		return
	}
	w := l.Borrow()
	defer w.Release()
	var coefficients []float64
	if known.IsConstant() {
		coefficients = l.Constant(adjoint.From)
		sign *= math.Sqrt(l.Volume)
	} else {
		coefficients = vec.New(l.Size)
		w.Forward(adjoint.From, coefficients, g.Array(known.Node))
	}
	if q.Linear[field] == nil {
		q.Linear[field] = vec.New(l.Size)
	}
	w.Accumulate(q.Linear[field], sign*known.Scale*leaf.Scale, q.compiler.Operator(adjoint), coefficients)
}

// arrange sorts the terms of S into blocks and mixing terms.
func (q *Quadratic) arrange() {
	native := q.graph.Lattice.Native()
	for _, block := range q.all {
		q.mergeLaplacian(&block)
		diagonal := Block{Row: block.Row, Column: block.Column}
		for _, t := range block.Terms {
			switch {
			case t.Weight == 0:
			case t.IsDiagonal():
				diagonal.Terms = append(diagonal.Terms, t)
			default:
				op := q.compiler.Operator(graph.Operator{Monomial: t.Monomial, From: native})
				q.Mixing = append(q.Mixing, Mixing{block.Row, block.Column, op, t.Weight})
			}
		}
		if block.Row == block.Column || len(diagonal.Terms) > 0 {
			q.Blocks = append(q.Blocks, diagonal)
		}
	}
	q.all = nil
}

// mergeLaplacian rewrites the squares that make up |∇u|² as one -Δ.
func (q *Quadratic) mergeLaplacian(b *Block) {
	l := q.graph.Lattice
	parts, shared := l.GradientParts(l.Native()), 0.0
	for i, part := range parts {
		square, _ := part.Times(part)
		weight := part.AdjointSign() * b.Weight(square)
		if weight == 0 || i > 0 && weight != shared {
			return
		}
		shared = weight
	}
	for _, part := range parts {
		square, _ := part.Times(part)
		b.add(square, -part.AdjointSign()*shared)
	}
	b.add(lattice.MinusLaplacian(), shared)
}

// tabulate fills in the symbols of the blocks.
func (q *Quadratic) tabulate() {
	l := q.graph.Lattice
	w := l.Borrow()
	defer w.Release()
	for i := range q.Blocks {
		b := &q.Blocks[i]
		b.Symbol = vec.New(l.Size)
		for _, t := range b.Terms {
			w.AddSymbol(b.Symbol, t.Weight, q.compiler.Operator(graph.Operator{Monomial: t.Monomial, From: l.Native()}))
		}
	}
}

func (q *Quadratic) part(x []float64, field int) []float64 {
	n := q.graph.Lattice.Size
	return x[field*n:][:n]
}

// Value returns ½ xᵀSx + bᵀx + c.
func (q *Quadratic) Value(m *machine.Machine, x []float64) float64 {
	form, linear := 0.0, 0.0
	for _, b := range q.Blocks {
		form += vec.Dot3(q.part(x, b.Row), b.Symbol, q.part(x, b.Column))
	}
	for _, t := range q.Mixing {
		m.Apply(m.Scratch(0), t.Weight, t.Operator, q.part(x, t.Column))
		form += vec.Dot(q.part(x, t.Row), m.Scratch(0))
	}
	for field, b := range q.Linear {
		if b != nil {
			linear += vec.Dot(b, q.part(x, field))
		}
	}
	return form/2 + linear + q.Constant
}

// AddHessian adds Sv to dst.
func (q *Quadratic) AddHessian(m *machine.Machine, dst, v []float64) {
	for _, b := range q.Blocks {
		row := q.part(dst, b.Row)
		vec.MulAdd(row, b.Symbol, q.part(v, b.Column), row)
	}
	for _, t := range q.Mixing {
		m.Accumulate(q.part(dst, t.Row), t.Weight, t.Operator, q.part(v, t.Column))
	}
}

// AddGradient adds Sx + b to dst.
func (q *Quadratic) AddGradient(m *machine.Machine, dst, x []float64) {
	q.AddHessian(m, dst, x)
	for field, b := range q.Linear {
		if b != nil {
			vec.Axpy(q.part(dst, field), 1, b)
		}
	}
}
