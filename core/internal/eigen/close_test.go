package eigen_test

import (
	"testing"

	et "saddlelab/core/internal/energytest"
)

// A single random start that nearly misses the lowest mode settles on the next.
func TestCensusDoesNotSkipTheLowerOfAClosePair(t *testing.T) {
	for _, pair := range [][]float64{{-1e-6, 1.1e-4}, {-1e-4, 2e-4}, {1, 1.004}} {
		skipped := 0
		for seed := range uint64(3000) {
			_, solver := newKnown(ladder(40, pair...), 0, seed)
			if got := et.Must(solver.Census(request(0))); got.Values[0] > (pair[0]+pair[1])/2 {
				skipped++
			}
		}
		if skipped > 0 {
			t.Errorf("%v: skipped %d times", pair, skipped)
		}
	}
}
