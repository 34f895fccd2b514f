package lattice

import (
	"math"
	"slices"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/vec"
)

// Resample evaluates the series of values at the points of another lattice with as many axes,
// one box being stretched onto the other. Modes that the target cannot hold are dropped.
func (l *Lattice) Resample(values []float64, edges Edges, target *Lattice) []float64 {
	axes := slices.Clone(l.Axes)
	for a := range axes {
		axes[a].N = target.Axes[a].N
	}
	resized := New(axes, l.Differences)
	basis, walls := l.Resolve(edges)

	from, to := l.Borrow(), resized.NewWorkspace()
	defer from.Release()
	coefficients, result := slices.Clone(values), vec.New(resized.Size)
	if lift := l.Harmonic(basis, walls); lift != nil {
		vec.Axpy(coefficients, -1, lift)
	}
	from.Forward(basis, coefficients, coefficients)
	l.copyModes(result, coefficients, resized, basis, 0, 1)
	to.Inverse(basis, result, result)
	if lift := resized.Harmonic(basis, walls); lift != nil {
		vec.Axpy(result, 1, lift)
	}
	for a, axis := range axes {
		if axis.Periodic() != target.Axes[a].Periodic() {
			resized.restagger(result, a, basis.Sine(a), walls[a])
		}
	}
	return result
}

// copyModes copies the slots that both lattices have, from one axis on.
func (l *Lattice) copyModes(dst, src []float64, target *Lattice, b Basis, axis int, weight float64) {
	if axis == len(l.Axes) {
		dst[0] = weight * src[0]
		return
	}
	old, resized := l.Axes[axis], target.Axes[axis]
	srcStride, dstStride := len(src)/old.N, len(dst)/resized.N
	for slot := range min(old.N, resized.N) {
		// A Nyquist mode has twice the mean square of another mode of the same amplitude.
		mode, factor := old.mode(slot, b.Sine(axis)), weight
		if old.isNyquist(mode) {
			factor /= math.Sqrt2
		}
		if resized.isNyquist(mode) {
			factor *= math.Sqrt2
		}
		l.copyModes(dst[slot*dstStride:][:dstStride], src[slot*srcStride:][:srcStride], target, b, axis+1, factor)
	}
}

// restagger moves values by half a cell along an axis: from nodes to centres if it is periodic,
// and from centres to nodes, through the mirror extension, if it has walls.
func (l *Lattice) restagger(values []float64, a int, sine bool, walls [2]float64) {
	axis := l.Axes[a]
	circle := New([]Axis{{N: axis.period(), Length: float64(axis.period()), Kind: fft.Fourier}}, false)
	w, line := circle.NewWorkspace(), vec.New(circle.Size)
	distance, mirror := 0.5, 1.0
	if axis.Periodic() {
		distance = -0.5
	} else if sine {
		mirror = -1
	}
	outer, n, inner := l.Strides(a)
	rise := (walls[1] - walls[0]) / float64(n)
	for index := range outer * inner {
		start := index/inner*n*inner + index%inner
		for i := range n {
			line[i] = values[start+i*inner] - walls[0] - rise*(float64(i)+0.5)
			if !axis.Periodic() {
				line[2*n-1-i] = mirror * line[i]
			}
		}
		w.Forward(0, line, line)
		circle.Shift(line, line, 0, distance)
		w.Inverse(0, line, line)
		for i := range n {
			values[start+i*inner] = line[i] + walls[0] + rise*float64(i)
		}
	}
}
