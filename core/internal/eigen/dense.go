package eigen

import (
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

const (
	// denseBelow is the dimension up to which the matrix is cheaper than iterating.
	denseBelow = 16
	// denseLimit is the dimension up to which the matrix is a last resort, at about a second.
	denseLimit = 700
)

// dense returns every eigenpair orthogonal to held, ascending, from the operator's matrix.
// The results are valid until the solver's next call.
func (s *Solver) dense(held [][]float64) ([]float64, matrix, error) {
	unit := s.pool.Get()
	defer s.pool.Put(unit)
	n := len(unit)
	s.small.reset()
	operator, excluded := s.small.matrix(n, n), s.small.matrix(n, n)
	for j := range n {
		clear(unit)
		unit[j] = 1
		s.op.Project(unit)
		Deflate(unit, held)
		s.op.Apply(operator.row(j), unit)
		Deflate(operator.row(j), held)
		vec.Scale(excluded.row(j), -1, unit)
		excluded.row(j)[j]++
	}
	// The excluded directions are lifted above the whole spectrum.
	ceiling := 2 * vec.Norm(operator.data)
	if ceiling == 0 {
		ceiling = 1
	}
	vec.Axpy(operator.data, ceiling, excluded.data)
	values, vectors, ok := s.small.diagonalize(operator)
	if !ok {
		return nil, matrix{}, ErrNotFinite
	}
	count := s.op.Free() - len(held)
	for i := range count {
		s.op.Project(vectors.row(i))
		// The dense solver knows an eigenvalue only to the round-off of the largest.
		if math.Abs(values[i]) <= 2*float.Epsilon*ceiling {
			values[i] = 0
		}
	}
	return values[:count], vectors.top(count), nil
}

// refineDense replaces the block by exact eigenpairs, each oriented like the vector it replaces.
func (s *Solver) refineDense(b *Block, held [][]float64) error {
	values, vectors, err := s.dense(held)
	if err != nil {
		return err
	}
	unused := s.pool.Get()
	defer s.pool.Put(unused)
	for i, x := range b.X {
		sign := 1.0
		if vec.Dot(x, vectors.row(i)) < 0 {
			sign = -1
		}
		vec.Scale(x, sign, vectors.row(i))
		s.op.Apply(b.AX[i], x)
		b.Values[i] = values[i]
		b.Scales[i] = s.op.Precondition(unused, x, x, values[i])
	}
	b.Accurate = len(b.X)
	return nil
}
