package fft

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"

	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/par"
	"saddlelab/core/internal/vec"
)

// BenchmarkShapes times the shapes in FFT_SHAPES, such as "100 96x60". scripts/bench/fft.sh runs it.
func BenchmarkShapes(b *testing.B) {
	names := strings.Fields(os.Getenv("FFT_SHAPES"))
	if len(names) == 0 {
		names = []string{"100", "64x64", "64x64x64"}
	}
	for _, name := range names {
		var n []int
		for size := range strings.SplitSeq(name, "x") {
			v, err := strconv.Atoi(size)
			if err != nil {
				b.Fatal(err)
			}
			n = append(n, v)
		}
		b.Run(name, func(b *testing.B) { benchmarkShape(b, n) })
	}
}

func benchmarkShape(b *testing.B, n []int) {
	defer par.SetThreads(0)
	aligned := func(seed uint64) []float64 {
		values := noise(n, seed)
		return append(vec.New(len(values))[:0], values...)
	}
	x, y, weight, diagonal := aligned(1), aligned(2), aligned(3), aligned(4)
	run := func(name string, threads int, prepare func() func()) {
		b.Run(name, func(b *testing.B) {
			par.SetThreads(threads)
			reportFastest(b, prepare())
		})
	}
	roundTrip := func(set *kernel.Set, kind Kind) func() func() {
		return func() func() {
			p := newPlan(set, n, same(kind, n), 1)
			return func() {
				p.Forward(y, x)
				p.Inverse(x, y)
			}
		}
	}
	widest := kernel.Widest()
	run("fourier", 1, roundTrip(widest, Fourier))
	run("cosine", 1, roundTrip(widest, Cosine))
	run("sine", 1, roundTrip(widest, Sine))
	run("two", 2, roundTrip(widest, Fourier))
	for set := widest.Narrower(); set != nil; set = set.Narrower() {
		run(set.Name, 1, roundTrip(set, Fourier))
	}
	run("multiply", 1, func() func() {
		p := NewPlan(n, same(Fourier, n), 1)
		return func() { p.Multiply(y, x, weight, diagonal) }
	})
	run("plan", 1, func() func() { return func() { NewPlan(n, same(Fourier, n), 2) } })
	run("gonum", 1, func() func() { return gonumRoundTrip(n, x, y) })
}

// reportFastest reports the best of many short bursts, which other load on the machine hardly moves.
func reportFastest(b *testing.B, call func()) {
	best, burst := math.Inf(1), 1
	for b.Loop() {
		start := time.Now()
		for range burst {
			call()
		}
		elapsed := time.Since(start)
		best = min(best, 1e6*elapsed.Seconds()/float64(burst))
		if elapsed < 50*time.Microsecond {
			burst *= 2
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best, "us")
}

// gonumRoundTrip is the usual scheme: real transforms of the rows, then complex ones along the other axes.
func gonumRoundTrip(n []int, src, dst []float64) func() {
	last := n[len(n)-1]
	half, rows := last/2+1, fourier.NewFFT(last)
	z := make([]complex128, len(src)/last*half)
	var others []*fourier.CmplxFFT
	var lines [][]complex128
	for _, size := range n[:len(n)-1] {
		others, lines = append(others, fourier.NewCmplxFFT(size)), append(lines, make([]complex128, size))
	}
	sweep := func(transform func(*fourier.CmplxFFT, []complex128, []complex128) []complex128) {
		stride := len(z)
		for i, line := range lines {
			stride /= len(line)
			for l := range len(z) / len(line) {
				first := l/stride*len(line)*stride + l%stride
				for j := range line {
					line[j] = z[first+j*stride]
				}
				for j, v := range transform(others[i], line, line) {
					z[first+j*stride] = v
				}
			}
		}
	}
	return func() {
		for r := range len(src) / last {
			rows.Coefficients(z[r*half:][:half], src[r*last:][:last])
		}
		sweep((*fourier.CmplxFFT).Coefficients)
		sweep((*fourier.CmplxFFT).Sequence)
		for r := range len(src) / last {
			rows.Sequence(dst[r*last:][:last], z[r*half:][:half])
		}
	}
}
