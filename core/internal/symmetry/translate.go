// Package symmetry moves states by the symmetries of an energy, and tells when two are the same.
package symmetry

import (
	"saddlelab/core/grid"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/steady"
	"saddlelab/core/problem"
)

// Translations are the shifts that leave an energy unchanged. They are safe for concurrent use.
type Translations struct {
	space *problem.Space
	// lattice is nil for a potential.
	lattice *lattice.Lattice
	// grain is a distance that is negligible even beside the state zero, which has no size.
	grain float64
}

// Shift is a distance along each axis of the grid.
type Shift [lattice.MaxAxes]float64

// NewTranslations returns the translations of an energy on g, which is nil for a potential.
// x is a typical state.
func NewTranslations(p problem.Problem, g *grid.Grid, x []float64) *Translations {
	t := &Translations{space: p.Space(), grain: 1e-9 * steady.Reach(p, x, steady.Noise(p, x, 0, 2))}
	if g != nil {
		t.lattice = g.Lattice()
	}
	return t
}

// Apply returns a state or a direction moved by a shift.
func (t *Translations) Apply(x []float64, shift Shift) []float64 {
	moved := steady.Scaled(1, x)
	for axis, distance := range shift {
		for from := 0; distance != 0 && from < len(x); from += t.lattice.Size {
			field := moved[from:][:t.lattice.Size]
			t.lattice.Shift(field, field, axis, distance)
		}
	}
	return moved
}

// Align returns the translate of x that is nearest to target, and the shift that gives it.
func (t *Translations) Align(x, target []float64) ([]float64, Shift) {
	var shift Shift
	if len(t.space.Axes) > 0 {
		shift = t.correlate(x, target).highest()
	}
	return t.Apply(x, shift), shift
}
