package lattice

import (
	"fmt"
	"slices"

	"saddlelab/internal/float"
)

// Multiplier is a function of -Δ, tabulated for one lattice.
type Multiplier struct {
	// Rank orders the multipliers of a monomial, so that equal products compare equal.
	Rank int
	// table has a row for each pair of outer mode numbers. A row is indexed by slot on a
	// periodic last axis, and by mode number between walls.
	table []float64
}

// Monomial returns the operator that applies f.
func (f *Multiplier) Monomial() Monomial {
	return Monomial{Multipliers: [maxMultipliers]*Multiplier{f}}
}

// Equal reports whether two multipliers have the same values.
func (f *Multiplier) Equal(other *Multiplier) bool { return slices.Equal(f.table, other.table) }

// InverseLaplacian returns 1/k², with 0 for the mean.
func (l *Lattice) InverseLaplacian() *Multiplier {
	return l.tabulate(func(k2 float64, _ [MaxAxes]int) float64 {
		if k2 == 0 {
			return 0
		}
		return 1 / k2
	})
}

// NewMultiplier tabulates f on the modes of a basis, calling it once for each distinct k².
func (l *Lattice) NewMultiplier(b Basis, f func(k2 float64) (float64, error)) (*Multiplier, error) {
	var failure error
	known := map[float64]float64{}
	m := l.tabulate(func(k2 float64, modes [MaxAxes]int) float64 {
		if failure != nil || !l.holds(b, modes) {
			return 0
		}
		value, ok := known[k2]
		if !ok {
			value, failure = MultiplierAt(f, k2)
			known[k2] = value
		}
		return value
	})
	return m, failure
}

// MultiplierAt returns f(k2), which must be finite.
func MultiplierAt(f func(k2 float64) (float64, error), k2 float64) (float64, error) {
	value, err := f(k2)
	if err != nil || float.Finite(value) {
		return value, err
	}
	cure := "it must be finite for every wavenumber of the grid"
	if k2 == 0 {
		cure = "return a finite value for the mean, or use poisson for the inverse Laplacian"
	}
	return 0, fmt.Errorf("the multiplier is not finite (%v) at k2 = %g: %s", value, k2, cure)
}

// holds reports whether a basis has a function with these mode numbers.
func (l *Lattice) holds(b Basis, modes [MaxAxes]int) bool {
	for a, axis := range l.Axes {
		if b.Sine(a) && modes[a] == 0 || !axis.Periodic() && !b.Sine(a) && modes[a] == axis.N {
			return false
		}
	}
	return true
}

// tableWidth returns the length of a row of a multiplier's table.
func (l *Lattice) tableWidth() int {
	last := l.Axes[len(l.Axes)-1]
	if last.Periodic() {
		return last.N
	}
	return last.N + 1
}

func (l *Lattice) tabulate(f func(k2 float64, modes [MaxAxes]int) float64) *Multiplier {
	last, rows, width := len(l.Axes)-1, 1, l.tableWidth()
	for a := range last {
		rows *= len(l.waves[a].k2)
	}
	table := make([]float64, rows*width)
	for row := range rows {
		var modes [MaxAxes]int
		outer := 0.0
		for a, rest := last-1, row; a >= 0; a-- {
			count := len(l.waves[a].k2)
			modes[a], rest = rest%count, rest/count
			outer += l.waves[a].k2[modes[a]]
		}
		for i := range width {
			modes[last] = l.Axes[last].mode(i, false)
			table[row*width+i] = f(outer+l.waves[last].k2[modes[last]], modes)
		}
	}
	return &Multiplier{table: table}
}

// Gain returns the factor by which m multiplies a constant, in a basis without sines.
func (l *Lattice) Gain(m Monomial) float64 {
	if m.Order() > 0 {
		return 0
	}
	gain := 1.0
	for _, f := range m.Multipliers[:m.multiplierCount()] {
		gain *= f.table[0]
	}
	return gain
}
