package eigen_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"saddlelab/core/internal/eigen"
	et "saddlelab/core/internal/energytest"
)

func within(tolerance float64, iterations int) eigen.Goal {
	return eigen.Goal{Tolerance: func(_, _ float64) float64 { return tolerance }, Iterations: iterations}
}

func TestRefineRepairsAZeroOrRepeatedStart(t *testing.T) {
	for _, n := range []int{6, 30, 500} {
		values := ladder(n, -2, -1, -1, 0, 1)
		op, solver := newKnown(values, 1, 1)
		repeated := op.Random()
		block := &eigen.Block{X: [][]float64{repeated, op.pool.Copy(repeated), make([]float64, n+1), op.vector(0)}}
		if err := solver.Refine(block, [][]float64{op.vector(0)}, within(1e-8, 200)); err != nil || block.Accurate != 4 {
			t.Fatalf("n = %d: %d accurate pairs, error %v", n, block.Accurate, err)
		}
		op.checkPairs(t, block.Values, block.X, values[1:])
	}
}

func TestRefineCostsOneProductForAnExactStart(t *testing.T) {
	op, solver := newKnown(ladder(100, -1), 0, 1)
	block := &eigen.Block{X: [][]float64{op.vector(0)}}
	if err := solver.Refine(block, nil, within(1e-8, 50)); err != nil || op.products != 1 || block.Accurate != 1 {
		t.Errorf("%d products, %d accurate pairs, error %v", op.products, block.Accurate, err)
	}
}

func TestRefineStaysAccurateBeyondRoundOff(t *testing.T) {
	values := ladder(200, -1, -1, 0.5)
	op, solver := newKnown(values, 1, 1)
	block := &eigen.Block{X: [][]float64{op.Random(), op.Random(), op.Random()}}
	if err := solver.Refine(block, nil, within(0, 120)); err != nil {
		t.Fatal(err)
	}
	op.checkPairs(t, block.Values, block.X, values)
}

func TestRefineAllocatesNothingPerIteration(t *testing.T) {
	op, solver := newKnown(ladder(300, -1, -0.99, -0.98, 0, 1), 0, 1)
	allocations := func(iterations int) float64 {
		return testing.AllocsPerRun(3, func() {
			block := &eigen.Block{X: [][]float64{op.Random(), op.Random()}}
			if err := solver.Refine(block, nil, within(0, iterations)); err != nil {
				t.Fatal(err)
			}
			op.pool.Put(block.X...)
			op.pool.Put(block.AX...)
		})
	}
	if many, few := allocations(30), allocations(3); many > few+2 {
		t.Errorf("%v allocations for 3 iterations, but %v for 30", few, many)
	}
}

func TestOrthonormalizeSurvivesCancellation(t *testing.T) {
	op, _ := newKnown(ladder(50), 0, 1)
	basis := [][]float64{op.vector(0), op.vector(1)}
	for _, part := range []float64{1e30, 1, 1e-4, 1e-12} {
		v := et.Moved(et.Moved(basis[0], 2, basis[1]), part, op.vector(2))
		deflated := op.pool.Copy(v)
		eigen.Deflate(deflated, basis)
		et.Near(t, "deflated part", floats.Norm(deflated, 2), part, 1e-14*(1+part))
		et.Near(t, "part left", eigen.Orthonormalize(v, basis), part, 1e-14*(1+part))
		et.Near(t, "norm", floats.Norm(v, 2), 1, 1e-14)
		et.Near(t, "overlap", math.Hypot(floats.Dot(v, basis[0]), floats.Dot(v, basis[1])), 0, 1e-14)
	}
	et.Near(t, "part left of zero", eigen.Orthonormalize(make([]float64, 50), basis), 0, 0)
}
