package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// everyVariant runs check on each instruction set that the processor has, and every length
// up to a few passes of the widest loop.
func everyVariant(t *testing.T, check func(t *testing.T, n int)) {
	defer func() { variant = detect() }()
	for set, name := range []string{"Go", "AVX2", "AVX512"}[:detect()+1] {
		variant = instructionSet(set)
		t.Run(name, func(t *testing.T) {
			for n := range 2*portableBlock + 10 {
				check(t, n)
			}
		})
	}
}

// integers returns unaligned vectors whose sums and products are exact, with more values beyond their ends.
func integers(count, n int) [][]float64 {
	rng := rand.New(rand.NewPCG(uint64(count), uint64(n)))
	vectors := make([][]float64, count)
	for i := range vectors {
		room := make([]float64, i+n+8)
		for k := range room {
			room[k] = float64(2*rng.IntN(100) - 99)
		}
		vectors[i] = room[i : i+n]
	}
	return vectors
}

func TestPointwise(t *testing.T) {
	type vector = []float64
	cases := map[string]struct {
		run  func(dst, x, y, z vector)
		want func(x, y, z float64) float64
	}{
		"Add":       {func(d, x, y, _ vector) { Add(d, x, y) }, func(x, y, _ float64) float64 { return x + y }},
		"Sub":       {func(d, x, y, _ vector) { Sub(d, x, y) }, func(x, y, _ float64) float64 { return x - y }},
		"Mul":       {func(d, x, y, _ vector) { Mul(d, x, y) }, func(x, y, _ float64) float64 { return x * y }},
		"Div":       {func(d, x, y, _ vector) { Div(d, x, y) }, func(x, y, _ float64) float64 { return x / y }},
		"DivShift":  {func(d, x, y, _ vector) { DivShift(d, x, y, 2) }, func(x, y, _ float64) float64 { return x / (y + 2) }},
		"Affine":    {func(d, x, _, _ vector) { Affine(d, x, 3, 5) }, func(x, _, _ float64) float64 { return 3*x + 5 }},
		"MulAffine": {func(d, x, y, _ vector) { MulAffine(d, x, y, 3, 5) }, func(x, y, _ float64) float64 { return 3*x*y + 5 }},
		"MulAdd":    {MulAdd, func(x, y, z float64) float64 { return x*y + z }},
		"Axpby":     {func(d, x, y, _ vector) { Axpby(d, 3, x, 5, y) }, func(x, y, _ float64) float64 { return 3*x + 5*y }},
		"Sqrt":      {func(d, x, _, _ vector) { Sqrt(d, x) }, func(x, _, _ float64) float64 { return math.Sqrt(x) }},
		"Abs":       {func(d, x, _, _ vector) { Abs(d, x) }, func(x, _, _ float64) float64 { return math.Abs(x) }},
	}
	everyVariant(t, func(t *testing.T, n int) {
		for name, c := range cases {
			for output := range 4 {
				v := integers(4, n)
				want := slices.Clone(v[output][:n+8])
				for i := range n {
					want[i] = c.want(v[0][i], v[1][i], v[2][i])
				}
				if c.run(v[output], v[0], v[1], v[2]); !floats.Same(v[output][:n+8], want) {
					t.Fatalf("%s of %d into argument %d: got %v, want %v", name, n, output, v[output][:n+8], want)
				}
			}
		}
	})
}

func TestReductions(t *testing.T) {
	everyVariant(t, func(t *testing.T, n int) {
		v := integers(4, n)
		x, y, z, xy := v[0], v[1], v[2], floats.MulTo(v[3], v[0], v[1])
		got := []float64{Sum(x), Dot(x, y), Dot3(x, y, z), MaxAbs(xy)}
		want := []float64{floats.Sum(x), floats.Dot(x, y), floats.Dot(xy, z), floats.Norm(xy, math.Inf(1))}
		if !slices.Equal(got, want) {
			t.Fatalf("length %d: got %v, want %v", n, got, want)
		}
		for i, kept := range x {
			for _, extreme := range []float64{math.NaN(), -math.NaN(), math.Inf(-1)} {
				if x[i] = extreme; !floats.Same([]float64{MaxAbs(x)}, []float64{math.Abs(extreme)}) {
					t.Fatalf("MaxAbs misses %v at %d of %d", extreme, i, n)
				}
			}
			x[i] = kept
		}
	})
}

func TestAddGram(t *testing.T) {
	everyVariant(t, func(t *testing.T, n int) {
		v, from := integers(9, n), n/5
		for shape := range 20 {
			left, right := v[:1+shape/5], v[4:5+shape%5]
			out := slices.Repeat([]float64{7}, len(left)*len(right))
			AddGram(out, left, right, from, n, false)
			for k, got := range out {
				if want := 7 + floats.Dot(left[k/len(right)][from:], right[k%len(right)][from:]); got != want {
					t.Fatalf("%d×%d of %d, entry %d: got %v, want %v", len(left), len(right), n, k, got, want)
				}
			}
		}
	})
}

func TestMix(t *testing.T) {
	everyVariant(t, func(t *testing.T, n int) {
		for shape := range 4 * MixRows {
			v, from := integers(6, n), n/5
			dst, src := v[1:2+shape/4], v[:shape%4]
			coef := integers(1, len(dst)*len(src))[0]
			want := make([][]float64, len(dst))
			for i := range dst {
				want[i] = slices.Clone(dst[i][:n+8])
				clear(want[i][from:n])
				for j, s := range src {
					floats.AddScaled(want[i][from:n], coef[j*len(dst)+i], s[from:])
				}
			}
			Mix(dst, src, coef, from, n)
			for i := range dst {
				if !slices.Equal(dst[i][:n+8], want[i]) {
					t.Fatalf("output %d of %d from %d sources of %d", i, len(dst), len(src), n)
				}
			}
		}
	})
}
