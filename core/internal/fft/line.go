package fft

import (
	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
)

// minSplitLength is the length from which a single line is worth laying out as a matrix.
const minSplitLength = 64

// line transforms one contiguous line. dst may be src.
type line interface {
	forward(dst, src []float64)
	inverse(dst, src []float64)
}

func newLine(set *kernel.Set, a axis, scale float64) line {
	if a.kind != Fourier {
		return newWalled(newLine(set, axis{a.n, Fourier}, scale), a)
	}
	if rows := splitRows(a.n); rows > 0 {
		return newSplit(set, rows, a.n/rows, scale)
	}
	return newChirped(set, a.n, scale)
}

// walled makes cosines or sines from a Fourier transform, as a batch does.
type walled struct {
	axis
	fourier line
	turns   []complex128 // exp(πim/2n) for 0 < m < n/2
	work    []float64
}

var quarterTurns batch.Cache[int, []complex128]

func newWalled(fourier line, a axis) *walled {
	turns := quarterTurns.Get(a.n, func(n int) []complex128 {
		turns := make([]complex128, (n-1)/2)
		for i := range turns {
			turns[i] = batch.Root(i+1, 4*n)
		}
		return turns
	})
	return &walled{a, fourier, turns, make([]float64, a.n)}
}

func (w *walled) forward(dst, src []float64) {
	n, work := w.n, w.work
	_, sign := w.kind.Place(1, n)
	work[n/2] = src[n-1]
	for k := range n / 2 {
		work[k], work[n-1-k] = src[2*k], sign*src[2*k+1]
	}
	w.fourier.forward(work, work)
	low, high, step := w.kind.Slot(0, n), w.kind.Slot(n, n), int(sign)
	dst[low], dst[w.kind.Slot(n/2, n)] = work[0], work[n-1]
	for i, turn := range w.turns {
		low, high = low+step, high-step
		z := complex(work[2*i+1], work[2*i+2]) * turn
		dst[low], dst[high] = real(z), imag(z)
	}
}

func (w *walled) inverse(dst, src []float64) {
	n, work := w.n, w.work
	_, sign := w.kind.Place(1, n)
	low, high, step := w.kind.Slot(0, n), w.kind.Slot(n, n), int(sign)
	work[0], work[n-1] = src[low], src[w.kind.Slot(n/2, n)]
	for i, turn := range w.turns {
		low, high = low+step, high-step
		z := complex(src[low], src[high]) * conj(turn)
		work[2*i+1], work[2*i+2] = real(z), imag(z)
	}
	w.fourier.inverse(work, work)
	dst[n-1] = work[n/2]
	for k := range n / 2 {
		dst[2*k], dst[2*k+1] = work[k], sign*work[n-1-k]
	}
}

func conj(z complex128) complex128 { return complex(real(z), -imag(z)) }
