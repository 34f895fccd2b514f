package energy_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"saddlelab/core/grid"
	. "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/vec"
)

// fastest returns the least time of a call, in seconds, over many short batches.
func fastest(batch int, call func()) float64 {
	least := math.Inf(1)
	for range 30 {
		start := time.Now()
		for range batch {
			call()
		}
		least = min(least, time.Since(start).Seconds()/float64(batch))
	}
	return least
}

// BenchmarkGinzburgLandau reports each operation as a multiple of a transform round trip.
func BenchmarkGinzburgLandau(b *testing.B) {
	for _, sizes := range [][]int{{100}, {64, 64}, {64, 64, 64}} {
		b.Run(fmt.Sprint(sizes), func(b *testing.B) {
			build := func() { Energy(Box(grid.Periodic, grid.Spectral, sizes...), GinzburgLandau(0.04)) }
			p := Energy(Box(grid.Periodic, grid.Spectral, sizes...), GinzburgLandau(0.04)).Problem()
			x, out := Direction(p.Space().Dim, 1), Direction(p.Space().Dim, 2)
			vec.Scale(x, 0.3, x)
			batch := 1 + 20000/len(x)
			for b.Loop() {
				p.Linearize(x)
				trip := fastest(batch, func() { p.Rounded(out, x) })
				b.ReportMetric(1e6*trip, "µs/trip")
				for name, call := range map[string]func(){
					"build":         build,
					"value":         func() { p.Value(x) },
					"gradient":      func() { p.Gradient(out, x) },
					"valuegradient": func() { p.ValueGradient(out, x) },
					"linearize":     func() { p.Linearize(x) },
					"hessian":       func() { p.Hessian(out, x) },
					"precondition":  func() { p.Precondition(out, x, 2) },
				} {
					b.ReportMetric(fastest(batch, call)/trip, "trips/"+name)
				}
			}
		})
	}
}
