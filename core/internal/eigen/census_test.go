package eigen_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/internal/eigen"
	et "saddlelab/core/internal/energytest"
)

func request(count int) eigen.Request {
	return eigen.Request{Zero: 1e-8, Count: count, MaxNegative: 256, MaxVectors: 512}
}

func TestCensusFindsEveryCopyOfEveryEigenvalue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.SliceOfN(rapid.SampledFrom([]float64{-2, -1, -0.3, -1e-3, 0, 0.01, 0.5, 1}), 0, 20).Draw(t, "low")
		slices.Sort(low)
		values := ladder(rapid.SampledFrom([]int{1, 3, 17, 40, 120, 720}).Draw(t, "n"), low...)
		op, solver := newKnown(values, rapid.IntRange(0, 2).Draw(t, "frozen"), rapid.Uint64Range(0, 999).Draw(t, "seed"))

		// Exact eigenvectors are held out, or offered as guesses that need not be the lowest.
		ask, want := request(rapid.SampledFrom([]int{0, 1, 4, 25}).Draw(t, "count")), []float64{}
		for i, value := range values {
			role := "free"
			if i < 6 {
				role = rapid.SampledFrom([]string{"free", "free", "held", "guess"}).Draw(t, "role")
			}
			if role == "held" {
				ask.Held = append(ask.Held, op.vector(i))
				continue
			}
			if want = append(want, value); role == "guess" {
				ask.Guesses = append(ask.Guesses, op.vector(i))
			}
		}
		got := et.Must(solver.Census(ask))
		op.checkPairs(t, got.Values, got.Vectors, want)
		found := len(got.Values)
		counted := len(slices.DeleteFunc(slices.Clone(want[:found]), func(value float64) bool { return value == 0 }))
		if !got.Complete || found < len(want) && (found == 0 || want[found-1] <= 0 || counted < ask.Count) {
			t.Fatalf("stopped at %v, complete: %v", got.Values, got.Complete)
		}
	})
}

func TestCensusStopsPastMaxNegative(t *testing.T) {
	_, solver := newKnown(ladder(900, slices.Repeat([]float64{-1}, 100)...), 0, 1)
	ask := request(0)
	ask.MaxNegative = 3
	if got := et.Must(solver.Census(ask)); got.Complete || len(got.Values) <= 3 || len(got.Values) > 20 {
		t.Errorf("%d eigenvalues, complete: %v", len(got.Values), got.Complete)
	}
}

func TestCensusReportsAnOperatorThatIsNotFinite(t *testing.T) {
	for _, n := range []int{4, 100} {
		for _, value := range []float64{math.NaN(), math.Inf(-1)} {
			_, solver := newKnown(ladder(n, value), 0, 1)
			if got, err := solver.Census(request(1)); !errors.Is(err, eigen.ErrNotFinite) || got.Complete {
				t.Errorf("n = %d with %v: error %v, complete: %v", n, value, err, got.Complete)
			}
		}
	}
}

func TestCensusCanBeInterrupted(t *testing.T) {
	op, _ := newKnown(ladder(200, -1, 0.5), 0, 1)
	stop := errors.New("stop")
	_, err := eigen.NewSolver(op, op.pool, func() error { return stop }).Census(request(10))
	if !errors.Is(err, stop) || op.products > 16 {
		t.Errorf("error %v after %d products", err, op.products)
	}
}
