// Package scratch recycles the vectors of one computation.
package scratch

import (
	"math/rand/v2"

	"saddlelab/core/internal/vec"
)

// Pool hands out vectors of one length. It is for one goroutine.
type Pool struct {
	dim   int
	spare [][]float64
}

// NewPool returns a pool of vectors of length dim.
func NewPool(dim int) *Pool {
	return &Pool{dim: dim}
}

// Get returns a vector with arbitrary contents. A vector that is never put back belongs to the caller.
func (p *Pool) Get() []float64 {
	last := len(p.spare) - 1
	if last < 0 {
		return vec.New(p.dim)
	}
	v := p.spare[last]
	p.spare = p.spare[:last]
	return v
}

// Copy returns a copy of v.
func (p *Pool) Copy(v []float64) []float64 {
	c := p.Get()
	vec.Copy(c, v)
	return c
}

// Put gives vectors back.
func (p *Pool) Put(vectors ...[]float64) {
	p.spare = append(p.spare, vectors...)
}

// Noise returns white noise in [-1, 1) that depends on the draw's number alone.
func (p *Pool) Noise(draw uint64) []float64 {
	v := p.Get()
	source := rand.NewPCG(draw, 0x9e3779b97f4a7c15)
	for i := 0; i < len(v); i += 2 {
		bits := source.Uint64()
		v[i] = float64(int32(bits)) / (1 << 31)
		if i+1 < len(v) {
			v[i+1] = float64(int32(bits>>32)) / (1 << 31)
		}
	}
	return v
}
