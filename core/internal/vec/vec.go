// Package vec does arithmetic on whole vectors, on several threads when they are large.
//
// Sums are taken over chunks that depend on the length alone, so results are bit-identical for
// any thread count. An output may be one of the inputs, but may not overlap one in part. Nothing
// but New allocates, and lists of vectors, coefficients and results do not escape to the heap.
package vec

import (
	"math"

	"saddlelab/core/internal/simd"
)

// Copy sets dst = x.
func Copy(dst, x []float64) {
	if len(dst) <= serialLimit {
		copy(dst, x[:len(dst)])
		return
	}
	spread(call{op: opCopy, dst: dst, x: x}, len(dst))
}

// Zero sets x = 0.
func Zero(x []float64) {
	if len(x) <= serialLimit {
		clear(x)
		return
	}
	spread(call{op: opZero, dst: x}, len(x))
}

// Scale sets dst = a x.
func Scale(dst []float64, a float64, x []float64) { affine(dst, x, a, math.Copysign(0, -1)) }

// Shift sets dst = x + b.
func Shift(dst, x []float64, b float64) { affine(dst, x, 1, b) }

func affine(dst, x []float64, a, b float64) {
	if len(dst) <= serialLimit {
		simd.Affine(dst, x, a, b)
		return
	}
	spread(call{op: opAffine, dst: dst, x: x, a: a, b: b}, len(dst))
}

// Axpy adds a x to y.
func Axpy(y []float64, a float64, x []float64) { Axpby(y, a, x, 1, y) }

// Axpby sets dst = a x + b y.
func Axpby(dst []float64, a float64, x []float64, b float64, y []float64) {
	if len(dst) <= serialLimit {
		simd.Axpby(dst, a, x, b, y)
		return
	}
	spread(call{op: opAxpby, dst: dst, x: x, y: y, a: a, b: b}, len(dst))
}

// Mul sets dst = x∘y.
func Mul(dst, x, y []float64) {
	if len(dst) <= serialLimit {
		simd.Mul(dst, x, y)
		return
	}
	spread(call{op: opMul, dst: dst, x: x, y: y}, len(dst))
}

// MulAdd sets dst = x∘y + z.
func MulAdd(dst, x, y, z []float64) {
	if len(dst) <= serialLimit {
		simd.MulAdd(dst, x, y, z)
		return
	}
	spread(call{op: opMulAdd, dst: dst, x: x, y: y, z: z}, len(dst))
}

// DivShift sets dst = r / (d + shift).
func DivShift(dst, r, d []float64, shift float64) {
	if len(dst) <= serialLimit {
		simd.DivShift(dst, r, d, shift)
		return
	}
	spread(call{op: opDivShift, dst: dst, x: r, y: d, a: shift}, len(dst))
}

// Sum returns Σ x.
func Sum(x []float64) float64 {
	if len(x) <= serialLimit {
		return simd.Sum(x)
	}
	return spread(call{op: opSum, x: x}, len(x))
}

// Dot returns x·y.
func Dot(x, y []float64) float64 {
	if len(x) <= serialLimit {
		return simd.Dot(x, y)
	}
	return spread(call{op: opDot, x: x, y: y}, len(x))
}

// Dot3 returns Σ x w y.
func Dot3(x, w, y []float64) float64 {
	if len(x) <= serialLimit {
		return simd.Dot3(x, w, y)
	}
	return spread(call{op: opDot3, x: x, y: w, z: y}, len(x))
}

// MaxAbs returns the largest |x|, or NaN if any x is.
func MaxAbs(x []float64) float64 {
	if len(x) <= serialLimit {
		return simd.MaxAbs(x)
	}
	return spread(call{op: opMaxAbs, x: x}, len(x))
}

// Norm returns the Euclidean length of x, even where its square would overflow or underflow.
func Norm(x []float64) float64 {
	if square := Dot(x, x); square > 0x1p-900 && square <= math.MaxFloat64 {
		return math.Sqrt(square)
	}
	largest := MaxAbs(x)
	if largest == 0 || math.IsNaN(largest) || math.IsInf(largest, 0) {
		return largest
	}
	square := 0.0
	for _, v := range x {
		square += (v / largest) * (v / largest)
	}
	return largest * math.Sqrt(square)
}

// Normalize scales v to unit length, unless it is zero, and returns the length that it had.
func Normalize(v []float64) float64 {
	norm := Norm(v)
	if norm > 0 {
		Scale(v, 1/norm, v)
	}
	return norm
}
