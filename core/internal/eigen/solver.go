// Package eigen finds the low end of the spectrum of a large symmetric operator.
package eigen

import (
	"slices"

	"saddlelab/core/internal/scratch"
	"saddlelab/core/internal/vec"
)

// Operator is a symmetric operator on a subspace.
type Operator interface {
	// Free is the dimension of the subspace, and Project the orthogonal projection on it.
	Free() int
	Project(v []float64)
	// Apply maps the subspace into itself.
	Apply(dst, v []float64)
	// Precondition writes a positive definite approximation of (A - value)⁻¹ r that suits the
	// approximate eigenpair (value, x). It returns the typical eigenvalue of modes like x.
	Precondition(dst, r, x []float64, value float64) (scale float64)
	// Random returns a new smooth random vector of the subspace, from the solver's pool.
	Random() []float64
}

// Solver holds the workspace of the eigensolvers. It is for one goroutine.
type Solver struct {
	op   Operator
	pool *scratch.Pool
	// interrupted is polled once per iteration.
	interrupted func() error
	small       arena
	lobpcg      lobpcg
}

// NewSolver returns a solver that takes its vectors from pool, and gives up as soon as
// interrupted returns an error.
func NewSolver(op Operator, pool *scratch.Pool, interrupted func() error) *Solver {
	return &Solver{op: op, pool: pool, interrupted: interrupted}
}

// Orthonormalize makes v a unit vector orthogonal to the orthonormal basis, and returns the
// norm that was left before scaling. It leaves a vector of which nothing is left unscaled.
func Orthonormalize(v []float64, basis [][]float64) float64 {
	all := append(slices.Clip(basis), v)
	self := all[len(basis):]
	coef := make([]float64, len(all))
	kept := 1.0
	// A second pass repairs what cancellation did to the first.
	for range 3 {
		vec.Gram(coef, self, all)
		square := coef[len(basis)]
		left := square
		for i := range basis {
			left -= coef[i] * coef[i]
		}
		if !(square > 0) {
			return 0
		}
		accurate := left > 0.25*square
		scale := 1.0
		if accurate {
			kept = sqrt(left)
			scale = 1 / kept
		}
		for i := range basis {
			coef[i] *= -scale
		}
		coef[len(basis)] = scale
		vec.Combine(self, all, coef)
		if accurate {
			return kept
		}
	}
	return 0
}

// Complement makes v a unit vector of the subspace that is orthogonal to the orthonormal basis,
// replacing it by noise if nothing is left of it. It fails only if the basis fills the subspace or
// is not finite.
func (s *Solver) Complement(v []float64, basis [][]float64) bool {
	for try := range uint64(4) {
		if before := vec.Norm(v); Orthonormalize(v, basis) > 1e-10*before {
			return true
		}
		noise := s.pool.Noise(try + uint64(len(basis))<<32)
		vec.Copy(v, noise)
		s.pool.Put(noise)
		s.op.Project(v)
	}
	return false
}

// Deflate removes from v its components along an orthonormal basis.
func Deflate(v []float64, basis [][]float64) {
	if len(basis) == 0 {
		return
	}
	all := append(slices.Clip(basis), v)
	coef := make([]float64, len(all))
	vec.Gram(coef[:len(basis)], all[len(basis):], basis)
	for i := range basis {
		coef[i] = -coef[i]
	}
	coef[len(basis)] = 1
	vec.Combine(all[len(basis):], all, coef)
}
