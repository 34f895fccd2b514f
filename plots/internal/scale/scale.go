// Package scale maps data onto an axis and chooses its ticks.
package scale

import (
	"math"

	"saddlelab/internal/float"
)

// Extent is the range of the finite values seen so far. The zero value has seen none.
type Extent struct {
	Min, Max float64
	// MinPositive is zero until a positive value is seen.
	MinPositive float64
	Seen        bool
}

// Add widens the extent to hold the finite ones among the values.
func (e *Extent) Add(values ...float64) {
	for _, v := range values {
		if !float.Finite(v) {
			continue
		}
		if v < e.Min || !e.Seen {
			e.Min = v
		}
		if v > e.Max || !e.Seen {
			e.Max = v
		}
		if v > 0 && (v < e.MinPositive || e.MinPositive == 0) {
			e.MinPositive = v
		}
		e.Seen = true
	}
}

// Scale is an interval of data, with Low < High, both finite, and positive if Log is set.
type Scale struct {
	Low, High float64
	Log       bool
}

const (
	// resolution is the relative width below which a range is round-off around a constant.
	resolution = 1e-14
	// tiny bounds widths away from the subnormal numbers, where decimal steps are not exact.
	tiny = 1e-305
)

// Fit returns a scale that holds the extent with a margin on each side, as a fraction of its width.
// A finite low or high fixes that end.
func Fit(e Extent, log bool, margin, low, high float64) Scale {
	s := Scale{e.Min, e.Max, log}
	switch {
	case log && e.MinPositive > 0:
		s.Low = e.MinPositive
	case log:
		s.Low, s.High = 1, 1
	case !e.Seen:
		s.Low, s.High, margin = 0, 1, 0
	}
	fixLow, fixHigh := float.Finite(low) && (!log || low > 0), float.Finite(high) && (!log || high > 0)
	if fixLow {
		s.Low, s.High = low, max(s.High, low)
	}
	if fixHigh {
		s.Low, s.High = min(s.Low, high), high
	}
	wide := s.Widen(margin, margin)
	if Constant(s.Low, s.High) {
		wide = s.aroundConstant()
	}
	if fixLow {
		wide.Low = s.Low
	}
	if fixHigh {
		wide.High = s.High
	}
	if Constant(wide.Low, wide.High) {
		return s.aroundConstant()
	}
	return wide
}

// Constant reports whether a range is no more than round-off.
func Constant(low, high float64) bool {
	return high-low <= resolution*max(math.Abs(low), math.Abs(high)) || high-low < tiny
}

func (s Scale) aroundConstant() Scale {
	size := max(math.Abs(s.Low), math.Abs(s.High))
	switch {
	case s.Log:
		return Scale{s.Low / 10, max(s.High*10, 100*tiny), true}.clamped()
	case size < 100*tiny:
		return Scale{Low: -1, High: 1}
	}
	return Scale{Low: s.Low - size/10, High: s.High + size/10}.clamped()
}

func (s Scale) clamped() Scale {
	s.Low, s.High = max(s.Low, -math.MaxFloat64), min(s.High, math.MaxFloat64)
	if s.Log {
		s.Low = max(s.Low, math.SmallestNonzeroFloat64)
	}
	return s
}

// Widen adds fractions of the scale's width below and above.
func (s Scale) Widen(below, above float64) Scale {
	if s.Log {
		width := log10(s.High) - log10(s.Low)
		return Scale{s.Low / math.Pow(10, below*width), s.High * math.Pow(10, above*width), true}.clamped()
	}
	half := s.High/2 - s.Low/2 // the whole width may overflow
	return Scale{Low: s.Low - 2*below*half, High: s.High + 2*above*half}.clamped()
}

// Fraction is 0 at Low and 1 at High. On a log scale it is -Inf for zero and NaN for negative x.
func (s Scale) Fraction(x float64) float64 {
	switch {
	case !s.Log:
		return (x/2 - s.Low/2) / (s.High/2 - s.Low/2)
	case s.High < 2*s.Low: // the logarithms could be equal
		return math.Log1p((x-s.Low)/s.Low) / math.Log1p((s.High-s.Low)/s.Low)
	}
	return (log10(x) - log10(s.Low)) / (log10(s.High) - log10(s.Low))
}

// log10 is right for subnormal numbers too, which math.Log10 is not on every processor.
func log10(x float64) float64 {
	return math.Log2(x) * (math.Ln2 / math.Ln10)
}
