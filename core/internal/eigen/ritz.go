package eigen

import "saddlelab/core/internal/vec"

// independent is the least squared sine between a search direction and the rest of the basis.
// It bounds the growth of round-off in one step by its inverse.
const independent = 1e-8

// rotate is the Rayleigh-Ritz step: it replaces X by the lowest Ritz vectors in the span of
// X, P and W, and P by the step taken. It reports false when W adds nothing to the span.
func (s *Solver) rotate(b *Block, held [][]float64) (bool, error) {
	it, small := &s.lobpcg, &s.small
	size, old, added := len(b.X), len(it.basis), len(it.active)
	total := old + added
	search, searchAW := it.search[:added], it.searchAW[:added]

	it.left = append(append(it.left[:0], search...), searchAW...)
	it.right = append(append(append(it.right[:0], it.basis...), search...), held...)
	products := small.matrix(2*added, len(it.right))
	vec.Gram(products.data, it.left, it.right)

	full, coupling := small.matrix(total, total), small.matrix(total, len(held))
	copy(coupling.data, it.coupling.data)
	for i := range old {
		copy(full.row(i), it.reduced.row(i))
	}
	for i := range added {
		row := products.row(added + i)
		for j, entry := range row[:total] {
			full.set(old+i, j, entry)
			full.set(j, old+i, entry)
		}
		copy(coupling.row(old+i), row[total:])
	}

	frame, ok := s.orthonormalFrame(products.top(added), old)
	if !ok {
		return false, ErrNotFinite
	}
	if frame.rows == old {
		return false, nil
	}
	reduced := small.congruent(frame, full)
	values, ritz, ok := small.diagonalize(reduced)
	if !ok {
		return false, ErrNotFinite
	}
	next := s.withSteps(ritz.top(size))
	coef := small.times(next, frame)

	it.left = append(append(it.left[:0], it.image...), searchAW...)
	s.resizeBasis(next.rows)
	vec.Combine(it.basis, it.right[:total], coef.data)
	vec.Combine(it.image, it.left, coef.data)
	copy(b.Values, values)
	it.keep(small.congruent(next, reduced), small.times(coef, coupling))
	return true, nil
}

// orthonormalFrame returns rows of coefficients that make an orthonormal basis of [X, P, W].
// Row i of overlaps holds the products of W[i] with X, P and W; the first old vectors are
// orthonormal already.
func (s *Solver) orthonormalFrame(overlaps matrix, old int) (matrix, bool) {
	added := overlaps.rows
	inverseNorm := s.small.matrix(1, added).data
	for i := range added {
		if square := overlaps.at(i, old+i); square != 0 {
			inverseNorm[i] = 1 / sqrt(square)
		}
	}
	remainder := s.small.matrix(added, added)
	for i := range added {
		for j := range added {
			entry := overlaps.at(i, old+j) - dot(overlaps.row(i)[:old], overlaps.row(j)[:old])
			remainder.set(i, j, entry*inverseNorm[i]*inverseNorm[j])
		}
	}
	weights, directions, ok := s.small.diagonalize(remainder)
	frame, rows := s.small.matrix(old+added, old+added), old
	for i := range old {
		frame.set(i, i, 1)
	}
	for k, weight := range weights {
		if weight < independent {
			continue
		}
		row := frame.row(rows)
		for i, share := range directions.row(k) {
			share *= inverseNorm[i] / sqrt(weight)
			row[old+i] = share
			for j, overlap := range overlaps.row(i)[:old] {
				row[j] -= share * overlap
			}
		}
		rows++
	}
	return frame.top(rows), ok
}

// withSteps appends to the Ritz vectors an orthonormal basis of the steps that the active ones took.
func (s *Solver) withSteps(ritz matrix) matrix {
	size := ritz.rows
	next, rows := s.small.matrix(size+len(s.lobpcg.active), ritz.cols), size
	copy(next.data, ritz.data)
	for _, i := range s.lobpcg.active {
		copy(next.row(rows), ritz.row(i))
		clear(next.row(rows)[:size])
		if next.orthonormalizeRow(rows) {
			rows++
		}
	}
	return next.top(rows)
}

// resizeBasis gives basis and image that many vectors, without touching the contents of any.
func (s *Solver) resizeBasis(rows int) {
	it := &s.lobpcg
	for len(it.basis) < rows {
		if last := len(it.spare) - 2; last >= 0 {
			it.basis, it.image = append(it.basis, it.spare[last]), append(it.image, it.spare[last+1])
			it.spare = it.spare[:last]
			continue
		}
		it.basis, it.image = append(it.basis, s.pool.Get()), append(it.image, s.pool.Get())
	}
	it.spare = append(append(it.spare, it.basis[rows:]...), it.image[rows:]...)
	it.basis, it.image = it.basis[:rows], it.image[:rows]
}
