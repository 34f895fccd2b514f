package rate

import (
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// A wave counts towards a state's periodicity if it has this fraction of the strongest wave's
// amplitude. That is well above the aliases of any resolved state.
const significantWave = 1e-3

// wave is a wave vector, in periods per box along each of Space.Axes.
type wave [3]int

// waveLattice returns a basis of the lattice that the wave vectors of x generate. A shift leaves
// x as it is exactly when it changes the phase of each basis wave by a multiple of 2π.
func waveLattice(p problem.Problem, x []float64) []wave {
	axes, n := p.Space().Axes, len(x)
	if len(axes) == 0 {
		return nil
	}
	// The derivative of the vector of ones shows each coordinate's wavenumber, but not its sign.
	part, room, turned := vec.New(n), vec.New(n), vec.New(n)
	vec.Shift(part, part, 1)
	wavenumbers := make([][]float64, len(axes))
	for a := range axes {
		wavenumbers[a] = vec.New(n)
		p.Translation(wavenumbers[a], part, a)
	}
	waveAt := func(i, signs int) (w wave) {
		for a, axis := range axes {
			w[a] = sign(signs, a) * int(math.Round(math.Abs(wavenumbers[a][i])*axis.Period/(2*math.Pi)))
		}
		return w
	}
	strongest := 0.0
	for i, amplitude := range x {
		if waveAt(i, 0) != (wave{}) {
			strongest = max(strongest, math.Abs(amplitude))
		}
	}
	if strongest <= 1e-7*(vec.Norm(x)+p.Space().Origin) {
		return nil
	}

	var echelon [3]wave
	for signs := range 1 << (len(axes) - 1) {
		// -∂a∂b multiplies a wave by k_a k_b, which picks out the waves with these relative signs.
		vec.Copy(part, x)
		for a := range axes {
			for b := range a {
				p.Translation(room, part, a)
				p.Translation(turned, room, b)
				for i := range part {
					if product := math.Abs(wavenumbers[a][i] * wavenumbers[b][i]); product > 0 {
						part[i] = (part[i] - float64(sign(signs, a)*sign(signs, b))*turned[i]/product) / 2
					}
				}
			}
		}
		for i, amplitude := range part {
			if math.Abs(amplitude) > significantWave*strongest {
				include(&echelon, waveAt(i, signs))
			}
		}
	}
	var basis []wave
	for _, row := range echelon {
		if row != (wave{}) {
			basis = append(basis, row)
		}
	}
	return basis
}

// sign reads bit a of signs as ±1.
func sign(signs, a int) int {
	return 1 - 2*(signs>>a&1)
}

// include adds w to a lattice basis in echelon form, by Euclid's algorithm on each column.
func include(echelon *[3]wave, w wave) {
	for a := range echelon {
		row := &echelon[a]
		for w[a] != 0 {
			*row, w = w, row.minus(row[a]/w[a], w)
		}
	}
	// Reducing each row by the later ones keeps the entries small.
	for a := range echelon {
		for b := a + 1; b < len(echelon); b++ {
			if pivot := echelon[b][b]; pivot != 0 {
				echelon[a] = echelon[a].minus(echelon[a][b]/pivot, echelon[b])
			}
		}
	}
}

func (w wave) minus(times int, other wave) wave {
	for a := range w {
		w[a] -= times * other[a]
	}
	return w
}
