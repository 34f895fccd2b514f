package fft

import (
	"fmt"

	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/simd"
)

// Kind names the orthonormal basis along one axis of n points j = 0..n-1.
type Kind = batch.Kind

const (
	// Fourier has 1 in slot 0, cos(2πmj/n) in slot 2m-1, sin(2πmj/n) in slot 2m
	// and, for even n, (-1)^j in slot n-1.
	Fourier = batch.Fourier
	// Cosine (DCT-II) has cos(πm(j+½)/n) in slot m.
	Cosine = batch.Cosine
	// Sine (DST-II) has sin(π(m+1)(j+½)/n) in slot m.
	Sine = batch.Sine
)

// Plan transforms arrays of one shape. It is for one goroutine at a time, shares large arrays among
// the threads of par, and allocates nothing in its calls.
type Plan struct {
	shape
	workers []*worker
	job     job
}

// NewPlan returns the plan for 1 to 3 axes of any sizes n. It is cheap, since tables are shared.
func NewPlan(n []int, kinds []Kind, scale float64) *Plan {
	return newPlan(kernel.Widest(), n, kinds, scale)
}

func newPlan(set *kernel.Set, n []int, kinds []Kind, scale float64) *Plan {
	p := &Plan{shape: newShape(set, n, kinds, scale)}
	p.job.plan = p
	p.makeWorkers()
	return p
}

// Forward sets dst = scale * Q src, with Q orthogonal. dst may be src; otherwise src is kept.
func (p *Plan) Forward(dst, src []float64) {
	p.check(dst, src)
	for s := range p.workers[0].stages {
		p.sweep(s, operands{op: forward, dst: dst, src: src})
		src = dst
	}
}

// Inverse undoes Forward. dst may be src; otherwise src is kept.
func (p *Plan) Inverse(dst, src []float64) {
	p.check(dst, src)
	for s := range p.workers[0].stages {
		p.sweep(s, operands{op: inverse, dst: dst, src: src})
		src = dst
	}
}

// Multiply sets dst = diagonal∘src + Forward(weight∘Inverse(src)). diagonal may be nil; dst must not be src.
func (p *Plan) Multiply(dst, src, weight, diagonal []float64) {
	p.check(dst, src, weight)
	if diagonal != nil {
		p.check(diagonal)
	}
	outermost := len(p.workers[0].stages) - 1
	if outermost == 0 {
		p.sweep(0, operands{op: multiply, dst: dst, src: src, weight: weight})
		if diagonal != nil {
			simd.MulAdd(dst, diagonal, src, dst)
		}
		return
	}
	from := src
	for s := range outermost {
		p.sweep(s, operands{op: inverse, dst: dst, src: from})
		from = dst
	}
	p.sweep(outermost, operands{op: multiply, dst: dst, src: dst, weight: weight})
	for s := outermost - 1; s > 0; s-- {
		p.sweep(s, operands{op: forward, dst: dst, src: dst})
	}
	p.sweep(0, operands{op: forward, dst: dst, src: dst, diagonal: diagonal, original: src})
}

func (p *Plan) check(arrays ...[]float64) {
	for _, a := range arrays {
		if len(a) != p.points {
			panic(fmt.Sprintf("fft: an array of %d values for a plan of %d points", len(a), p.points))
		}
	}
}
