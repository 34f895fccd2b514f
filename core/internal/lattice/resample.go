package lattice

import (
	"math"
	"slices"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/vec"
)

// Resample evaluates the series of values at the points of another lattice with as many axes,
// one box being stretched onto the other. Modes that the target cannot hold are dropped.
// It goes axis by axis, each with the ramp between its own walls set aside.
func (l *Lattice) Resample(values []float64, edges Edges, target *Lattice) []float64 {
	basis, walls := l.Resolve(edges)
	values = slices.Clone(values)
	resize := func(a int) {
		axes := slices.Clone(l.Axes)
		axes[a].N = target.Axes[a].N
		resized := New(axes, l.Differences)
		l, values = resized, l.resize(values, resized, basis, a, walls[a])
	}
	// Coarsening takes the axes in reverse, so that it undoes refining even where wall values clash.
	for a, axis := range slices.Backward(target.Axes) {
		if axis.N < l.Axes[a].N {
			resize(a)
		}
	}
	for a, axis := range target.Axes {
		if axis.N > l.Axes[a].N {
			resize(a)
		}
		if axis.Periodic() != l.Axes[a].Periodic() {
			l.restagger(values, a, basis.Sine(a), walls[a])
		}
	}
	return values
}

// resize returns the values on a lattice that differs in the size of one axis. It overwrites its input.
func (l *Lattice) resize(values []float64, target *Lattice, b Basis, a int, walls [2]float64) []float64 {
	if walls != [2]float64{} {
		vec.Axpy(values, -1, l.Ramp(a, walls))
	}
	l.NewWorkspace().Forward(b, values, values)
	old, resized, result := l.Axes[a], target.Axes[a], vec.New(target.Size)
	outer, _, inner := l.Strides(a)
	for slot := range min(old.N, resized.N) {
		// A Nyquist mode has twice the mean square of another mode of the same amplitude.
		mode, factor := old.mode(slot, b.Sine(a)), 1.0
		if old.isNyquist(mode) {
			factor = 1 / math.Sqrt2
		} else if resized.isNyquist(mode) {
			factor = math.Sqrt2
		}
		for o := range outer {
			vec.Scale(result[(o*resized.N+slot)*inner:][:inner], factor, values[(o*old.N+slot)*inner:][:inner])
		}
	}
	target.NewWorkspace().Inverse(b, result, result)
	if walls != [2]float64{} {
		vec.Axpy(result, 1, target.Ramp(a, walls))
	}
	return result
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
