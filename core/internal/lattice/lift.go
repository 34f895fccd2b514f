package lattice

import (
	"math"

	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
)

// Ramp returns the array that is linear along an axis and takes the given wall values.
func (l *Lattice) Ramp(axis int, walls [2]float64) []float64 {
	ramp, n := vec.New(l.Size), float64(l.Axes[axis].N)
	l.Broadcast(ramp, axis, func(i int) float64 {
		return walls[0] + (walls[1]-walls[0])*(float64(i)+0.5)/n
	})
	return ramp
}

// Level returns the value that all the walls of a basis share, if they do.
func Level[T comparable](b Basis, walls [MaxAxes][2]T) (level T, shared bool) {
	seen := false
	for a, pair := range walls {
		if !b.Sine(a) {
			continue
		}
		if pair[0] != pair[1] || seen && pair[0] != level {
			return level, false
		}
		level, seen = pair[0], true
	}
	return level, true
}

// Harmonic returns the array with the given wall values whose discrete Laplacian,
// the sum over the axes of ∂²(array - ramp), is zero. It is nil if the wall values are.
func (l *Lattice) Harmonic(b Basis, walls Walls) []float64 {
	if level, shared := Level(b, walls); shared {
		if level == 0 {
			return nil
		}
		lift := vec.New(l.Size)
		pointwise.Fill(lift, level)
		return lift
	}
	w, lift := l.Borrow(), vec.New(l.Size)
	defer w.Release()
	for a := range l.Axes {
		if !b.Sine(a) {
			continue
		}
		ramp := l.Ramp(a, walls[a])
		if b == 1<<a {
			return ramp
		}
		var d2, r2 Monomial
		d2.D[a], r2.R[a] = 2, 2
		w.Forward(b, ramp, ramp)
		w.Accumulate(lift, -1, l.Prepare(d2, b), ramp)
		w.Accumulate(lift, 1, l.Prepare(r2, b), ramp)
	}
	vec.DivShift(lift, lift, l.Symbol(MinusLaplacian(), b), 0)
	w.Inverse(b, lift, lift)
	return lift
}

// Constant returns the coefficients in a basis of the constant of unit norm.
// Those that vanish by symmetry are exactly zero.
func (l *Lattice) Constant(b Basis) []float64 {
	coefficients := vec.New(l.Size)
	pointwise.Fill(coefficients, 1)
	factor := vec.New(l.Size)
	for a, axis := range l.Axes {
		n := float64(axis.N)
		l.Broadcast(factor, a, func(slot int) float64 {
			switch {
			case !b.Sine(a) && slot == 0:
				return 1
			case !b.Sine(a) || slot%2 == 1:
				return 0
			case slot == axis.N-1:
				return 1 / n
			}
			return math.Sqrt2 / (n * math.Sin(math.Pi*float64(slot+1)/(2*n)))
		})
		vec.Mul(coefficients, coefficients, factor)
	}
	return coefficients
}
