package flow

import (
	"math"

	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
)

// exponentialStep takes Krogstad's fourth-order step, which is exact for the Hessian's diagonal D.
// With z = -h M D, and rᵢ = D (uᵢ - x) - (g(uᵢ) - g) for the force that D does not explain,
//
//	u₂ = x - h M φ₁(z/2) g / 2
//	u₃ = u₂ + h M φ₂(z/2) r₂
//	u₄ = x - h M (φ₁ g - 2 φ₂ r₃)
//	u₅ = x - h M (φ₁ g - (2φ₂ - 4φ₃)(r₂ + r₃) - (4φ₃ - φ₂) r₄)
//
// One part of the error is the change in the end u₅ on putting r₅ for r₄. That is blind to the error
// of the parabola through r in time, which is extrapolated from the parabola's slope and bend.
func (f *flow) exponentialStep(h float64) attempt {
	w := f.weightsFor(h, 5, func(w [][]float64, from, to int) {
		for i := from; i < to; i++ {
			hm := h * f.mobility[i]
			exp, half1, half2, half3 := phi(-hm * f.Curvature.Diagonal[i] / 2)
			phi1 := (exp + 1) * half1 / 2
			phi2 := ((exp+1)*half2 + half1) / 4
			phi3 := ((exp+1)*half3 + half2 + half1/2) / 8
			w[0][i], w[1][i] = -hm*half1/2, hm*half2
			w[2][i], w[3][i], w[4][i] = -hm*phi1, 2*hm*phi2, hm*(4*phi3-phi2)
		}
	})
	v := f.vectors(4)
	move, sum, last, bend := v[0], v[1], v[2], v[3]
	n, r := len(move), f.trialG

	eachBlock(n, func(a, b int) {
		simd.Mul(move[a:b], w[0][a:], f.g[a:])
		simd.Add(f.trial[a:b], f.X[a:], move[a:])
	})
	f.gradient(r, f.trial)
	eachBlock(n, func(a, b int) {
		f.unexplained(sum, r, move, a, b)
		simd.MulAdd(move[a:b], w[1][a:], sum[a:], move[a:])
		simd.Add(f.trial[a:b], f.X[a:], move[a:])
	})
	f.gradient(r, f.trial)
	eachBlock(n, func(a, b int) {
		f.unexplained(r, r, move, a, b)
		simd.Add(sum[a:b], sum[a:], r[a:])
		simd.Mul(move[a:b], w[2][a:], f.g[a:])
		simd.MulAdd(move[a:b], w[3][a:], r[a:], move[a:])
		simd.Add(f.trial[a:b], f.X[a:], move[a:])
	})
	f.gradient(r, f.trial)
	eachBlock(n, func(a, b int) {
		f.unexplained(last, r, move, a, b)
		// 2φ₂ - 4φ₃ = φ₂ - (4φ₃ - φ₂)
		simd.Axpby(move[a:b], 0.5, w[3][a:], -1, w[4][a:])
		simd.Sub(bend[a:b], sum[a:], last[a:])
		simd.Mul(bend[a:b], bend[a:], move[a:])
		simd.Mul(move[a:b], move[a:], sum[a:])
		simd.MulAdd(move[a:b], w[4][a:], last[a:], move[a:])
		simd.MulAdd(move[a:b], w[2][a:], f.g[a:], move[a:])
		simd.Add(f.trial[a:b], f.X[a:], move[a:])
	})
	if f.trialEnergy = f.evaluate(f.trialG, f.trial); math.IsNaN(f.trialEnergy) {
		return failed
	}
	eachBlock(n, func(a, b int) {
		f.unexplained(sum, f.trialG, move, a, b)
		simd.Sub(sum[a:b], sum[a:], last[a:])
		simd.Mul(sum[a:b], sum[a:], w[4][a:])
		simd.Mul(last[a:b], last[a:], w[4][a:])
	})
	return attempt{vec.Norm(move), vec.Norm(sum) + parabolaError(vec.Norm(last), vec.Norm(bend))}
}

// parabolaError is three times the error of Simpson's rule on an exponential whose linear and
// quadratic terms add slope and bend to a step.
func parabolaError(slope, bend float64) float64 {
	if bend >= 3*slope {
		return bend / 2
	}
	return bend * (bend / slope) * (bend / slope) / 20
}

// unexplained writes part of D move - (g - f.g), where g is the gradient at X + move.
func (f *flow) unexplained(dst, g, move []float64, from, to int) {
	part := dst[from:to]
	simd.Sub(part, f.g[from:], g[from:])
	simd.MulAdd(part, f.Curvature.Diagonal[from:], move[from:], part)
}
