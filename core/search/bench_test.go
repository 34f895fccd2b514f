package search_test

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"saddlelab/core/energy"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// BenchmarkSplittingStep reports an inner step of the paper's scheme in transform round trips.
// Cycles of two lengths are timed, and their difference leaves out the work around the steps.
func BenchmarkSplittingStep(b *testing.B) {
	for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
		b.Run("100/"+string(metric), func(b *testing.B) {
			p, x := nucleus(paperGrid(), metric)
			timeSplitting(b, p, x, 2000, 100)
		})
		b.Run("64x64/"+string(metric), func(b *testing.B) {
			p, x := stripesToSpots(64, metric)
			timeSplitting(b, p, x, 200, 64, 64)
		})
	}
}

func timeSplitting(b *testing.B, p problem.Problem, x []float64, steps int, shape ...int) {
	plan, values := fft.NewPlan(shape, slices.Repeat([]fft.Kind{fft.Fourier}, len(shape)), 1), vec.New(len(x))
	copy(values, x)
	// The callback's error ends the search before its final count.
	options := search.Options{Monitor: problem.Monitor{OnStep: func(problem.Step) (bool, error) { return false, context.Canceled }}}
	cycle := func(steps int) func() {
		return func() { et.Refused(b, et.Failure(paperSplitting(steps).run(p, x, options)), context.Canceled.Error()) }
	}
	jobs := []func(){cycle(100), cycle(100 + steps), func() {
		for range steps {
			plan.Forward(values, values)
			plan.Inverse(values, values)
		}
	}}
	best := slices.Repeat([]float64{math.Inf(1)}, len(jobs))
	for b.Loop() {
		for i, job := range jobs {
			start := time.Now()
			job()
			best[i] = min(best[i], float64(time.Since(start)))
		}
	}
	b.ReportMetric((best[1]-best[0])/float64(steps), "ns/op")
	b.ReportMetric((best[1]-best[0])/best[2], "roundtrips/op")
}
