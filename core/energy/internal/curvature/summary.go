// Package curvature summarises the Hessian of a compiled energy, and preconditions it.
package curvature

import (
	"math"

	"saddlelab/core/energy/internal/compile"
	"saddlelab/core/internal/vec"
)

// Summary holds what the curvature owes to the energy alone. It is immutable.
type Summary struct {
	model *compile.Model
	// constant holds the coefficients of the unit constant between Dirichlet walls, if a mean is conserved.
	constant []float64
	fields   []fieldSummary
	// crossSquare is the sum of the mean squares of the operators in S that couple fields.
	crossSquare float64
}

type fieldSummary struct {
	conserved bool
	// The least entries of the field's block of S, and the mean and the variance of all.
	floor          floor
	mean, variance float64
	// sizes holds the root mean square of the symbol of each term of the outline.
	sizes []float64
}

// NewSummary returns the summary of a model whose fields have their means conserved or not.
func NewSummary(model *compile.Model, conserved []bool) *Summary {
	l := model.Lattice
	s := &Summary{model: model, fields: make([]fieldSummary, model.Fields)}
	for i := range s.fields {
		f, outline, symbol := &s.fields[i], model.Outline[i], model.Quadratic.Blocks[i].Symbol
		f.conserved = conserved[i]
		f.mean = vec.Sum(symbol) / float64(l.Size)
		f.variance = max(0, meanSquare(symbol)-f.mean*f.mean)
		if len(outline.Terms) == 0 {
			f.floor = s.scan(symbol, func(slot int) float64 { return s.magnitude(i, slot) })
		}
		for _, t := range outline.Terms {
			f.sizes = append(f.sizes, math.Sqrt(meanSquare(l.Symbol(t.Monomial, l.Native()))))
		}
		if f.conserved && !s.hasMeanSlot() && s.constant == nil {
			s.constant = l.Constant(l.Native())
		}
	}
	for _, b := range model.Quadratic.Blocks[model.Fields:] {
		for _, t := range b.Terms {
			if !t.IsIdentity() {
				s.crossSquare += t.Weight * t.Weight * meanSquare(l.Symbol(t.Monomial, l.Native()))
			}
		}
	}
	return s
}

func meanSquare(x []float64) float64 { return vec.Dot(x, x) / float64(len(x)) }

// magnitude returns the sum of the sizes of the terms behind an entry of S. It bounds the round-off.
func (s *Summary) magnitude(field, slot int) float64 {
	l, sum := s.model.Lattice, 0.0
	for _, t := range s.model.Quadratic.Blocks[field].Terms {
		sum += math.Abs(t.Weight * l.Entry(t.Monomial, l.Native(), slot))
	}
	return sum
}

// hasMeanSlot reports whether the first coefficient of a field is its mean.
func (s *Summary) hasMeanSlot() bool { return s.model.Lattice.Native() == 0 }

// level is an entry of a diagonal, with its slot and the size of the terms that it sums.
type level struct {
	value, magnitude float64
	slot             int
}

// exceeds reports whether a level lies above another by more than round-off.
func (a level) exceeds(b level) bool {
	const roundOff = 1e-11
	return a.value-b.value > roundOff*max(a.magnitude, b.magnitude)
}

// floor is the least level of a diagonal and the next distinct one. A missing level is infinite.
type floor [2]level

func emptyFloor() floor { return floor{{value: math.Inf(1)}, {value: math.Inf(1)}} }

// include takes one more level into account.
func (f *floor) include(a level) {
	switch {
	case f[0].exceeds(a):
		f[0], f[1] = a, f[0]
	case a.value < f[0].value:
		f[0] = a
	case a.exceeds(f[0]) && a.value < f[1].value:
		f[1] = a
	}
}

// gap returns the distance between the two levels, or 0.
func (f *floor) gap() float64 {
	if math.IsInf(f[1].value, 1) {
		return 0
	}
	return f[1].value - f[0].value
}

// scan finds the floor of one field's diagonal, leaving out the slot of the mean.
func (s *Summary) scan(diagonal []float64, magnitude func(slot int) float64) floor {
	f, first := emptyFloor(), 0
	if s.hasMeanSlot() {
		first = 1
	}
	// Entries that equal the least one are common, and need no second look.
	for slot := first; slot < len(diagonal); slot++ {
		if d := diagonal[slot]; d < f[1].value && d != f[0].value {
			f.include(level{d, magnitude(slot), slot})
		}
	}
	return f
}
