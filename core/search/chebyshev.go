package search

import (
	"math"

	"saddlelab/internal/float"
)

const chebyshevPoints = 16

// interpolate returns a polynomial that equals f on [-limit, limit] to round-off, or f itself
// if its Chebyshev series does not converge that fast.
func interpolate(f func(float64) float64, limit float64) func(float64) float64 {
	var coef [chebyshevPoints]float64
	for j := range chebyshevPoints {
		angle := math.Pi * (float64(j) + 0.5) / chebyshevPoints
		value := f(limit*math.Cos(angle)) * 2 / chebyshevPoints
		for k := range coef {
			coef[k] += value * math.Cos(float64(k)*angle)
		}
	}
	largest := 0.0
	for _, c := range coef {
		largest = max(largest, math.Abs(c))
	}
	degree := chebyshevPoints - 1
	for degree > 0 && math.Abs(coef[degree]) <= 1e-13*largest {
		degree--
	}
	if degree > chebyshevPoints-4 || !float.Finite(largest) {
		return f
	}
	// Clenshaw's recurrence.
	series := func(t float64) float64 {
		x, next, after := t/limit, 0.0, 0.0
		for k := degree; k > 0; k-- {
			next, after = coef[k]+2*x*next-after, next
		}
		return x*next - after
	}
	// The value at 0 decides where the iteration comes to rest, so it is exact.
	offset := f(0) - series(0)
	return func(t float64) float64 { return offset + series(t) }
}
