package batch

import (
	"math"

	"saddlelab/core/internal/fft/kernel"
)

// void stands for a row that reads as zero and whose contents are thrown away.
const void = -1

// step is a list of like butterflies on numbered rows, or one matrix product.
type step struct {
	kernel.Butterfly
	width   int // the rows that a butterfly reads, and writes
	in, out []int
	coef    []float64
	matrix  []float64 // in place of butterflies: symmetric, and packed for kernel.Set.Dense
}

// pass is steps that do not depend on each other.
type pass []*step

// network is a transform as a sequence of passes. Point j starts in row j, and slot k ends in row slots[k].
// The first pass reads each point once, with real butterflies whose gains differ in sign only.
type network struct {
	set    *kernel.Set
	rows   int
	passes []pass
	slots  []int
}

// newNetwork builds the orthonormal transform of n points. Cosines and sines come from a Fourier
// transform of the same length, reordered before and rotated after (Makhoul).
func newNetwork(set *kernel.Set, n int, kind Kind) *network {
	net := &network{set: set, rows: n}
	points, signs := make([]int, n), make([]float64, n)
	for j := range n {
		k, sign := kind.Place(j, n)
		points[k], signs[k] = j, sign
	}
	direct := Direct(n)
	if direct {
		net.slots = net.fourier(points, signs)
	} else {
		net.slots = net.bluestein(points, signs)
	}
	switch {
	case kind != Fourier:
		net.rotateSlots(kind)
	case !direct:
		net.copyRows(net.slots, nil)
	}
	return net
}

func (net *network) rotateSlots(kind Kind) {
	n := len(net.slots)
	edges, pairs := newStep(net.set.Real[1], 1, 2), newStep(net.set.Rotate, 2, n/2)
	slots := make([]int, n)
	for m := 0; 2*m <= n; m++ {
		rows := frequency(net.slots, m)
		slots[kind.Slot(m, n)] = rows[0]
		if len(rows) == 1 {
			net.apply(edges, rows, 1, 1)
			continue
		}
		slots[kind.Slot(n-m, n)] = rows[1]
		turn := Root(m, 4*n)
		net.apply(pairs, rows, real(turn), imag(turn))
	}
	net.addPass(edges, pairs)
	net.slots = slots
}

// copyRows adds a pass that changes nothing but signs, and those only if given.
func (net *network) copyRows(rows []int, signs []float64) {
	s := newStep(net.set.Real[1], 1, len(rows))
	for i := range rows {
		sign := 1.0
		if signs != nil {
			sign = signs[i]
		}
		net.apply(s, rows[i:i+1], sign, 1)
	}
	net.addPass(s)
}

// newStep returns an empty step with room for count butterflies, since fresh memory is most of the cost of a first plan.
func newStep(b kernel.Butterfly, width, count int) *step {
	rows := width * count
	return &step{Butterfly: b, width: width, in: make([]int, 0, rows), out: make([]int, 0, rows), coef: make([]float64, 0, rows+count)}
}

// apply adds a butterfly to s and returns the rows that it writes: those it reads, with new ones for void.
func (net *network) apply(s *step, in []int, coef ...float64) []int {
	s.in, s.coef = append(s.in, in...), append(s.coef, coef...)
	for _, row := range in {
		if row == void {
			row = net.newRow()
		}
		s.out = append(s.out, row)
	}
	return s.out[len(s.out)-len(in):]
}

func (net *network) newRow() int {
	net.rows++
	return net.rows - 1
}

func (net *network) addPass(steps ...*step) {
	var p pass
	for _, s := range steps {
		if len(s.in) > 0 {
			p = append(p, s)
		}
	}
	net.passes = append(net.passes, p)
}

// transposed returns the step that maps the outputs of s back to its inputs.
func (s step) transposed() *step {
	s.in, s.out, s.Forward, s.Backward = s.out, s.in, s.Backward, s.Forward
	return &s
}

// frequency returns the one or two Fourier slots of frequency m.
func frequency[T any](slots []T, m int) []T { return slots[max(2*m-1, 0):min(2*m+1, len(slots))] }

// Root returns exp(2πik/n) for k ≥ 0, to within an ulp or so.
func Root(k, n int) complex128 {
	k %= n
	quarter := (8*k + n) / (2 * n)
	s, c := math.Sincos(math.Pi / 2 * (float64(4*k-quarter*n) / float64(n)))
	for range quarter {
		c, s = -s, c
	}
	return complex(c, s)
}
