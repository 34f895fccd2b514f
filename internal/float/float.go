// Package float holds what every layer needs to know of a float64.
package float

import (
	"math"
	"strconv"
)

// Epsilon is the distance from 1 to the next number.
const Epsilon = 0x1p-52

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Format writes x as C's %g does, to so many digits, or with -1 to as many as it has.
// It never gives NaN a sign, which differs between processors.
func Format(x float64, digits int) string {
	switch {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
