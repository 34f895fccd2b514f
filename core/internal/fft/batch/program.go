package batch

import (
	"slices"

	"saddlelab/core/internal/fft/kernel"
)

// place is where an instruction finds its rows.
type place uint8

const (
	tile place = iota
	source
	destination
)

// instruction is one call of a kernel.
type instruction struct {
	kernel.Step
	run      kernel.Func
	from, to place
	gains    int // if not 0, each butterfly has this many gains, which can carry a scale, and one more coefficient
}

// programs is a network bound to a layout. It never changes, and is shared among batches.
type programs struct {
	forward, inverse, multiply []instruction
	tileRows                   int
}

// geometry is all that programs depend on.
type geometry struct {
	set                       *kernel.Set
	n                         int
	kind                      Kind
	inStride, outStride       int // from point to point; for a transposed side, from line to line
	transposeIn, transposeOut bool
	overlapping               bool // whether the last group shares lines with the one before, and may work in place
}

// The first rows of a tile stand for void.
const zeroRow, junkRow, reservedRows = 0, 1, 2

// side is the rows that a step reads or writes, as offsets into the tile or into the caller's array.
type side struct {
	rows    []int
	outside bool
}

// boundStep is a step whose rows have addresses.
type boundStep struct {
	*step
	in, out side
	first   bool
}

func compile(g geometry) *programs {
	steps, tileRows := bind(g)
	list := func(times int) []instruction { return make([]instruction, 0, times*len(steps)) }
	p := &programs{list(1), list(1), list(2), tileRows}
	for _, s := range slices.Backward(steps) {
		p.inverse = append(p.inverse, s.instruction(g.set, s.Backward, s.out, nil, s.in))
		if !s.first && !g.transposeIn {
			p.multiply = append(p.multiply, p.inverse[len(p.inverse)-1])
		}
	}
	for _, s := range steps {
		forward := s.instruction(g.set, s.Forward, s.in, nil, s.out)
		p.forward = append(p.forward, forward)
		switch {
		case g.transposeIn:
		case s.first:
			p.multiply = append(p.multiply, s.instruction(g.set, s.Weighted, s.out, s.in.rows, s.out))
		default:
			p.multiply = append(p.multiply, forward)
		}
	}
	return p
}

// bind gives addresses to the rows of a network. The first and last passes work on the caller's arrays,
// unless those need transposing.
func bind(g geometry) (steps []boundStep, tileRows int) {
	net := newNetwork(g.set, g.n, g.kind)
	if len(net.passes) == 1 && g.overlapping && !g.transposeIn && !g.transposeOut {
		net.copyRows(net.slots, nil) // or a shared line would be transformed twice
	}
	lanes := g.set.Lanes
	tileRows = reservedRows
	address := make([]int, net.rows)
	inTile := func(rows []int) side {
		return side{rows: mapRows(rows, func(row int) int {
			if row == void {
				return void
			}
			if address[row] == 0 {
				address[row] = tileRows * lanes
				if tileRows++; tileRows%64 == 0 {
					tileRows++ // so that strides of a power of two do not fall in one cache set
				}
			}
			return address[row]
		})}
	}
	points, slotOf := make([]int, g.n), make([]int, net.rows)
	for k, row := range net.slots {
		points[k], slotOf[row] = k, k
	}

	transposition := &step{Butterfly: kernel.Butterfly{Forward: g.set.Transpose, Backward: g.set.Transpose}, width: lanes}
	if g.transposeIn {
		lines, rows := squares(points, lanes, g.inStride)
		steps = append(steps, boundStep{step: transposition, in: lines, out: inTile(rows)})
	}
	for i, p := range net.passes {
		for _, s := range p {
			b := boundStep{step: s, first: i == 0}
			if i == 0 && !g.transposeIn {
				b.in = side{mapRows(s.in, func(row int) int { return row * g.inStride }), true}
			} else {
				b.in = inTile(s.in)
			}
			if i == len(net.passes)-1 && !g.transposeOut {
				b.out = side{mapRows(s.out, func(row int) int { return slotOf[row] * g.outStride }), true}
			} else {
				b.out = inTile(s.out)
			}
			steps = append(steps, b)
		}
	}
	if g.transposeOut {
		lines, rows := squares(net.slots, lanes, g.outStride)
		steps = append(steps, boundStep{step: transposition, in: inTile(rows), out: lines})
	}
	return steps, tileRows
}

// squares cuts contiguous lines into square blocks, and pairs those with the rows that hold the same points.
func squares(rowOf []int, lanes, stride int) (lines side, rows []int) {
	lines, rows = side{make([]int, 0, len(rowOf)+lanes), true}, make([]int, 0, len(rowOf)+lanes)
	for _, first := range tiling(len(rowOf), lanes) {
		for i := range lanes {
			lines.rows, rows = append(lines.rows, first+i*stride), append(rows, rowOf[first+i])
		}
	}
	return lines, rows
}

func mapRows(rows []int, f func(int) int) []int {
	mapped := make([]int, len(rows))
	for i, row := range rows {
		mapped[i] = f(row)
	}
	return mapped
}

func (s boundStep) instruction(set *kernel.Set, run kernel.Func, in side, weights []int, out side) instruction {
	c := instruction{run: run, Step: kernel.Step{Coef: s.coef, Index: make([]uint32, 0, len(in.rows)+len(weights)+len(out.rows))}}
	if in.outside {
		c.from = source
	}
	if out.outside {
		c.to = destination
	}
	if s.first {
		c.gains = s.width
	}
	list := func(rows []int, voidRow int) {
		for _, offset := range rows {
			if offset == void {
				offset = voidRow * set.Lanes
			}
			c.Index = append(c.Index, uint32(offset))
		}
	}
	if s.matrix != nil {
		c.run, c.Coef, c.Terms = set.Dense, s.matrix, len(in.rows)
		c.Index = slices.Grow(c.Index, (c.Terms/kernel.DenseRows+1)*(c.Terms+kernel.DenseRows))
		for _, first := range tiling(len(out.rows), kernel.DenseRows) {
			list(in.rows, zeroRow)
			list(out.rows[first:][:kernel.DenseRows], junkRow)
			c.Count++
		}
		return c
	}
	for first := 0; first < len(in.rows); first += s.width {
		list(in.rows[first:][:s.width], zeroRow)
		if weights != nil {
			list(weights[first:][:s.width], zeroRow)
		}
		list(out.rows[first:][:s.width], junkRow)
		c.Count++
	}
	return c
}

// scaled returns a program whose result is multiplied by scale.
func scaled(program []instruction, scale float64) []instruction {
	if scale == 1 {
		return program
	}
	program = slices.Clone(program)
	for i := range program {
		c := &program[i]
		if c.gains == 0 {
			continue
		}
		c.Coef = slices.Clone(c.Coef)
		for first := 0; first < len(c.Coef); first += c.gains + 1 {
			for j := range c.gains {
				c.Coef[first+j] *= scale
			}
		}
	}
	return program
}
