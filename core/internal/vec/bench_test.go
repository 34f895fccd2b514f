package vec

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// BenchmarkBlocks times six vectors against six, beside the same work done pair by pair in gonum.
func BenchmarkBlocks(b *testing.B) {
	const count = 6
	for _, n := range []int{100, 4096, 65536, 1 << 21} {
		left, right := make([][]float64, count), make([][]float64, count)
		for i := range count {
			left[i], right[i] = New(n), New(n)
			Shift(left[i], left[i], 1)
			Shift(right[i], right[i], 1)
		}
		out, coef := make([]float64, count*count), slices.Repeat([]float64{0.5}, count*count)
		run := func(name string, work func()) {
			b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
		run("Gram", func() { Gram(out, left, right) })
		run("gonum.Dot", func() {
			for k := range out {
				out[k] = floats.Dot(left[k/count], right[k%count])
			}
		})
		run("Combine", func() { Combine(left, right, coef) })
		run("gonum.AddScaled", func() {
			for k, c := range coef {
				floats.AddScaled(left[k/count], c, right[k%count])
			}
		})
	}
}
