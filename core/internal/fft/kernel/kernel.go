// Package kernel holds the butterflies of the package fft, in Go, AVX2 and AVX-512.
//
// A kernel works on rows. A row is the same point of Lanes neighbouring lines, so every lane does the
// same scalar arithmetic. Tables say which rows each butterfly reads and writes, which makes every
// permutation free. Kernels check no bounds.
package kernel

import (
	"math"
	"unsafe"
)

//go:generate go run -C ../../asmgen ./fft ../fft/kernel

const (
	// MaxRadix is the length of the longest butterfly.
	MaxRadix = 20
	// DenseRows is the number of rows that one butterfly of Set.Dense writes.
	DenseRows = 8
)

// Step is a list of butterflies of one type. The assembly knows the layout of Step, View and Queue.
type Step struct {
	Index []uint32  // for each butterfly, the offsets of its rows in src, then aux, then dst
	Coef  []float64 // for each butterfly, its coefficients
	Count int       // at least 1
	Terms int       // the rows that a butterfly of Set.Dense reads
}

// View is an array as groups of Lanes lines each.
type View struct {
	base    unsafe.Pointer
	step    int            // bytes from one group to the next
	last    unsafe.Pointer // the last group, which may overlap the one before it
	Groups  int
	partner uintptr // bytes from here to a second array of the same layout
}

// Point makes v show groups of data that start step values apart, the last of them at data[last].
func (v *View) Point(data []float64, groups, step, last int) {
	v.base, v.step, v.last, v.Groups = unsafe.Pointer(&data[0]), 8*step, unsafe.Pointer(&data[last]), groups
}

// Pair gives a view of data a partner. Both must be on the heap, where nothing moves.
func (v *View) Pair(data, partner []float64) {
	v.partner = uintptr(unsafe.Pointer(&partner[:len(data)][0])) - uintptr(unsafe.Pointer(&data[0]))
}

// Func runs a step on every group. A butterfly may write the rows that it reads.
type Func func(s *Step, src, dst, aux *View, ahead *Queue)

// Butterfly is a small linear map with as many outputs as inputs.
type Butterfly struct {
	Forward  Func
	Backward Func // the transpose
	Weighted Func // Backward, a product with the rows of aux, then Forward; for Set.Real only
	Cost     int  // roughly, the instructions of Forward and Backward
}

// Set is the kernels of one instruction set. Arrays are indexed by the radix r and have gaps.
// With ω = exp(+2πi/r), and complex numbers held in two rows:
type Set struct {
	Name  string
	Lanes int

	// Real gives X[k] = Σ c[j] x[j] ω^(jk) for k ≤ r/2, less the imaginary parts that vanish. The real
	// X[0] and X[r/2] are multiplied by c[r]. For Weighted, the other c[j] may differ in sign only.
	Real [MaxRadix + 1]Butterfly
	// Half gives X[k] = Σ x[j] ω^(j(k+½)) for k < r/2, likewise. For odd r, the real last one is multiplied by c[0].
	Half [MaxRadix + 1]Butterfly
	// Complex gives X[k] = z[0] + Σ c[j-1] z[j] ω^(jk), conjugated where k ≥ r/2.
	Complex [MaxRadix + 1]Butterfly

	Rotate   Butterfly // z c
	Twist    Butterfly // z w, with w from aux
	Convolve Butterfly // z[0] c[0] - z[1] c[1] and z[0] c[1] + z[1] c[0]

	Dense        Func // y[k] = Σ c[j*DenseRows+k] x[j], not in place
	Transpose    Func // of Lanes rows; nil for one lane
	TransposeAdd Func // likewise, adding aux times its partner, both laid out like dst
}

// Widest returns the widest set that this processor can run.
func Widest() *Set { return widestBelow(math.MaxInt) }

// Narrower returns the next set down, or nil after the last, which is plain Go.
func (s *Set) Narrower() *Set {
	if s.Lanes == 1 {
		return nil
	}
	return widestBelow(s.Lanes)
}
