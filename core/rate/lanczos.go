package rate

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

const (
	// quadratureError bounds the change of vᵀ log(B) v, a pure number, between two looks at it.
	quadratureError = 2e-4
	lanczosLimit    = 1000
)

// balanced is B = W^-½ A W^-½, for a hessian A with weight W. Its spectrum clusters at 1 on any grid.
type balanced struct {
	*hessian
	inverseRoot                     []float64
	scaled, previous, current, next []float64
}

func balance(h *hessian) *balanced {
	n := len(h.weight)
	b := &balanced{h, vec.New(n), vec.New(n), vec.New(n), vec.New(n), vec.New(n)}
	for i, w := range h.weight {
		b.inverseRoot[i] = 1 / math.Sqrt(w)
	}
	return b
}

func (b *balanced) apply(dst, v []float64) {
	vec.Mul(b.scaled, b.inverseRoot, v)
	b.hessian.apply(dst, b.scaled)
	vec.Mul(dst, b.inverseRoot, dst)
}

// logForm returns vᵀ log(B) v by Lanczos quadrature, which needs no reorthogonalization.
func (b *balanced) logForm(v []float64, monitor problem.Monitor) (float64, error) {
	norm := vec.Norm(v)
	if norm == 0 {
		return 0, nil
	}
	vec.Scale(b.current, 1/norm, v)
	vec.Zero(b.previous)
	var alphas, betas []float64
	beta, last := 0.0, math.Inf(1)
	for look := 6; len(alphas) < lanczosLimit; {
		if err := monitor.Err(); err != nil {
			return 0, err
		}
		b.apply(b.next, b.current)
		vec.Axpy(b.next, -beta, b.previous)
		alpha := vec.Dot(b.next, b.current)
		vec.Axpy(b.next, -alpha, b.current)
		beta = vec.Norm(b.next)
		alphas, betas = append(alphas, alpha), append(betas, beta)
		if exhausted := beta <= 1e-10; exhausted || len(alphas) == look {
			mean, err := meanLog(alphas, betas)
			form := norm * norm * mean
			if err != nil || exhausted || math.Abs(form-last) <= quadratureError*max(1, math.Log1p(norm*norm)) {
				return form, err
			}
			last, look = form, look+3+look/4
		}
		vec.Scale(b.next, 1/beta, b.next)
		b.previous, b.current, b.next = b.current, b.next, b.previous
	}
	return 0, errors.New("a Hessian is too badly conditioned for the stochastic method: use the dense one, on a coarser grid if need be")
}

// meanLog returns the first diagonal entry of the logarithm of a tridiagonal matrix.
func meanLog(diagonal, beside []float64) (float64, error) {
	n := len(diagonal)
	values, vectors := slices.Clone(diagonal), make([]float64, n*n)
	if !(gonum.Implementation{}).Dsteqr(lapack.EVTridiag, n, values, slices.Clone(beside), vectors, n, make([]float64, 2*n)) || !(values[0] > 0) {
		return 0, errNotPositive
	}
	mean := 0.0
	for i, value := range values {
		mean += vectors[i] * vectors[i] * math.Log(value)
	}
	return mean, nil
}
