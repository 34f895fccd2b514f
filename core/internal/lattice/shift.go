package lattice

import "math"

// Shift writes the coefficients of u(x - distance) along a periodic axis. dst may be src.
// The Nyquist mode is a cosine: whole cells move it exactly, and half a cell removes it.
func (l *Lattice) Shift(dst, src []float64, axis int, distance float64) {
	turns := distance / l.Axes[axis].Length
	l.mixPairs(dst, src, axis, func(mode int) (sin, cos float64) {
		return math.Sincos(2 * math.Pi * math.Remainder(float64(mode)*turns, 1))
	})
}

// Generator writes the coefficients of ∂u along a periodic axis, spectrally in either scheme:
// it is the velocity of Shift, reversed.
func (l *Lattice) Generator(dst, src []float64, axis int) {
	l.mixPairs(dst, src, axis, func(mode int) (sin, cos float64) {
		return -l.Axes[axis].wavenumber(mode), 0
	})
}

// mixPairs applies the matrix (cos, -sin; sin, cos) to the cosine and the sine of each mode.
func (l *Lattice) mixPairs(dst, src []float64, axis int, matrix func(mode int) (sin, cos float64)) {
	// The matrices are computed a batch at a time, so that memory is still read in order.
	const batch = 64
	var sines, cosines [batch]float64
	outer, n, inner := l.Strides(axis)
	for first := 0; first <= n/2; first += batch {
		count := min(batch, n/2+1-first)
		for i := range count {
			sines[i], cosines[i] = matrix(first + i)
		}
		for o := range outer {
			for i := range count {
				mode, sin, cos := first+i, sines[i], cosines[i]
				start := (o*n + max(0, 2*mode-1)) * inner
				if mode == 0 || 2*mode == n {
					for p := start; p < start+inner; p++ {
						dst[p] = cos * src[p]
					}
					continue
				}
				for p := start; p < start+inner; p++ {
					c, s := src[p], src[p+inner]
					dst[p], dst[p+inner] = cos*c-sin*s, sin*c+cos*s
				}
			}
		}
	}
}
