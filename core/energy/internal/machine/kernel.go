package machine

import (
	"saddlelab/core/internal/par"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
)

// taskPoints is the share of the grid that one thread takes at a time. It is fixed, so that
// sums do not depend on the number of threads.
const taskPoints = 32 * pointwise.BlockSize

// kernel is the job of running pointwise steps over the grid, a block at a time.
type kernel struct {
	machine *Machine
	program *Program
	steps   []step
	// registers holds the registers of each thread.
	registers [][]float64
	// totals holds the program's tallies, and shares each task's part of them.
	totals, shares []tally
	tasks          int
}

func (k *kernel) start(p *Program) {
	k.program, k.tasks = p, (k.machine.size+taskPoints-1)/taskPoints
	if len(k.totals) < p.tallies {
		k.totals, k.shares = make([]tally, p.tallies), make([]tally, p.tallies*k.tasks)
	}
	clear(k.totals)
	threads := 1
	if k.tasks > 1 {
		threads = par.Threads()
	}
	for len(k.registers) < threads {
		k.registers = append(k.registers, nil)
	}
	for i, file := range k.registers {
		if len(file) < p.registers*p.block {
			k.registers[i] = vec.New(p.registers * p.block)
		}
	}
}

func (k *kernel) run(steps []step) {
	k.steps = steps
	count := k.program.tallies
	clear(k.shares[:count*k.tasks])
	par.Do(k.tasks, k)
	for task := range k.tasks {
		for i := range count {
			k.totals[i].merge(&k.shares[task*count+i])
		}
	}
}

// Run takes one task's points through every step.
func (k *kernel) Run(worker, task int) {
	p := k.program
	b := block{arrays: &k.machine.arrays, registers: k.registers[worker], stride: p.block}
	shares := k.shares[task*p.tallies:][:p.tallies]
	end := min(k.machine.size, (task+1)*taskPoints)
	for b.start = task * taskPoints; b.start < end; b.start += p.block {
		b.n = min(p.block, end-b.start)
		for i := range k.steps {
			k.execute(&k.steps[i], &b, shares)
		}
	}
}

// block is the n points from start on.
type block struct {
	arrays           *[spaces][][]float64
	registers        []float64
	stride, start, n int
}

func (b *block) at(o operand) []float64 {
	switch o.space {
	case absent:
		return nil
	case register:
		return b.registers[int(o.index)*b.stride:][:b.n]
	default:
		return b.arrays[o.space][o.index][b.start:][:b.n]
	}
}

func (k *kernel) scratch(b *block) []float64 {
	return b.at(operand{register, int32(k.program.registers - 1)})
}

func (k *kernel) execute(s *step, b *block, shares []tally) {
	dst, x, y := b.at(s.dst), b.at(s.args[0]), b.at(s.args[1])
	switch s.action {
	case fill:
		pointwise.Fill(dst, s.a)
	case affine:
		simd.Affine(dst, x, s.a, s.b)
	case combine:
		simd.Axpby(dst, s.a, x, s.b, y)
	case mulAffine:
		simd.MulAffine(dst, x, y, s.a, s.b)
	case mulAdd:
		simd.MulAdd(dst, x, y, b.at(s.args[2]))
	case power:
		pointwise.Power(dst, x, s.a, k.scratch(b))
	case call:
		pointwise.Block(s.op, dst, x, y, b.at(s.args[2]))
	case broadcast:
		pointwise.Fill(dst, k.totals[s.index].sum()/float64(k.machine.size))
	case sum:
		shares[s.index].add(s.a * simd.Sum(x))
	case dot:
		shares[s.index].add(s.a * simd.Dot(x, y))
	case observe:
		shares[s.index].Statistics.merge(describe(x, k.scratch(b)))
	default:
	}
}
