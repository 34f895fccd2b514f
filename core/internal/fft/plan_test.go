package fft

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/par"
	"saddlelab/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m, 100) }

type failer interface {
	Fatalf(format string, args ...any)
}

// guarded returns a copy of x at an odd address, and a check that its surroundings are untouched.
func guarded(x []float64) (data []float64, intact func() bool) {
	const margin, mark = 19, 1234.5
	all := slices.Repeat([]float64{mark}, len(x)+2*margin)
	data = all[margin:][:len(x):len(x)]
	copy(data, x)
	return data, func() bool {
		return !slices.ContainsFunc(slices.Concat(all[:margin], all[margin+len(x):]), func(v float64) bool { return v != mark })
	}
}

// checkPlan compares every call of a plan, in place and not, with the forward transform want of noise.
func checkPlan(t failer, set *kernel.Set, n []int, kinds []Kind, by lineTransform, tolerance float64) {
	const scale = 0.3
	p := newPlan(set, n, kinds, scale)
	x, weight, diagonal := noise(n, 1), noise(n, 2), noise(n, 3)
	spectrum := reference(by, n, kinds, scale, x)
	weighted := make([]float64, len(x))
	for i := range x {
		weighted[i] = weight[i] * x[i]
	}
	product := reference(by, n, kinds, scale, weighted)
	shifted := slices.Clone(product)
	for i := range x {
		shifted[i] += diagonal[i] * spectrum[i]
	}
	for _, c := range []struct {
		name     string
		call     func(dst, src []float64)
		in, want []float64
		inPlace  bool
	}{
		{"Forward", p.Forward, x, spectrum, true},
		{"Inverse", p.Inverse, spectrum, x, true},
		{"Multiply", func(dst, src []float64) { p.Multiply(dst, src, weight, nil) }, spectrum, product, false},
		{"Multiply with a diagonal", func(dst, src []float64) { p.Multiply(dst, src, weight, diagonal) }, spectrum, shifted, false},
	} {
		src, srcIntact := guarded(c.in)
		dst, dstIntact := guarded(slices.Repeat([]float64{math.NaN()}, len(x)))
		c.call(dst, src)
		if e := relativeError(dst, c.want); !(e <= tolerance) {
			t.Fatalf("%s of %v, kinds %v: relative error %g", c.name, n, kinds, e)
		}
		if !slices.Equal(src, c.in) {
			t.Fatalf("%s of %v, kinds %v changed its source", c.name, n, kinds)
		}
		if c.inPlace {
			if c.call(src, src); !slices.Equal(src, dst) {
				t.Fatalf("%s of %v, kinds %v differs in place", c.name, n, kinds)
			}
		}
		if !srcIntact() || !dstIntact() {
			t.Fatalf("%s of %v, kinds %v wrote out of bounds", c.name, n, kinds)
		}
	}
}

// roundOff allows for the error of the dense reference too.
const roundOff = 3e-15

func TestEveryLengthMatchesTheDefinition(t *testing.T) {
	known := map[axis]func(dst, src []float64){}
	remembered := func(kind Kind, n int) func(dst, src []float64) {
		if known[axis{n, kind}] == nil {
			known[axis{n, kind}] = byDefinition(kind, n)
		}
		return known[axis{n, kind}]
	}
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		for size := 1; size <= 200; size++ {
			for kind := Fourier; kind <= Sine; kind++ {
				for _, n := range [][]int{{size}, {size, 11}, {9, size}} {
					checkPlan(t, set, n, same(kind, n), remembered, roundOff)
				}
			}
		}
	})
}

func TestRandomShapesMatchTheDefinition(t *testing.T) {
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		rapid.Check(t, func(t *rapid.T) {
			axes := rapid.IntRange(1, 3).Draw(t, "axes")
			n := rapid.SliceOfN(rapid.IntRange(1, []int{700, 200, 40}[axes-1]), axes, axes).Draw(t, "n")
			kinds := rapid.SliceOfN(rapid.SampledFrom([]Kind{Fourier, Cosine, Sine}), axes, axes).Draw(t, "kinds")
			checkPlan(t, set, n, kinds, byDefinition, roundOff)
		})
	})
}

// shapes reach every kind of stage and line.
var shapes = [][]int{
	{1}, {100}, {101}, {1000}, {1001}, {2 * 499}, {4 * 127}, {16384}, {17 * 19 * 8}, {181 * 9},
	{64, 64}, {96, 60}, {97, 97}, {256, 256}, {257, 12}, {12, 2 * 181}, {512, 40}, {24, 1024}, {2048, 9}, {169, 121},
	{300, 1}, {1, 300}, {2, 4096}, {4096, 3}, {4096, 5}, {9000, 8}, {8, 9000},
	{32, 32, 32}, {20, 70, 50}, {3, 100, 70}, {100, 3, 70}, {70, 100, 3}, {9, 1, 9}, {2, 2, 200}, {64, 96, 90}, {9, 200, 2},
}

func TestShapesMatchGonum(t *testing.T) {
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		for _, n := range shapes {
			for _, kinds := range [][]Kind{{Fourier, Fourier, Fourier}, {Cosine, Sine, Fourier}, {Sine, Cosine, Cosine}} {
				checkPlan(t, set, n, kinds[:len(n)], byGonum, 1e-11) // gonum loses digits at large primes
			}
		}
	})
}

func TestRoundTripLosesAFewUlps(t *testing.T) {
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		for _, n := range append([][]int{{10007}, {1 << 18}}, shapes...) {
			p, x := newPlan(set, n, same(Cosine, n), 1e-20), noise(n, 1)
			y := make([]float64, len(x))
			p.Forward(y, x)
			p.Inverse(y, y)
			if e := relativeError(y, x); !(e < 1.5e-15) {
				t.Errorf("%v: relative error %g", n, e)
			}
		}
	})
}

func TestConstantGivesExactZeros(t *testing.T) {
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		for _, n := range [][]int{{7}, {90}, {100}, {1001}, {64, 64}, {96, 60}, {143, 35}, {20, 27, 14}} {
			for _, kind := range []Kind{Fourier, Cosine} {
				p, x := newPlan(set, n, same(kind, n), 0.7), slices.Repeat([]float64{0.6}, len(noise(n, 1)))
				p.Forward(x, x)
				if slices.ContainsFunc(x[1:], func(v float64) bool { return v != 0 }) {
					t.Errorf("%v, kind %d: a constant has other slots", n, kind)
				}
				if p.Inverse(x, x); slices.Min(x) != slices.Max(x) {
					t.Errorf("%v, kind %d: slot 0 is not constant", n, kind)
				}
			}
		}
	})
}

func TestNonFiniteValuesSpreadAndLeaveNoTrace(t *testing.T) {
	forEachSet(t, func(t *testing.T, set *kernel.Set) {
		for _, n := range shapes {
			p, x := newPlan(set, n, same(Fourier, n), 1), noise(n, 1)
			multiply := func(dst, src []float64) { p.Multiply(dst, src, x, x) }
			for _, call := range []func(dst, src []float64){p.Forward, p.Inverse, multiply} {
				before, after, bad := slices.Clone(x), slices.Clone(x), slices.Clone(x)
				call(before, x)
				for _, v := range []float64{math.NaN(), math.Inf(1)} {
					bad[len(x)/3] = v
					if call(after, bad); !math.IsNaN(floats.Sum(after) * 0) {
						t.Fatalf("%v: %g was lost", n, v)
					}
				}
				if call(after, x); !slices.Equal(before, after) {
					t.Fatalf("%v: a call depends on the one before", n)
				}
			}
		}
	})
}

func TestThreadCountChangesNoBit(t *testing.T) {
	defer par.SetThreads(0)
	for _, n := range [][]int{{300, 257}, {44, 45, 46}, {70, 90, 100}, {3, 200, 130}, {30000, 3}} {
		x := noise(n, 1)
		var want []float64
		par.SetThreads(1)
		kinds := []Kind{Sine, Fourier, Cosine}[:len(n)]
		p := NewPlan(n, kinds, 2)
		for _, threads := range []int{1, 2, 3, 7} {
			par.SetThreads(threads)
			got, size := make([]float64, 3*len(x)), len(x)
			p.Forward(got[:size], x)
			p.Inverse(got[size:2*size], x)
			p.Multiply(got[2*size:], x, x, x)
			if want == nil {
				want = got
				if e := relativeError(got[:size], reference(byGonum, n, kinds, 2, x)); !(e < 1e-12) {
					t.Errorf("%v: relative error %g", n, e)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("%v differs on %d threads", n, threads)
			}
		}
	}
}

func TestPlansShareTablesAcrossGoroutines(t *testing.T) {
	n, kinds := []int{310, 214}, []Kind{Cosine, Fourier}
	x := noise(n, 1)
	var group sync.WaitGroup
	for _, scale := range []float64{1, 2, 3, 4} {
		group.Go(func() {
			got := make([]float64, len(x))
			NewPlan(n, kinds, scale).Forward(got, x)
			if e := relativeError(got, reference(byGonum, n, kinds, scale, x)); !(e < 1e-12) {
				t.Errorf("scale %g: relative error %g", scale, e)
			}
		})
	}
	group.Wait()
}

func TestCallsAllocateNothing(t *testing.T) {
	for _, n := range shapes {
		p, x, y := NewPlan(n, same(Cosine, n), 2), noise(n, 1), noise(n, 2)
		if count := testing.AllocsPerRun(3, func() {
			p.Forward(y, x)
			p.Inverse(y, y)
			p.Multiply(y, x, x, x)
		}); count != 0 {
			t.Errorf("%v: %g allocations", n, count)
		}
	}
}

func TestScratchIsSmall(t *testing.T) {
	defer par.SetThreads(0)
	par.SetThreads(2)
	n := []int{128, 128, 128}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	NewPlan(n, []Kind{Fourier, Cosine, Sine}, 2)
	runtime.ReadMemStats(&after)
	if bytes, field := after.TotalAlloc-before.TotalAlloc, uint64(8*128*128*128); bytes > field/16 {
		t.Errorf("a plan takes %d bytes, and a field %d", bytes, field)
	}
}

func TestMisuseIsCaughtBeforeTheKernels(t *testing.T) {
	n := []int{16, 16}
	p, x := NewPlan(n, same(Fourier, n), 1), noise(n, 1)
	for i, misuse := range []func(){
		func() { p.Forward(x[1:], x) },
		func() { p.Inverse(x, x[1:]) },
		func() { p.Multiply(slices.Clone(x), x, x[1:], nil) },
		func() { p.Multiply(slices.Clone(x), x, x, x[1:]) },
		func() { NewPlan([]int{4, 0}, same(Fourier, n), 1) },
		func() { NewPlan(n, []Kind{Fourier}, 1) },
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			defer func() {
				if message, _ := recover().(string); message == "" {
					t.Error("no explanation")
				}
			}()
			misuse()
		})
	}
}
