// Package lattice is the discrete calculus behind a grid: its bases, the symbols of its
// operators, and the treatment of walls. It works on plain slices.
package lattice

import (
	"math"
	"sync"

	"saddlelab/core/internal/fft"
)

// MaxAxes is the largest number of dimensions.
const MaxAxes = 3

// Axis is one direction of a lattice. Low and High are the wall values of a Sine axis.
type Axis struct {
	N         int
	Length    float64
	Kind      fft.Kind
	Low, High float64
}

// Lattice is immutable and safe for concurrent use.
type Lattice struct {
	Axes []Axis
	// Differences selects second-order finite differences instead of spectral derivatives.
	Differences bool
	// Size is the number of points, Cell the volume of one, and Volume that of the box.
	Size         int
	Cell, Volume float64

	waves      [MaxAxes]waves
	workspaces sync.Pool
}

// waves holds the symbols of one axis by mode number, which runs to n/2 on a periodic axis
// and to n between walls. They obey k2 = d² + r².
type waves struct {
	k2, d, r []float64
}

// New returns the lattice with the given axes.
func New(axes []Axis, differences bool) *Lattice {
	l := &Lattice{Axes: axes, Differences: differences, Size: 1, Cell: 1, Volume: 1}
	for a, axis := range axes {
		l.Size *= axis.N
		l.Cell *= axis.Spacing()
		l.Volume *= axis.Length
		l.waves[a] = newWaves(axis, differences)
	}
	return l
}

func newWaves(axis Axis, differences bool) waves {
	count, h := axis.N+1, axis.Spacing()
	if axis.Periodic() {
		count = axis.N/2 + 1
	}
	all := make([]float64, 3*count)
	w := waves{all[:count], all[count : 2*count], all[2*count:]}
	for m := range count {
		k := axis.wavenumber(m)
		switch {
		case differences:
			sin, cos := math.Sincos(k * h / 2)
			k = 2 * sin / h
			w.d[m], w.r[m] = k*cos, k*sin
		default:
			w.d[m] = k
		}
		if axis.isNyquist(m) {
			w.d[m], w.r[m] = 0, k
		}
		w.k2[m] = k * k
	}
	return w
}

// Periodic reports whether the axis has no walls.
func (a Axis) Periodic() bool { return a.Kind == fft.Fourier }

// Spacing returns the distance between points.
func (a Axis) Spacing() float64 { return a.Length / float64(a.N) }

// period returns the number of points after which the axis, or its mirror extension, repeats.
func (a Axis) period() int {
	if a.Periodic() {
		return a.N
	}
	return 2 * a.N
}

func (a Axis) wavenumber(mode int) float64 {
	if a.Periodic() {
		return 2 * math.Pi * float64(mode) / a.Length
	}
	return math.Pi * float64(mode) / a.Length
}

func (a Axis) isNyquist(mode int) bool { return 2*mode == a.period() }

// mode returns the mode number in a slot of the transform.
func (a Axis) mode(slot int, sine bool) int {
	switch {
	case a.Periodic():
		return (slot + 1) / 2
	case sine:
		return slot + 1
	}
	return slot
}

// Basis has bit a set where wall axis a is expanded in sines rather than cosines.
type Basis uint8

// Sine reports whether the basis has sines along an axis.
func (b Basis) Sine(axis int) bool { return b>>axis&1 == 1 }

// Native returns the basis that the boundary conditions select.
func (l *Lattice) Native() Basis {
	var b Basis
	for a, axis := range l.Axes {
		if axis.Kind == fft.Sine {
			b |= 1 << a
		}
	}
	return b
}

// Strides splits the points into outer × n × inner around an axis.
func (l *Lattice) Strides(axis int) (outer, n, inner int) {
	n, inner = l.Axes[axis].N, 1
	for _, later := range l.Axes[axis+1:] {
		inner *= later.N
	}
	return l.Size / (n * inner), n, inner
}

// Broadcast writes the array that is profile(i) at index i of an axis and constant along the others.
func (l *Lattice) Broadcast(dst []float64, axis int, profile func(i int) float64) {
	_, n, inner := l.Strides(axis)
	for i := range n {
		value := profile(i)
		for j := range inner {
			dst[i*inner+j] = value
		}
	}
	for done := n * inner; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

// Varies reports whether values change along an axis by more than their round-off.
func (l *Lattice) Varies(values []float64, axis int) bool {
	const roundOff = 1e-12
	largest := 0.0
	for _, v := range values {
		if size := math.Abs(v); size > largest && size <= math.MaxFloat64 {
			largest = size
		}
	}
	outer, n, inner := l.Strides(axis)
	for o := range outer {
		slab := values[o*n*inner:][:n*inner]
		for i := 1; i < n; i++ {
			for j, v := range slab[i*inner:][:inner] {
				if math.Abs(v-slab[j]) > roundOff*largest || math.IsNaN(v) != math.IsNaN(slab[j]) {
					return true
				}
			}
		}
	}
	return false
}
