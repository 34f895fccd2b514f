package flow

import (
	"math"

	"saddlelab/core/internal/par"
	"saddlelab/core/internal/vec"
)

// blockLength is how much of each vector a fused pass works on at a time.
const blockLength = 2048

// weights are the diagonal factors of an exponential step of length h.
type weights struct {
	h    float64
	rows [][]float64
}

// eachBlock covers 0 to n with calls of work, on several threads if n is large.
func eachBlock(n int, work func(from, to int)) {
	const perTask = 4 * blockLength
	if n <= blockLength {
		work(0, n)
		return
	}
	par.Each((n+perTask-1)/perTask, func(_, task int) {
		for from, end := task*perTask, min((task+1)*perTask, n); from < end; from += blockLength {
			work(from, min(from+blockLength, end))
		}
	})
}

// weightsFor returns count rows for a step h, which fill writes if those at hand are for another.
func (f *flow) weightsFor(h float64, count int, fill func(rows [][]float64, from, to int)) [][]float64 {
	w := &f.weights
	for len(w.rows) < count {
		w.rows = append(w.rows, vec.New(len(f.X)))
	}
	if w.h != h {
		w.h = h
		eachBlock(len(f.X), func(from, to int) { fill(w.rows, from, to) })
	}
	return w.rows
}

// phi returns e^z and φ₁ to φ₃ of z, where φ₀ = e^z and φₖ₊₁ = (φₖ - 1/k!) / z.
func phi(z float64) (exp, phi1, phi2, phi3 float64) {
	if math.Abs(z) < 0.25 {
		// The recurrence cancels near zero, so run it backwards from the series of φ₃.
		zz := z * z
		even := 1./6 + zz*(1./120+zz*(1./5040+zz*(1./362880+zz*(1./39916800))))
		odd := 1./24 + zz*(1./720+zz*(1./40320+zz*(1./3628800+zz*(1./479001600))))
		phi3 = even + z*odd
		phi2 = 0.5 + z*phi3
		phi1 = 1 + z*phi2
		return 1 + z*phi1, phi1, phi2, phi3
	}
	if z > -40 {
		exp = math.Exp(z)
	}
	inverse := 1 / z
	phi1 = (exp - 1) * inverse
	phi2 = (phi1 - 1) * inverse
	return exp, phi1, phi2, (phi2 - 0.5) * inverse
}
