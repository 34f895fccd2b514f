package landscape

import (
	"math"
	"math/rand/v2"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
)

// combined is the most modes of one eigenspace whose pairs and triples are tried.
const combined = 8

func degenerate(a, b float64) bool {
	return math.Abs(a-b) <= 1e-3*math.Abs(a)
}

// directions returns the unit directions in which to leave a state, both ways: the modes, their
// combinations within each eigenspace, and those of the two lowest.
func directions(values []float64, modes [][]float64) [][]float64 {
	var singles, mixtures [][]float64
	for from, to := 0, 0; from < len(modes); from = to {
		for to < len(modes) && degenerate(values[from], values[to]) {
			to++
		}
		basis := plainest(modes[from:to])
		singles, mixtures = append(singles, basis...), append(mixtures, combinations(basis)...)
	}
	if len(singles) > 1 && !degenerate(values[0], values[1]) {
		mixtures = append(mixtures, steady.Sum(1, singles[0], 1, singles[1]), steady.Sum(1, singles[0], -1, singles[1]))
	}
	var all [][]float64
	for _, v := range append(singles, mixtures...) {
		vec.Normalize(v)
		all = append(all, v, steady.Scaled(-1, v))
	}
	return all
}

// plainest returns the orthonormal basis of an eigenspace that is nearest to single coordinates.
// An eigensolver returns random mixtures; these are the pure waves, which have the most symmetry.
func plainest(modes [][]float64) [][]float64 {
	var span, basis [][]float64
	for _, mode := range modes {
		span = steady.Extend(span, mode, 1e-6)
	}
	weights := vec.New(len(modes[0]))
	for _, v := range span {
		vec.MulAdd(weights, v, v, weights)
	}
	for range span {
		heaviest, most := 0, vec.MaxAbs(weights)
		for weights[heaviest] < 0.99*most {
			heaviest++
		}
		projection := vec.New(len(weights))
		for _, v := range span {
			vec.Axpy(projection, v[heaviest], v)
		}
		basis = steady.Extend(basis, projection, 0)
		for i, entry := range basis[len(basis)-1] {
			weights[i] -= entry * entry
		}
	}
	return basis
}

// combinations returns sums and differences of the pairs and triples of a basis, the sum of all,
// and a mixture that has no symmetry.
func combinations(basis [][]float64) (mixtures [][]float64) {
	if len(basis) < 2 {
		return nil
	}
	some := basis[:min(len(basis), combined)]
	for i, a := range some {
		for j, b := range some[:i] {
			sum := steady.Sum(1, a, 1, b)
			mixtures = append(mixtures, sum, steady.Sum(1, a, -1, b))
			for _, c := range some[:j] {
				mixtures = append(mixtures, steady.Sum(1, sum, 1, c))
			}
		}
	}
	total, generic := vec.New(len(basis[0])), vec.New(len(basis[0]))
	random := rand.New(rand.NewPCG(1, uint64(len(basis))))
	for _, v := range basis {
		vec.Axpy(total, 1, v)
		vec.Axpy(generic, random.NormFloat64(), v)
	}
	return append(mixtures, total, generic)
}
