package scratch

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestVectorsAreReusedButNeverShared(t *testing.T) {
	pool, source := NewPool(3), []float64{1, 2, 3}
	pool.Put(pool.Get(), pool.Get())
	first, second, third := pool.Copy(source), pool.Get(), pool.Get()
	clear(second)
	third[0] = 7
	if !slices.Equal(first, source) || &first[0] == &source[0] || second[0] != 0 || len(third) != 3 {
		t.Errorf("got %v, %v, %v", first, second, third)
	}
	pool.Put(first, second)
	if allocations := testing.AllocsPerRun(10, func() { pool.Put(pool.Get(), pool.Copy(source)) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestNoiseIsWhiteAndDependsOnTheDrawAlone(t *testing.T) {
	const n = 20001
	pool := NewPool(n)
	first, second := pool.Noise(1), pool.Noise(2)
	pool.Put(slices.Repeat([]float64{math.NaN()}, n))
	if !slices.Equal(pool.Noise(1), first) {
		t.Error("a draw does not repeat")
	}
	if slices.Min(first) < -1 || slices.Max(first) >= 1 {
		t.Errorf("the range is %v to %v", slices.Min(first), slices.Max(first))
	}
	for name, deviation := range map[string]float64{
		"mean":                      stat.Mean(first, nil),
		"variance":                  stat.Variance(first, nil) - 1.0/3,
		"correlation of neighbours": stat.Correlation(first[1:], first[:n-1], nil),
		"correlation of draws":      stat.Correlation(first, second, nil),
	} {
		if math.Abs(deviation) > 4/math.Sqrt(n) {
			t.Errorf("the %s is off by %v", name, deviation)
		}
	}
}
