package eigen

import (
	"errors"

	"saddlelab/core/internal/vec"
)

// ErrNotFinite reports an operator that gave NaN or Inf.
var ErrNotFinite = errors.New("the Hessian is not finite")

// Block is a set of approximate eigenpairs. The caller sets X; Refine fills the rest, taking
// the vectors of AX from the pool where it lacks them.
type Block struct {
	// X is orthonormal, and AX the operator applied to it.
	X, AX [][]float64
	// Values are the Rayleigh quotients, ascending.
	Values []float64
	// Scales are the operator's typical eigenvalues for each pair.
	Scales []float64
	// Accurate counts the leading pairs that met the goal.
	Accurate int
}

// Goal says when to stop refining a block.
type Goal struct {
	// Tolerance bounds the preconditioned residual of a pair, in units of an eigenvalue.
	// The eigenvalue's own error is about the square of that over its gap.
	Tolerance func(value, scale float64) float64
	// Wanted returns how many leading pairs must be accurate. Nil wants them all.
	Wanted     func(b *Block) int
	Iterations int
}

// lobpcg is the state of the iteration, kept between calls so that its lists are reused.
// The rows of basis are X, then the previous steps P; together they are orthonormal.
type lobpcg struct {
	basis, image      [][]float64 // [X, P] and A [X, P]
	search, searchAW  [][]float64 // preconditioned residuals W, and A W
	spare             [][]float64 // vectors for P that are not in use
	left, right       [][]float64
	active            []int
	reduced, coupling matrix // basisᵀ A basis, and (A basis)ᵀ held
	kept              []float64
}

// Refine moves the block towards the lowest eigenpairs orthogonal to the orthonormal vectors
// held, by the locally optimal block preconditioned conjugate gradient method (Knyazev's
// LOBPCG). It costs one product per vector, and then one per inaccurate vector and iteration.
// The block must fit in the complement of held.
func (s *Solver) Refine(b *Block, held [][]float64, goal Goal) error {
	size := len(b.X)
	for len(b.AX) < size {
		b.AX = append(b.AX, s.pool.Get())
	}
	if len(b.Values) != size {
		b.Values, b.Scales = make([]float64, size), make([]float64, size)
	}
	if s.op.Free()-len(held) <= max(denseBelow, 4*size) {
		return s.refineDense(b, held)
	}
	it := &s.lobpcg
	defer s.release(size)
	if err := s.begin(b, held); err != nil {
		return err
	}
	for iteration := 0; ; iteration++ {
		if err := s.interrupted(); err != nil {
			return err
		}
		s.small.reset()
		s.measure(b, held, goal)
		wanted := size
		if goal.Wanted != nil {
			wanted = goal.Wanted(b)
		}
		if b.Accurate >= wanted || iteration >= goal.Iterations {
			return nil
		}
		active := it.search[:len(it.active)]
		s.deflateSearch(active, held)
		for i, w := range active {
			s.op.Project(w)
			s.op.Apply(it.searchAW[i], w)
		}
		if progress, err := s.rotate(b, held); !progress {
			return err
		}
		// Round-off that leaves the subspace would grow, as if towards an eigenvalue 0.
		for _, v := range it.basis {
			s.op.Project(v)
		}
	}
}

// begin makes the block orthonormal and diagonalizes the operator on it.
func (s *Solver) begin(b *Block, held [][]float64) error {
	it, size := &s.lobpcg, len(b.X)
	it.right = append(it.right[:0], held...)
	for i, x := range b.X {
		s.op.Project(x)
		if !s.Complement(x, it.right) {
			return ErrNotFinite
		}
		it.right = append(it.right, x)
		s.op.Apply(b.AX[i], x)
		it.search = append(it.search, s.pool.Get())
		it.searchAW = append(it.searchAW, s.pool.Get())
	}
	it.basis, it.image = append(it.basis[:0], b.X...), append(it.image[:0], b.AX...)

	s.small.reset()
	products := s.small.matrix(size, len(it.right))
	vec.Gram(products.data, b.AX, it.right)
	reduced, coupling := s.small.matrix(size, size), s.small.matrix(size, len(held))
	for i := range size {
		copy(coupling.row(i), products.row(i))
		copy(reduced.row(i), products.row(i)[len(held):])
	}
	values, vectors, ok := s.small.diagonalize(reduced)
	if !ok {
		return ErrNotFinite
	}
	if size > 1 {
		vec.Combine(b.X, b.X, vectors.data)
		vec.Combine(b.AX, b.AX, vectors.data)
		reduced, coupling = s.small.congruent(vectors, reduced), s.small.times(vectors, coupling)
	}
	copy(b.Values, values)
	it.keep(reduced, coupling)
	return nil
}

// keep copies the small matrices that outlive an iteration out of the arena.
func (it *lobpcg) keep(reduced, coupling matrix) {
	it.kept = append(append(it.kept[:0], reduced.data...), coupling.data...)
	it.reduced = matrix{reduced.rows, reduced.cols, it.kept[:len(reduced.data)]}
	it.coupling = matrix{coupling.rows, coupling.cols, it.kept[len(reduced.data):]}
}

// release returns every vector but the block's own to the pool.
func (s *Solver) release(size int) {
	it := &s.lobpcg
	if len(it.basis) > size {
		s.pool.Put(it.basis[size:]...)
		s.pool.Put(it.image[size:]...)
	}
	s.pool.Put(it.search...)
	s.pool.Put(it.searchAW...)
	s.pool.Put(it.spare...)
	it.basis, it.image, it.spare = it.basis[:0], it.image[:0], it.spare[:0]
	it.search, it.searchAW = it.search[:0], it.searchAW[:0]
}

// measure preconditions the residuals, and moves those of the inaccurate pairs to the front of search.
func (s *Solver) measure(b *Block, held [][]float64, goal Goal) {
	it, size := &s.lobpcg, len(b.X)
	it.right = append(append(append(it.right[:0], b.AX...), b.X...), held...)
	coef := s.small.matrix(size, len(it.right))
	for i := range size {
		coef.set(i, i, 1)
		coef.set(i, size+i, -b.Values[i])
		for j, along := range it.coupling.row(i) {
			coef.set(i, 2*size+j, -along)
		}
	}
	residuals := it.searchAW
	vec.Combine(residuals, it.right, coef.data)
	it.active, b.Accurate = it.active[:0], size
	for i, r := range residuals {
		w := it.search[len(it.active)]
		b.Scales[i] = s.op.Precondition(w, r, b.X[i], b.Values[i])
		if sqrt(vec.Dot(r, w))*sqrt(b.Scales[i]) <= goal.Tolerance(b.Values[i], b.Scales[i]) {
			continue
		}
		b.Accurate = min(b.Accurate, i)
		it.active = append(it.active, i)
	}
}

// deflateSearch makes the search directions orthogonal to held.
func (s *Solver) deflateSearch(search, held [][]float64) {
	if len(held) == 0 {
		return
	}
	it := &s.lobpcg
	along := s.small.matrix(len(search), len(held))
	vec.Gram(along.data, search, held)
	it.right = append(append(it.right[:0], held...), search...)
	coef := s.small.matrix(len(search), len(it.right))
	for i := range search {
		for j, entry := range along.row(i) {
			coef.set(i, j, -entry)
		}
		coef.set(i, len(held)+i, 1)
	}
	vec.Combine(search, it.right, coef.data)
}
