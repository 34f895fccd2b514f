package eigen

import (
	"math"
	"slices"

	"saddlelab/core/internal/vec"
)

const (
	// A pair is accurate when its residual is below the larger of these parts of its
	// eigenvalue and of the operator's scale.
	relativeResidual, residualFloor = 4e-6, 2e-8
	// clearOfZero is the part of the scale above which an accurate pair cannot be a mixture
	// that hides a negative eigenvalue, unless the random start nearly missed that mode.
	clearOfZero = 1e-4
	// Below the part surelyLowest of the scale, where soft modes crowd, a second start confirms the first.
	// It always does up to the dimension cheapBelow.
	surelyLowest, cheapBelow = 1e-2, 2048
	// roundIterations is how long a block is refined before it is taken to be too small for a cluster.
	roundIterations = 120
	maxBlock        = 16
	maxFailedRounds = 8
)

// Request describes a census.
type Request struct {
	// Held are orthonormal vectors to leave out.
	Held [][]float64
	// Guesses are approximate low eigenvectors from the pool. The census keeps them.
	Guesses [][]float64
	// Zero is the size up to which an eigenvalue is neutral.
	Zero float64
	// Count is the least number of eigenvalues wanted, the neutral ones aside.
	Count int
	// MaxNegative and MaxVectors cut the census short once it has more negative pairs, or more pairs.
	MaxNegative, MaxVectors int
}

// Spectrum holds eigenpairs, ascending.
type Spectrum struct {
	Values  []float64
	Vectors [][]float64
	// Complete means that no eigenvalue below the last is missing, and that the last is
	// positive or the greatest of all.
	Complete bool
}

// census is the state of one count.
type census struct {
	*Solver
	Request
	// locked is Held followed by the accurate pairs found so far.
	locked [][]float64
	// products[i][j] is found vector j times the operator times found vector i, for j ≤ i.
	products [][]float64
	// frontier is the value below which every eigenvalue has been found.
	frontier  float64
	confirmed bool
}

// Census finds every eigenpair up to the first positive one, with its multiplicity.
//
// Guesses save time but prove nothing, since they may share a symmetry that hides other
// modes. The proof is a block that starts at random in the complement of all that was found:
// it converges to the lowest eigenvalues left, so a clearly positive one ends the count.
func (s *Solver) Census(request Request) (Spectrum, error) {
	c := &census{Solver: s, Request: request, locked: slices.Clone(request.Held), frontier: math.Inf(-1)}
	if c.room() <= denseBelow || len(c.Guesses) > c.room() {
		s.pool.Put(c.Guesses...)
		return c.byMatrix()
	}
	if len(c.Guesses) > 0 {
		block := &Block{X: slices.Clone(c.Guesses)}
		if err := s.Refine(block, c.locked, Goal{Tolerance: accurate, Iterations: roundIterations}); err != nil {
			return Spectrum{}, err
		}
		s.pool.Put(c.lock(block)...)
	}
	var carried [][]float64
	for failures := 0; !c.enough() && c.room() > 0; {
		negative, found := c.below(-c.Zero), len(c.products)
		crowded := failures > 2 || max(found, c.Count) > s.op.Free()/8+denseBelow
		if crowded && negative <= c.MaxNegative && s.op.Free() <= denseLimit {
			return c.byMatrix()
		}
		if negative > c.MaxNegative || found > c.MaxVectors || failures > maxFailedRounds {
			return c.collect(false)
		}
		size := max(found-len(c.Guesses), c.Count-found, 1+2*failures)
		block := &Block{X: carried}
		for len(block.X) < min(size, maxBlock, 1+c.MaxVectors/4, c.room()) {
			block.X = append(block.X, s.op.Random())
		}
		// Carried vectors that have not converged still stand for their random starts; after a
		// success they would have lost the copies of a repeated eigenvalue, and are dropped.
		if err := s.Refine(block, c.locked, Goal{accurate, c.wanted, roundIterations}); err != nil {
			return Spectrum{}, err
		}
		if last := block.Accurate - 1; last >= 0 && block.Values[last] >= clearOfZero*block.Scales[last] {
			c.confirmed = c.frontier > 0 || block.Values[last] >= surelyLowest*block.Scales[last] && c.op.Free() > cheapBelow
			c.frontier = block.Values[last]
		}
		if carried = c.lock(block); block.Accurate == 0 {
			failures++
		} else {
			s.pool.Put(carried...)
			carried = nil
		}
	}
	return c.collect(true)
}

func accurate(value, scale float64) float64 {
	return max(relativeResidual*math.Abs(value), residualFloor*scale)
}

// room is the dimension that is left to search.
func (c *census) room() int {
	return c.op.Free() - len(c.locked)
}

// below counts the found eigenvalues that are at most limit.
func (c *census) below(limit float64) int {
	count := 0
	for i, row := range c.products {
		if row[i] <= limit {
			count++
		}
	}
	return count
}

// counted returns how many found eigenvalues up to limit are not neutral.
func (c *census) counted(limit float64) int {
	return c.below(limit) - c.below(c.Zero) + c.below(-c.Zero)
}

func (c *census) enough() bool {
	return c.confirmed && c.frontier > c.Zero && c.counted(c.frontier) >= c.Count
}

// wanted stops a block at the pair that ends the count. The top quarter is never waited for:
// it only guards the others against a cluster that the block cuts in two.
func (c *census) wanted(b *Block) int {
	limit := len(b.X) - len(b.X)/4
	for i, value := range b.Values[:limit] {
		if value >= clearOfZero*b.Scales[i] && c.counted(value)+i+1 >= c.Count {
			return i + 1
		}
	}
	return limit
}

// lock keeps the block's accurate pairs and returns its other vectors.
func (c *census) lock(b *Block) [][]float64 {
	for i, x := range b.X[:b.Accurate] {
		c.locked = append(c.locked, x)
		found := c.locked[len(c.Held):]
		row := make([]float64, len(found))
		vec.Gram(row, b.AX[i:i+1], found)
		c.products = append(c.products, row)
		if math.Abs(row[len(row)-1]-c.frontier) <= relativeResidual*math.Abs(c.frontier) && c.frontier > 0 {
			c.frontier = max(c.frontier, row[len(row)-1])
		}
	}
	c.pool.Put(b.AX...)
	return b.X[b.Accurate:]
}

// collect diagonalizes the operator on all that was found, which separates close eigenvalues
// that were locked as mixtures.
func (c *census) collect(complete bool) (Spectrum, error) {
	found := c.locked[len(c.Held):]
	c.small.reset()
	reduced := c.small.matrix(len(found), len(found))
	for i, row := range c.products {
		for j, entry := range row {
			reduced.set(j, i, entry)
		}
	}
	values, vectors, ok := c.small.diagonalize(reduced)
	if !ok {
		return Spectrum{}, ErrNotFinite
	}
	if len(found) > 1 {
		vec.Combine(found, found, vectors.data)
	}
	count := len(found)
	if complete && c.room() > 0 {
		count = c.below(c.frontier)
	}
	c.pool.Put(found[count:]...)
	return Spectrum{slices.Clone(values[:count]), found[:count], complete}, nil
}

// byMatrix does the whole census with the dense solver.
func (c *census) byMatrix() (Spectrum, error) {
	c.pool.Put(c.locked[len(c.Held):]...)
	values, vectors, err := c.dense(c.Held)
	spectrum, counted := Spectrum{Complete: err == nil}, 0
	for i, value := range values {
		spectrum.Values = append(spectrum.Values, value)
		spectrum.Vectors = append(spectrum.Vectors, c.pool.Copy(vectors.row(i)))
		if math.Abs(value) > c.Zero {
			counted++
		}
		if value > c.Zero && counted >= c.Count {
			break
		}
	}
	return spectrum, err
}
