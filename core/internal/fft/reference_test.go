package fft

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"saddlelab/core/internal/fft/kernel"
)

// basis returns the normalised basis vector of a slot, from its definition.
func basis(kind Kind, n, slot int) []float64 {
	v := make([]float64, n)
	for j := range v {
		switch {
		case kind == Cosine:
			v[j] = math.Cos(math.Pi * float64(slot*(2*j+1)%(4*n)) / float64(2*n))
		case kind == Sine:
			v[j] = math.Sin(math.Pi * float64((slot+1)*(2*j+1)%(4*n)) / float64(2*n))
		case slot == 0 || slot%2 == 1:
			v[j] = math.Cos(2 * math.Pi * float64((slot+1)/2*j%n) / float64(n))
		default:
			v[j] = math.Sin(2 * math.Pi * float64(slot/2*j%n) / float64(n))
		}
	}
	floats.Scale(1/math.Sqrt(floats.Dot(v, v)), v)
	return v
}

// lineTransform makes a reference transform of one line.
type lineTransform func(kind Kind, n int) func(dst, src []float64)

func byDefinition(kind Kind, n int) func(dst, src []float64) {
	vectors := make([][]float64, n)
	for slot := range vectors {
		vectors[slot] = basis(kind, n, slot)
	}
	return func(dst, src []float64) {
		for slot, v := range vectors {
			dst[slot] = floats.Dot(v, src)
		}
	}
}

func byGonum(kind Kind, n int) func(dst, src []float64) {
	norm := math.Sqrt(2 / float64(n))
	if kind != Fourier {
		quarter := fourier.NewQuarterWaveFFT(n)
		transform, edge := quarter.CosSequence, 0
		if kind == Sine {
			transform, edge = quarter.SinSequence, n-1
		}
		return func(dst, src []float64) {
			floats.Scale(norm/4, transform(dst, src))
			dst[edge] /= math.Sqrt2
		}
	}
	fft, z := fourier.NewFFT(n), make([]complex128, n/2+1)
	return func(dst, src []float64) {
		for m, c := range fft.Coefficients(z, src) {
			if m == 0 || 2*m == n {
				dst[max(2*m-1, 0)] = real(c) * norm / math.Sqrt2
			} else {
				dst[2*m-1], dst[2*m] = real(c)*norm, -imag(c)*norm
			}
		}
	}
}

// reference applies a line transform along every axis.
func reference(by lineTransform, n []int, kinds []Kind, scale float64, src []float64) []float64 {
	x := slices.Clone(src)
	floats.Scale(scale, x)
	stride := len(x)
	for i, size := range n {
		stride /= size
		transform, in, out := by(kinds[i], size), make([]float64, size), make([]float64, size)
		for line := range len(x) / size {
			first := line/stride*size*stride + line%stride
			for j := range in {
				in[j] = x[first+j*stride]
			}
			transform(out, in)
			for j, v := range out {
				x[first+j*stride] = v
			}
		}
	}
	return x
}

func noise(n []int, seed uint64) []float64 {
	points := 1
	for _, size := range n {
		points *= size
	}
	random, x := rand.New(rand.NewPCG(seed, 1)), make([]float64, points)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func relativeError(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

// forEachSet runs a test on every instruction set that the processor has.
func forEachSet(t *testing.T, test func(t *testing.T, set *kernel.Set)) {
	for set := kernel.Widest(); set != nil; set = set.Narrower() {
		t.Run(set.Name, func(t *testing.T) { test(t, set) })
	}
}

func same(kind Kind, n []int) []Kind { return slices.Repeat([]Kind{kind}, len(n)) }
