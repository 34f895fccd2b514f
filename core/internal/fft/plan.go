package fft

import (
	"fmt"

	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/par"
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

const (
	minThreadedPoints = 1 << 16
	pointsPerTask     = 1 << 13
	// eagerWorkers is the number of threads whose tiles are made with the plan, not on first use.
	eagerWorkers = 4
)

// Plan transforms arrays of one shape. It is for one goroutine at a time, shares large arrays among
// the threads of par, and allocates nothing in its calls.
type Plan struct {
	shape
	workers [][]stage // for each thread, the stages from the innermost axis outwards
	job     job
}

// NewPlan returns the plan for 1 to 3 axes of any sizes n. It is cheap, since tables are shared.
func NewPlan(n []int, kinds []Kind, scale float64) *Plan {
	return newPlan(kernel.Widest(), n, kinds, scale)
}

func newPlan(set *kernel.Set, n []int, kinds []Kind, scale float64) *Plan {
	p := &Plan{shape: newShape(set, n, kinds, scale)}
	p.job.plan = p
	p.workers = make([][]stage, p.threads())
	for w := range min(len(p.workers), eagerWorkers) {
		p.workers[w] = p.stages()
	}
	return p
}

// Forward sets dst = scale * Q src, with Q orthogonal. dst may be src; otherwise src is kept.
func (p *Plan) Forward(dst, src []float64) {
	p.check(dst, src)
	for s := range p.workers[0] {
		p.sweep(s, operands{op: forward, dst: dst, src: src})
		src = dst
	}
}

// Inverse undoes Forward. dst may be src; otherwise src is kept.
func (p *Plan) Inverse(dst, src []float64) {
	p.check(dst, src)
	for s := range p.workers[0] {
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
	outermost, from := len(p.workers[0])-1, src
	for s := range outermost {
		p.sweep(s, operands{op: inverse, dst: dst, src: from})
		from = dst
	}
	for s := outermost; s >= 0; s-- {
		o := operands{op: forward, dst: dst, src: dst}
		if s == outermost {
			o = operands{op: multiply, dst: dst, src: from, weight: weight}
		}
		if s == 0 {
			o.diagonal, o.original = diagonal, src
		}
		p.sweep(s, o)
	}
}

func (p *Plan) check(arrays ...[]float64) {
	for _, a := range arrays {
		if len(a) != p.points {
			panic(fmt.Sprintf("fft: an array of %d values for a plan of %d points", len(a), p.points))
		}
	}
}

func (p *Plan) threads() int {
	if p.points < minThreadedPoints || len(p.axes) == 1 {
		return 1
	}
	return par.Threads()
}

// sweep runs every part of one stage.
func (p *Plan) sweep(s int, o operands) {
	parts, threads := p.workers[0][s].parts(), p.threads()
	p.job.operands, p.job.stage, p.job.parts, p.job.tasks = o, s, parts, 1
	if threads == 1 {
		p.job.Run(0, 0)
		return
	}
	for len(p.workers) < threads {
		p.workers = append(p.workers, nil)
	}
	p.job.tasks = min(parts, p.points/pointsPerTask, 8*threads)
	par.Do(p.job.tasks, &p.job)
}

// job deals the parts of a stage to tasks. The parts are fixed, so the result does not depend on the deal.
type job struct {
	operands
	plan                *Plan
	stage, parts, tasks int
}

func (j *job) Run(worker, task int) {
	if j.plan.workers[worker] == nil {
		j.plan.workers[worker] = j.plan.stages()
	}
	s := j.plan.workers[worker][j.stage]
	for part, end := task*j.parts/j.tasks, (task+1)*j.parts/j.tasks; part < end; part++ {
		s.run(part, 0, &j.operands)
	}
}
