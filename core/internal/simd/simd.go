// Package simd holds serial kernels on blocks of any length. dst may be one of the inputs.
package simd

import "math"

// Add sets dst = a + b.
func Add(dst []float64, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

// Sub sets dst = a - b.
func Sub(dst []float64, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

// Mul sets dst = a∘b.
func Mul(dst []float64, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst = a / b.
func Div(dst []float64, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

// Affine sets dst = a x + b.
func Affine(dst []float64, x []float64, a, b float64) {
	for i := range dst {
		dst[i] = a*x[i] + b
	}
}

// MulAffine sets dst = a x∘y + b.
func MulAffine(dst []float64, x, y []float64, a, b float64) {
	for i := range dst {
		dst[i] = a*x[i]*y[i] + b
	}
}

// MulAdd sets dst = x∘y + z.
func MulAdd(dst []float64, x, y, z []float64) {
	for i := range dst {
		dst[i] = x[i]*y[i] + z[i]
	}
}

// Axpby sets dst = a x + b y.
func Axpby(dst []float64, a float64, x []float64, b float64, y []float64) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Sqrt sets dst = √x.
func Sqrt(dst []float64, x []float64) {
	for i := range dst {
		dst[i] = math.Sqrt(x[i])
	}
}

// Abs sets dst = |x|.
func Abs(dst []float64, x []float64) {
	for i := range dst {
		dst[i] = math.Abs(x[i])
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
