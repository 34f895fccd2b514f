package machine

import (
	"github.com/tphakala/simd/f64"

	"saddlelab/core/internal/simd"
	"saddlelab/internal/float"
)

// tally gathers a compensated sum, or statistics, block by block.
type tally struct {
	high, low float64
	Statistics
}

// add is Knuth's two-sum: low collects what high rounds away.
func (t *tally) add(x float64) {
	sum := t.high + x
	part := sum - t.high
	t.low += (t.high - (sum - part)) + (x - part)
	t.high = sum
}

func (t *tally) sum() float64 {
	if !float.Finite(t.high) {
		return t.high
	}
	return t.high + t.low
}

func (t *tally) merge(other *tally) {
	t.add(other.high)
	t.low += other.low
	t.Statistics.merge(other.Statistics)
}

// Statistics describes the values of an array.
type Statistics struct {
	Mean, Variance, Min, Max float64
	count                    float64
}

// Affine returns the statistics of scale·x + offset. Those of a constant are Affine(0, c).
func (s Statistics) Affine(scale, offset float64) Statistics {
	low, high := scale*s.Min+offset, scale*s.Max+offset
	return Statistics{scale*s.Mean + offset, scale * scale * s.Variance, min(low, high), max(low, high), s.count}
}

func describe(x, scratch []float64) Statistics {
	n := float64(len(x))
	mean := simd.Sum(x) / n
	simd.Affine(scratch, x, 1, -mean)
	return Statistics{mean, simd.Dot(scratch, scratch) / n, f64.Min(x), f64.Max(x), n}
}

// merge pools two samples without subtracting large squares.
func (s *Statistics) merge(other Statistics) {
	if other.count == 0 {
		return
	}
	if s.count == 0 {
		*s = other
		return
	}
	count := s.count + other.count
	share, step := other.count/count, other.Mean-s.Mean
	variance := (1-share)*s.Variance + share*other.Variance + share*(1-share)*step*step
	*s = Statistics{s.Mean + share*step, variance, min(s.Min, other.Min), max(s.Max, other.Max), count}
}
