package eigen

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

func sqrt(x float64) float64 { return math.Sqrt(max(x, 0)) }

// matrix is a small row-major matrix.
type matrix struct {
	rows, cols int
	data       []float64
}

func (m matrix) row(i int) []float64     { return m.data[i*m.cols : (i+1)*m.cols] }
func (m matrix) at(i, j int) float64     { return m.data[i*m.cols+j] }
func (m matrix) set(i, j int, v float64) { m.data[i*m.cols+j] = v }

// top returns the first rows of m.
func (m matrix) top(rows int) matrix { return matrix{rows, m.cols, m.data[:rows*m.cols]} }

// arena supplies the small matrices of one iteration without allocating.
type arena struct {
	data []float64
	used int
}

func (a *arena) reset() { a.used = 0 }

// matrix returns a zero matrix that is valid until reset.
func (a *arena) matrix(rows, cols int) matrix {
	size := rows * cols
	if a.used+size > len(a.data) {
		a.data, a.used = make([]float64, max(2*len(a.data), 2*size, 256)), 0
	}
	data := a.data[a.used : a.used+size : a.used+size]
	a.used += size
	clear(data)
	return matrix{rows, cols, data}
}

// times returns x y.
func (a *arena) times(x, y matrix) matrix {
	out := a.matrix(x.rows, y.cols)
	for i := range x.rows {
		row := out.row(i)
		for k, weight := range x.row(i) {
			for j, entry := range y.row(k) {
				row[j] += weight * entry
			}
		}
	}
	return out
}

// congruent returns z m zᵀ for a symmetric m.
func (a *arena) congruent(z, m matrix) matrix {
	half, out := a.times(z, m), a.matrix(z.rows, z.rows)
	for i := range z.rows {
		for j := range i + 1 {
			entry := dot(half.row(i), z.row(j))
			out.set(i, j, entry)
			out.set(j, i, entry)
		}
	}
	return out
}

// diagonalize returns the ascending eigenvalues of a symmetric matrix and its eigenvectors as
// rows. It reads the upper triangle, and fails on entries that are not finite.
func (a *arena) diagonalize(m matrix) (values []float64, vectors matrix, ok bool) {
	n := m.rows
	values, vectors = a.matrix(1, n).data, a.matrix(n, n)
	for _, entry := range m.data {
		if entry-entry != 0 {
			return values, vectors, false
		}
	}
	if n == 0 {
		return values, vectors, true
	}
	copy(vectors.data, m.data)
	work := a.matrix(1, n*min(n+3, 66)).data
	ok = gonum.Implementation{}.Dsyev(lapack.EVCompute, blas.Upper, n, vectors.data, n, values, work, len(work))
	for i := range n {
		for j := range i {
			upper, lower := vectors.at(j, i), vectors.at(i, j)
			vectors.set(i, j, upper)
			vectors.set(j, i, lower)
		}
	}
	return values, vectors, ok
}

func dot(x, y []float64) float64 {
	sum := 0.0
	for i, xi := range x {
		sum += xi * y[i]
	}
	return sum
}

// orthonormalizeRow makes row i a unit vector orthogonal to the rows above it, and reports
// whether enough of it was left for that.
func (m matrix) orthonormalizeRow(i int) bool {
	row := m.row(i)
	for pass := range 3 {
		if pass > 0 {
			for j := range i {
				along := dot(row, m.row(j))
				for k, entry := range m.row(j) {
					row[k] -= along * entry
				}
			}
		}
		norm := sqrt(dot(row, row))
		if norm == 0 || pass > 0 && norm < 1e-8 {
			return false
		}
		for k := range row {
			row[k] /= norm
		}
	}
	return true
}
