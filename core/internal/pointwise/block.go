package pointwise

import (
	"math"
	"math/bits"

	"github.com/tphakala/simd/f64"

	"saddlelab/core/internal/simd"
)

// BlockSize is the number of points that are worked on at a time, so that a handful of
// intermediate results stays in the first-level cache.
const BlockSize = 512

// maxMultipliedPower is the largest exponent that is reached by multiplying.
const maxMultipliedPower = 64

// Block writes op(x, y, z) point by point. dst may be one of the arguments.
func Block(op Op, dst, x, y, z []float64) {
	switch op {
	case Add:
		simd.Add(dst, x, y)
	case Sub:
		simd.Sub(dst, x, y)
	case Mul:
		simd.Mul(dst, x, y)
	case Div:
		simd.Div(dst, x, y)
	case Sqrt:
		simd.Sqrt(dst, x)
	case Abs:
		simd.Abs(dst, x)
	case Log:
		// Of that library's transcendental functions, only this one is accurate to round-off.
		f64.Log(dst, x)
	case Gate:
		for i := range dst {
			dst[i] = Gated(x[i], y[i])
		}
	case Where:
		for i := range dst {
			dst[i] = choose(x[i], y[i], z[i])
		}
	default:
		if f := table[op].unary; f != nil {
			for i := range dst {
				dst[i] = f(x[i])
			}
			return
		}
		f := table[op].binary
		for i := range dst {
			dst[i] = f(x[i], y[i])
		}
	}
}

// Fill sets every entry of dst to c.
func Fill(dst []float64, c float64) {
	const seed = 16
	for i := range dst[:min(seed, len(dst))] {
		dst[i] = c
	}
	for done := seed; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

// Power writes x^p, by multiplication for whole and half exponents. dst may be x;
// scratch is as long as both and distinct from them.
func Power(dst, x []float64, p float64, scratch []float64) {
	n, root, ok := splitExponent(p)
	if !ok {
		for i := range dst {
			dst[i] = math.Pow(x[i], p)
		}
		return
	}
	if root {
		simd.Sqrt(dst, x)
		x = dst
	}
	product := x
	for bit := bits.Len(n) - 2; bit >= 0; bit-- {
		odd, target := n>>bit&1 == 1, scratch
		if bit == 0 {
			target = dst
		}
		if odd {
			simd.Mul(scratch, product, product)
			simd.Mul(target, scratch, x)
		} else {
			simd.Mul(target, product, product)
		}
		product = target
	}
	if n == 1 {
		copy(dst, x)
	}
	if p < 0 {
		Fill(scratch, 1)
		simd.Div(dst, scratch, dst)
	}
}

// power is Power for one number, with the same rounding.
func power(x, p float64) float64 {
	n, root, ok := splitExponent(p)
	if !ok {
		return math.Pow(x, p)
	}
	if root {
		x = math.Sqrt(x)
	}
	product := x
	for bit := bits.Len(n) - 2; bit >= 0; bit-- {
		product *= product
		if n>>bit&1 == 1 {
			product *= x
		}
	}
	if p < 0 {
		return 1 / product
	}
	return product
}

// splitExponent finds the n ≥ 1 for which x^|p| is x^n or, with root, sqrt(x)^n.
func splitExponent(p float64) (n uint, root, ok bool) {
	p = math.Abs(p)
	if p == 0 || p > maxMultipliedPower || 2*p != math.Trunc(2*p) {
		return 0, false, false
	}
	if p == math.Trunc(p) {
		return uint(p), false, true
	}
	return uint(2 * p), true, true
}
