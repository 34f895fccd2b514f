package steady

import (
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// Sum returns a x + b y as a new vector.
func Sum(a float64, x []float64, b float64, y []float64) []float64 {
	sum := vec.New(len(x))
	vec.Axpby(sum, a, x, b, y)
	return sum
}

// Scaled returns a x as a new vector.
func Scaled(a float64, x []float64) []float64 {
	scaled := vec.New(len(x))
	vec.Scale(scaled, a, x)
	return scaled
}

// Distance returns the length of x - y.
func Distance(x, y []float64) float64 { return vec.Norm(Sum(1, x, -1, y)) }

// Extend adds to an orthonormal basis the part of v that is new, if that is longer than least.
func Extend(basis [][]float64, v []float64, least float64) [][]float64 {
	v = slices.Clone(v)
	eigen.Deflate(v, basis)
	eigen.Deflate(v, basis)
	if vec.Normalize(v) > least {
		return append(slices.Clip(basis), v)
	}
	return basis
}
