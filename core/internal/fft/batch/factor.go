package batch

import (
	"math"

	"saddlelab/core/internal/fft/kernel"
)

// maxDense is the longest transform for which a matrix product beats Bluestein's convolution.
const maxDense = 179

// rough returns the product of the prime factors of n that have no butterfly.
func rough(n int) int {
	for _, p := range [...]int{2, 3, 5, 7, 11, 13} {
		for n%p == 0 {
			n /= p
		}
	}
	return n
}

// Direct tells whether the length n can do without Bluestein's convolution.
func Direct(n int) bool { return rough(n) <= maxDense }

// factoring is the radices of a transform, in the order of the passes.
type factoring struct {
	radices []int
	cost    int
}

// factorer finds the cheapest radices from the instruction counts of a set. It times nothing,
// so a machine always makes the same choice and gives the same bits.
type factorer struct {
	set   *kernel.Set
	known map[int]factoring
}

func newFactorer(set *kernel.Set) factorer { return factorer{set, map[int]factoring{}} }

// best factors n, which must be Direct. A rough part becomes the first radix.
func (f factorer) best(n int) factoring {
	const loopCost = 20
	if known, ok := f.known[n]; ok {
		return known
	}
	best := factoring{cost: math.MaxInt}
	switch {
	case n <= kernel.MaxRadix && f.set.Real[n].Forward != nil:
		best = factoring{[]int{n}, f.set.Real[n].Cost + loopCost}
	case n == rough(n):
		best = factoring{[]int{n}, n*n + 24*n}
	}
	for r := 2; r < n && r <= kernel.MaxRadix; r++ {
		if n%r != 0 || f.set.Complex[r].Forward == nil {
			continue
		}
		m := n / r
		inner := f.best(m)
		cost := r*inner.cost + f.set.Real[r].Cost + (m-1)/2*f.set.Complex[r].Cost + (1-m%2)*f.set.Half[r].Cost + (m/2+1)*loopCost
		if cost < best.cost {
			best = factoring{append(inner.radices[:len(inner.radices):len(inner.radices)], r), cost}
		}
	}
	f.known[n] = best
	return best
}
