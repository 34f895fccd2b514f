// Package vec does arithmetic on whole vectors.
package vec

import (
	"math"
	"unsafe"
)

// Copy sets dst = x.
func Copy(dst []float64, x []float64) {
	for i := range dst {
		dst[i] = x[i]
	}
}

// Scale sets dst = a x.
func Scale(dst []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] = a * x[i]
	}
}

// Axpy sets dst = dst + a x.
func Axpy(dst []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] = dst[i] + a*x[i]
	}
}

// Axpby sets dst = a x + b y.
func Axpby(dst []float64, a float64, x []float64, b float64, y []float64) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Mul sets dst = x∘y.
func Mul(dst []float64, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// MulAdd sets dst = x∘y + z.
func MulAdd(dst []float64, x, y, z []float64) {
	for i := range dst {
		dst[i] = x[i]*y[i] + z[i]
	}
}

// Shift sets dst = x + b.
func Shift(dst []float64, x []float64, b float64) {
	for i := range dst {
		dst[i] = x[i] + b
	}
}

// DivShift sets dst = r / (d + shift).
func DivShift(dst []float64, r, d []float64, shift float64) {
	for i := range dst {
		dst[i] = r[i] / (d[i] + shift)
	}
}

// Sum returns Σ x.
func Sum(x []float64) float64 {
	s := 0.0
	for i := range x {
		s = s + x[i]
	}
	return s
}

// Dot returns x·y.
func Dot(x, y []float64) float64 {
	s := 0.0
	for i := range x {
		s = s + x[i]*y[i]
	}
	return s
}

// MaxAbs returns the largest |x|, or NaN if any is.
func MaxAbs(x []float64) float64 {
	s := 0.0
	for i := range x {
		s = max(s, math.Abs(x[i]))
	}
	return s
}

// Dot3 returns Σ x w y.
func Dot3(x, w, y []float64) float64 {
	s := 0.0
	for i := range x {
		s = s + x[i]*w[i]*y[i]
	}
	return s
}

// New returns n zeros, aligned to 64 bytes.
func New(n int) []float64 {
	block := make([]float64, n+8)
	skip := int(-uintptr(unsafe.Pointer(&block[0])) % 64 / 8)
	return block[skip : skip+n : skip+n]
}

// Zero sets x = 0.
func Zero(x []float64) { clear(x) }

// Norm returns the Euclidean length of x.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// Gram sets out[i*len(right)+j] = left[i]·right[j].
func Gram(out []float64, left, right [][]float64) {
	for i, l := range left {
		for j, r := range right {
			out[i*len(right)+j] = Dot(l, r)
		}
	}
}

// Dots sets out[i] = left[i]·right[i].
func Dots(out []float64, left, right [][]float64) {
	for i, l := range left {
		out[i] = Dot(l, right[i])
	}
}

// Combine sets dst[i] = Σ_j coef[i*len(src)+j] src[j]. Vectors may be in both dst and src.
func Combine(dst, src [][]float64, coef []float64) {
	sums := make([][]float64, len(dst))
	for i := range dst {
		sums[i] = make([]float64, len(dst[i]))
		for j, s := range src {
			if c := coef[i*len(src)+j]; c != 0 {
				Axpy(sums[i], c, s)
			}
		}
	}
	for i := range dst {
		copy(dst[i], sums[i])
	}
}
