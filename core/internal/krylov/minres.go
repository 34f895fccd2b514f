// Package krylov solves symmetric linear systems that may be indefinite or singular.
package krylov

import (
	"math"

	"saddlelab/core/internal/vec"
)

// System is a symmetric matrix with a positive definite preconditioner.
type System interface {
	Apply(dst, v []float64)
	Precondition(dst, r []float64)
}

// Goal says when a solve ends.
type Goal struct {
	// Reduction is the factor by which the residual must fall, in the preconditioner's norm.
	Reduction  float64
	Iterations int
	// Interrupted, if set, is polled once per iteration. An error ends the solve short of its goal.
	Interrupted func() error
}

// MINRES is Paige and Saunders' method with its workspace. It is for one goroutine.
type MINRES struct {
	older, last, next, basis []float64
	directions               [2][]float64
}

// NewMINRES returns a solver for vectors of length dim.
func NewMINRES(dim int) *MINRES {
	return &MINRES{vec.New(dim), vec.New(dim), vec.New(dim), vec.New(dim), [2][]float64{vec.New(dim), vec.New(dim)}}
}

// Solve writes the x that makes b - A x least, and returns the reduction of the residual that it
// reached, which is NaN if the system is not finite. x may be b.
func (m *MINRES) Solve(a System, x, b []float64, goal Goal) float64 {
	older, last, next, w := m.older, m.last, m.next, m.directions
	size := vec.MaxAbs(b)
	if size == 0 {
		vec.Zero(x)
		return 0
	}
	// Squares of a scaled right side stay in range, whatever the units.
	vec.Scale(last, 1/size, b)
	for _, v := range [][]float64{x, older, w[0], w[1]} {
		vec.Zero(v)
	}
	a.Precondition(next, last)
	first := math.Sqrt(max(vec.Dot(last, next), 0))
	if first == 0 {
		return 0
	}
	beta, olderBeta, residual := first, first, first
	cos, sin := -1.0, 0.0
	var pending, far, largest float64
	for range goal.Iterations {
		if !(residual > goal.Reduction*first) || beta == 0 || goal.Interrupted != nil && goal.Interrupted() != nil {
			break
		}
		// One step of Lanczos.
		vec.Scale(m.basis, 1/beta, next)
		a.Apply(next, m.basis)
		vec.Axpy(next, -beta/olderBeta, older)
		alpha := vec.Dot(m.basis, next)
		vec.Axpy(next, -alpha/beta, last)
		older, last, next = last, next, older
		a.Precondition(next, last)
		olderBeta, beta = beta, math.Sqrt(max(vec.Dot(last, next), 0))

		// One more column of the tridiagonal matrix's QR factors.
		second, near, diagonal := far, cos*pending+sin*alpha, sin*pending-cos*alpha
		far, pending = sin*beta, -cos*beta
		pivot := math.Hypot(diagonal, beta)
		if largest = max(largest, math.Abs(alpha), beta); pivot <= 1e-15*largest {
			break // What is left of b lies in the null space.
		}
		cos, sin = diagonal/pivot, beta/pivot
		vec.Combine([][]float64{w[0]}, [][]float64{m.basis, w[0], w[1]}, []float64{1 / pivot, -second / pivot, -near / pivot})
		vec.Axpy(x, size*cos*residual, w[0])
		w[0], w[1] = w[1], w[0]
		residual *= sin
	}
	return residual / first
}
