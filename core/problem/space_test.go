package problem

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSolveInvertsOnTheAllowedSubspace(t *testing.T) {
	const n, shift = 1300, 0.5
	conserved, diagonal, r, z := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i := 1; i < n; i++ {
		conserved[i], diagonal[i], r[i] = 1/math.Sqrt(float64(i)), float64(i%17), math.Sin(float64(i))
	}
	floats.Scale(1/floats.Norm(conserved, 2), conserved)
	space := Space{Dim: n, Frozen: []int{0}, Conserved: [][]float64{conserved}}
	if allocations := testing.AllocsPerRun(3, func() { space.Solve(z, r, diagonal, shift) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
	if along := floats.Dot(z, conserved); z[0] != 0 || math.Abs(along) > 1e-13 {
		t.Errorf("the solution is not allowed: %v, %v", z[0], along)
	}
	for i := range z {
		z[i] = (diagonal[i]+shift)*z[i] - r[i]
	}
	if space.Project(z); floats.Norm(z, 2) > 1e-13 {
		t.Errorf("residual %v", floats.Norm(z, 2))
	}
}
