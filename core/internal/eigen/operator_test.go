package eigen_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"saddlelab/core/internal/eigen"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/scratch"
)

func TestMain(m *testing.M) { et.Main(m, 100) }

// known is Q diag(values) Q for a reflection Q, so its eigenpairs are known exactly. Its first
// frozen eigenvectors lie outside the subspace.
type known struct {
	values, normal []float64
	frozen         int
	pool           *scratch.Pool
	draws          uint64
	products       int
}

func newKnown(values []float64, frozen int, seed uint64) (*known, *eigen.Solver) {
	all := append(make([]float64, frozen), values...)
	op := &known{values: all, normal: et.Direction(len(all), seed), frozen: frozen, pool: scratch.NewPool(len(all)), draws: seed << 20}
	return op, eigen.NewSolver(op, op.pool, func() error { return nil })
}

// ladder extends the low eigenvalues to n by a stiff tail.
func ladder(n int, low ...float64) []float64 {
	for i := len(low); i < n; i++ {
		low = append(low, 3+0.1*float64(i*i))
	}
	return low
}

func (k *known) reflect(v []float64) { floats.AddScaled(v, -2*floats.Dot(k.normal, v), k.normal) }

// filter multiplies each eigenvector in v by f of its eigenvalue.
func (k *known) filter(dst, v []float64, f func(value float64) float64) {
	copy(dst, v)
	k.reflect(dst)
	for i, value := range k.values {
		dst[i] *= f(value)
	}
	clear(dst[:k.frozen])
	k.reflect(dst)
}

func (k *known) vector(i int) []float64 {
	v := make([]float64, len(k.values))
	v[k.frozen+i] = 1
	k.reflect(v)
	return v
}

func (k *known) Free() int           { return len(k.values) - k.frozen }
func (k *known) Project(v []float64) { k.filter(v, v, func(float64) float64 { return 1 }) }

func (k *known) Apply(dst, v []float64) {
	k.products++
	k.filter(dst, v, func(value float64) float64 { return value })
}

// Precondition knows the stiff tail roughly, and nothing of the low eigenvalues.
func (k *known) Precondition(dst, r, _ []float64, _ float64) float64 {
	k.filter(dst, r, func(value float64) float64 {
		if value < 3 {
			return 1
		}
		return (1.5 + math.Sin(value)) / value
	})
	return 1
}

func (k *known) Random() []float64 {
	k.draws++
	v := k.pool.Noise(k.draws)
	k.Precondition(v, v, nil, 0)
	return v
}

// checkPairs compares orthonormal eigenpairs with the leading true eigenvalues.
func (k *known) checkPairs(t rapid.TB, values []float64, vectors [][]float64, want []float64) {
	t.Helper()
	image := make([]float64, len(k.values))
	for i, v := range vectors {
		et.Near(t, "eigenvalue", values[i], want[i], 1e-6*math.Abs(want[i])+1e-9)
		k.Apply(image, v)
		// The residual is measured in the energy norm, in which the solver promises it.
		k.filter(image, et.Moved(image, -values[i], v), func(value float64) float64 { return 1 / math.Sqrt(max(1, value)) })
		et.Near(t, "residual", floats.Norm(image, 2), 0, 2e-4*(1+math.Abs(want[i])))
		et.Near(t, "norm", floats.Norm(v, 2), 1, 1e-9)
		for _, other := range vectors[:i] {
			et.Near(t, "overlap", floats.Dot(v, other), 0, 1e-9)
		}
	}
}
