package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"saddlelab/core/internal/par"
)

var lengths = []int{1, 7, 100, mixBlock + 1, 3*block + 5, serialLimit + 1, 70001}

// integers returns vectors whose sums and products are exact in any order.
func integers(rng *rand.Rand, count, n int) [][]float64 {
	vectors := make([][]float64, count)
	for i := range vectors {
		vectors[i] = New(n)
		for k := range n {
			vectors[i][k] = float64(rng.IntN(201) - 100)
		}
	}
	return vectors
}

func TestPointwise(t *testing.T) {
	for _, n := range append(lengths, chunkUnit*maxChunks+3) {
		v := integers(rand.New(rand.NewPCG(1, 1)), 4, n)
		dst, x, y, z := v[0], v[1], v[2], v[3]
		check := func(name string, want func(i int) float64) {
			for i, got := range dst {
				if got != want(i) {
					t.Fatalf("%s, element %d of %d: got %v, want %v", name, i, n, got, want(i))
				}
			}
		}
		Copy(dst, x)
		Axpy(dst, 3, y)
		check("Copy and Axpy", func(i int) float64 { return x[i] + 3*y[i] })
		Scale(dst, 3, x)
		Shift(dst, dst, 2)
		check("Scale and Shift", func(i int) float64 { return 3*x[i] + 2 })
		Axpby(dst, 2, x, 5, y)
		check("Axpby", func(i int) float64 { return 2*x[i] + 5*y[i] })
		DivShift(dst, x, y, 0.5)
		check("DivShift", func(i int) float64 { return x[i] / (y[i] + 0.5) })
		MulAdd(dst, x, y, z)
		check("MulAdd", func(i int) float64 { return x[i]*y[i] + z[i] })
		Mul(dst, x, y)
		check("Mul", func(i int) float64 { return x[i] * y[i] })
		got := []float64{Sum(x), Dot(x, y), Dot3(x, y, z), MaxAbs(dst)}
		want := []float64{floats.Sum(x), floats.Dot(x, y), floats.Dot(dst, z), floats.Norm(dst, math.Inf(1))}
		if !slices.Equal(got, want) {
			t.Errorf("sums of %d: got %v, want %v", n, got, want)
		}
		Zero(dst)
		check("Zero", func(int) float64 { return 0 })
		if x[n/2] = math.NaN(); !math.IsNaN(MaxAbs(x)) || !math.IsNaN(Norm(x)) {
			t.Errorf("NaN lost among %d", n)
		}
	}
}

func TestNormOfExtremeScales(t *testing.T) {
	for _, scale := range []float64{0, 0x1p-1000, 1, 0x1p1000, math.Inf(1)} {
		if got := Norm([]float64{3 * scale, -4 * scale}); got != 5*scale {
			t.Errorf("got %v, want %v", got, 5*scale)
		}
	}
}

func TestGramAndDots(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range lengths {
		v := integers(rng, 14, n)
		for round := range 20 {
			left, right := v[:rng.IntN(14)], v[rng.IntN(14):]
			if round%3 == 0 {
				right = left
			}
			out := make([]float64, len(left)*len(right))
			Gram(out, left, right)
			for k, got := range out {
				if want := floats.Dot(left[k/len(right)], right[k%len(right)]); got != want {
					t.Fatalf("Gram %d×%d of %d, entry %d: got %v, want %v", len(left), len(right), n, k, got, want)
				}
			}
		}
		var out [3]float64
		Dots(out[:], [][]float64{v[0], v[0], v[1]}, [][]float64{v[0], v[1], v[2]})
		if want := [3]float64{floats.Dot(v[0], v[0]), floats.Dot(v[0], v[1]), floats.Dot(v[1], v[2])}; out != want {
			t.Errorf("Dots of %d: got %v, want %v", n, out, want)
		}
	}
}

func TestCombineWithOverlapAndZeros(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range lengths {
		for round := range 24 {
			v := integers(rng, 12, n)
			src := append(slices.Clone(v[:rng.IntN(12)]), nil)
			rng.Shuffle(len(v), func(i, j int) { v[i], v[j] = v[j], v[i] })
			dst := v[:1+rng.IntN(11)]
			coef := make([]float64, len(dst)*len(src))
			want := make([][]float64, len(dst))
			for i := range dst {
				want[i] = make([]float64, n)
				for j, s := range src[:len(src)-1] {
					if rng.IntN(4) >= round%4 {
						coef[i*len(src)+j] = float64(1 + rng.IntN(9))
						floats.AddScaled(want[i], coef[i*len(src)+j], s)
					}
				}
			}
			Combine(dst, src, coef)
			if !slices.EqualFunc(dst, want, slices.Equal) {
				t.Fatalf("%d outputs from %d sources of %d, coefficients %v", len(dst), len(src), n, coef)
			}
		}
	}
}

func TestThreadCountChangesNoBit(t *testing.T) {
	defer par.SetThreads(0)
	v := integers(rand.New(rand.NewPCG(4, 4)), 5, 300007)
	for _, x := range v {
		Scale(x, math.Pi, x)
	}
	results := func(threads int) []float64 {
		par.SetThreads(threads)
		out := make([]float64, 8)
		Gram(out, v[:2], v[2:])
		Dots(out[6:], v[:2], v[3:])
		return append(out, Sum(v[0]), Dot(v[0], v[1]), Dot3(v[0], v[1], v[2]))
	}
	want := results(1)
	for _, threads := range []int{2, 3, 8} {
		if got := results(threads); !slices.Equal(got, want) {
			t.Errorf("%d threads: got %v, want %v", threads, got, want)
		}
	}
}

func TestLiteralArgumentsStayOnTheStack(t *testing.T) {
	for _, n := range []int{100, 70001} {
		x, y, z := New(n), New(n), New(n)
		calls := func() {
			var out [4]float64
			Gram(out[:], [][]float64{x, y}, [][]float64{y, z})
			Dots(out[:], [][]float64{x, y}, [][]float64{y, z})
			Combine([][]float64{x, y}, [][]float64{x, y, z}, []float64{1, 0, out[0], 1, 2, 3})
			Axpy(x, Dot(x, y), z)
		}
		// The race detector makes pools drop jobs at random, so take the best of a few runs.
		least := math.Inf(1)
		for range 50 {
			least = min(least, testing.AllocsPerRun(1, calls))
		}
		if least != 0 {
			t.Errorf("%v allocations at length %d", least, n)
		}
	}
}

func TestNewIsAlignedAndZero(t *testing.T) {
	for _, n := range append(lengths, staggerFrom-1, staggerFrom) {
		for range 20 {
			if x := New(n); len(x) != n || cap(x) != n || address(x)%64 != 0 || MaxAbs(x) != 0 {
				t.Fatalf("New(%d): length %d, capacity %d, address %#x", n, len(x), cap(x), address(x))
			}
		}
	}
}
