package fft

import (
	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/simd"
)

type operation int

const (
	forward operation = iota
	inverse
	multiply // inverse, a product with the weight, then forward
)

// operands is the work of one stage.
type operands struct {
	op               operation
	dst, src, weight []float64
	// Going forward, the innermost stage adds diagonal∘original, if diagonal is not nil.
	diagonal, original []float64
}

// announce lists count stretches of each array that the operation starts from or first writes.
func (o *operands) announce(ahead *kernel.Queue, first, length, count, stride int) {
	ahead.Add(o.src[first:], length, count, stride)
	if &o.dst[0] != &o.src[0] {
		ahead.Add(o.dst[first:], length, count, stride)
	}
	if o.weight != nil {
		ahead.Add(o.weight[first:], length, count, stride)
	}
}

// stage is one sweep over an array, in independent parts. It owns scratch, so each thread has its own.
type stage interface {
	parts() int
	// run does one part of the array that starts at base.
	run(part, base int, o *operands)
}

// announcer is a stage that gains from prefetching.
type announcer interface {
	// announce lists the memory to fetch while a part runs: what it needs late, then what the next needs.
	announce(ahead *kernel.Queue, part int, o *operands)
}

// panels transforms one axis in batches: all of a contiguous one, or a strided one block by block.
type panels struct {
	*batch.Batch
	blocks, perBlock int
}

func (s *panels) parts() int { return s.blocks * s.perBlock }

func (s *panels) run(part, base int, o *operands) {
	if s.blocks > 1 {
		part, base = part%s.perBlock, base+part/s.perBlock*s.N*s.Lines
	}
	dst, src := o.dst[base:], o.src[base:]
	switch {
	case o.op == inverse:
		s.Inverse(part, dst, src)
	case o.op == multiply:
		s.Multiply(part, dst, src, o.weight[base:])
	case o.diagonal != nil:
		s.ForwardAdd(part, dst, src, o.diagonal[base:], o.original[base:])
	default:
		s.Forward(part, dst, src)
	}
}

// announce is for the outermost axis only.
func (s *panels) announce(ahead *kernel.Queue, part int, o *operands) {
	if part+1 < s.perBlock {
		first, end := s.Panel(part + 1)
		o.announce(ahead, first, end-first, s.N, s.In.Point)
	}
}

// slabs transforms the two inner axes of three, one slab at a time while it is in cache.
type slabs struct {
	rows, columns stage
	count, size   int
	first, second operands
}

func (s *slabs) parts() int { return s.count }

func (s *slabs) run(part, _ int, o *operands) {
	first, second := s.rows, s.columns
	if o.diagonal != nil {
		first, second = second, first
	}
	s.first = operands{op: o.op, dst: o.dst, src: o.src}
	s.second = operands{op: o.op, dst: o.dst, src: o.dst, diagonal: o.diagonal, original: o.original}
	for i := range first.parts() {
		first.run(i, part*s.size, &s.first)
	}
	for i := range second.parts() {
		second.run(i, part*s.size, &s.second)
	}
}

func (s *slabs) announce(ahead *kernel.Queue, part int, o *operands) {
	if o.diagonal != nil {
		ahead.Add(o.diagonal[part*s.size:], s.size, 1, 0)
		ahead.Add(o.original[part*s.size:], s.size, 1, 0)
	}
	if part+1 < s.count {
		o.announce(ahead, (part+1)*s.size, s.size, 1, 0)
	}
}

// singles transforms one axis line by line, for lines that are too few or too long for batches.
type singles struct {
	line
	n, stride, blocks int
	values, weights   []float64 // copies of a strided line
}

func newSingles(l line, n, stride, blocks int) *singles {
	s := &singles{line: l, n: n, stride: stride, blocks: blocks}
	if stride > 1 {
		s.values, s.weights = make([]float64, n), make([]float64, n)
	}
	return s
}

func (s *singles) parts() int { return s.blocks * s.stride }

func (s *singles) run(part, base int, o *operands) {
	base += part/s.stride*s.n*s.stride + part%s.stride
	dst, src := o.dst[base:][:s.n], s.gather(s.values, o.src[base:])
	if s.stride > 1 {
		dst = s.values
	}
	switch o.op {
	case forward:
		s.forward(dst, src)
	case inverse:
		s.inverse(dst, src)
	case multiply:
		s.inverse(dst, src)
		simd.Mul(dst, dst, s.gather(s.weights, o.weight[base:]))
		s.forward(dst, dst)
	}
	for j, v := range s.values {
		o.dst[base+j*s.stride] = v
	}
	if o.diagonal != nil { // the line is contiguous
		simd.MulAdd(dst, o.diagonal[base:][:s.n], o.original[base:][:s.n], dst)
	}
}

// gather returns the line that starts at data[0], copied to buffer if it is strided.
func (s *singles) gather(buffer, data []float64) []float64 {
	if s.stride == 1 {
		return data[:s.n]
	}
	for j := range buffer {
		buffer[j] = data[j*s.stride]
	}
	return buffer
}
