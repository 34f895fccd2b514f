package lattice

import (
	"saddlelab/core/internal/par"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/simd"
)

// Operator is a monomial prepared for the coefficients of one basis. It holds only
// one-dimensional tables, and is immutable.
type Operator struct {
	From, To Basis
	monomial Monomial
	// factor holds each axis's share of the symbol by output slot.
	factor [MaxAxes][]float64
	// lastK2 holds k² along the last axis by output slot, if the monomial needs it.
	lastK2 []float64
}

// Prepare returns the operator that applies m to coefficients in a basis.
func (l *Lattice) Prepare(m Monomial, from Basis) *Operator {
	op := &Operator{From: from, To: l.Image(m, from), monomial: m}
	for a, axis := range l.Axes {
		op.factor[a] = make([]float64, axis.N)
		for slot := range axis.N {
			op.factor[a][slot] = l.axisFactor(m, a, slot, op.To.Sine(a))
		}
	}
	if last := len(l.Axes) - 1; m.K2 > 0 {
		op.lastK2 = make([]float64, l.Axes[last].N)
		for slot := range op.lastK2 {
			op.lastK2[slot] = l.waves[last].k2[l.Axes[last].mode(slot, op.To.Sine(last))]
		}
	}
	return op
}

func (l *Lattice) axisFactor(m Monomial, a, slot int, sine bool) float64 {
	axis, factor := l.Axes[a], 1.0
	mode := axis.mode(slot, sine)
	for range m.D[a] {
		factor *= l.waves[a].d[mode]
	}
	for range m.R[a] {
		factor *= l.waves[a].r[mode]
	}
	// Two derivatives give -d², and a single one turns a cosine into minus a sine.
	endsInSine := sine || axis.Periodic() && slot%2 == 0
	if (m.D[a]/2%2 == 1) != (m.D[a]%2 == 1 && endsInSine) {
		return -factor
	}
	return factor
}

// source returns the input slot that feeds an output slot. Where there is none, the factor is 0.
func (op *Operator) source(axis Axis, a, slot int) int {
	switch {
	case op.monomial.D[a]%2 == 0:
		return slot
	case axis.Periodic():
		slot += 2*(slot%2) - 1
	case op.To.Sine(a):
		slot++
	default:
		slot--
	}
	return max(0, min(slot, axis.N-1))
}

// application is the job of applying an operator, a group of rows for each task.
type application struct {
	lattice     *Lattice
	op          *Operator
	dst, src    []float64
	scale       float64
	add         bool
	rowsPerTask int
	scratch     [][]float64
}

// taskPoints is the least amount of work that is worth a thread.
const taskPoints = 1 << 15

func (j *application) do(op *Operator, dst, src []float64, scale float64, add bool) {
	l := j.lattice
	width := l.Axes[len(l.Axes)-1].N
	j.op, j.dst, j.src, j.scale, j.add = op, dst, src, scale, add
	j.rowsPerTask = max(1, taskPoints/width)
	if threads := par.Threads(); len(j.scratch) < threads {
		j.scratch = make([][]float64, threads)
	}
	par.Do((l.Size/width+j.rowsPerTask-1)/j.rowsPerTask, j)
	j.dst, j.src = nil, nil
}

// Run applies the operator to one group of rows.
func (j *application) Run(worker, task int) {
	l := j.lattice
	last := len(l.Axes) - 1
	width := l.Axes[last].N
	if j.scratch[worker] == nil {
		j.scratch[worker] = make([]float64, 2*width)
	}
	product, spare := j.scratch[worker][:width], j.scratch[worker][width:]
	for row := task * j.rowsPerTask; row < min((task+1)*j.rowsPerTask, l.Size/width); row++ {
		scale, outerK2, sourceRow, tableRow := j.locate(row)
		out := j.dst[row*width:][:width]
		if scale == 0 {
			if !j.add {
				clear(out)
			}
			continue
		}
		values := j.symbolRow(product, spare, outerK2, tableRow)
		if j.src != nil {
			simd.Mul(product, values, j.aligned(spare, j.src[sourceRow*width:][:width]))
			values = product
		}
		if j.add {
			simd.Axpby(out, scale, values, 1, out)
		} else {
			simd.Affine(out, values, scale, 0)
		}
	}
}

// locate returns what the outer axes contribute to a row of the output.
func (j *application) locate(row int) (scale, k2 float64, sourceRow, tableRow int) {
	l, op := j.lattice, j.op
	scale = j.scale
	rowStride, tableStride := 1, 1
	for a := len(l.Axes) - 2; a >= 0; a-- {
		axis, slot := l.Axes[a], row
		if a > 0 {
			slot, row = row%axis.N, row/axis.N
		}
		mode := axis.mode(slot, op.To.Sine(a))
		scale *= op.factor[a][slot]
		k2 += l.waves[a].k2[mode]
		sourceRow += rowStride * op.source(axis, a, slot)
		tableRow += tableStride * mode
		rowStride *= axis.N
		tableStride *= len(l.waves[a].k2)
	}
	return scale, k2, sourceRow, tableRow
}

// symbolRow returns the part of the symbol that varies along a row, in product or in a table.
func (j *application) symbolRow(product, spare []float64, outerK2 float64, tableRow int) []float64 {
	l, op := j.lattice, j.op
	last := len(l.Axes) - 1
	values := op.factor[last]
	if op.monomial.K2 > 0 {
		simd.Affine(spare, op.lastK2, 1, outerK2)
		if op.monomial.K2 > 1 {
			pointwise.Power(spare, spare, float64(op.monomial.K2), product)
		}
		simd.Mul(product, values, spare)
		values = product
	}
	for _, f := range &op.monomial.Multipliers {
		if f == nil {
			break
		}
		start := tableRow * l.tableWidth()
		if op.To.Sine(last) {
			start++
		}
		simd.Mul(product, values, f.table[start:][:len(product)])
		values = product
	}
	return values
}

// aligned returns a row of the input with each entry in the slot that it feeds.
func (j *application) aligned(spare, row []float64) []float64 {
	last := len(j.lattice.Axes) - 1
	n := len(row)
	if j.op.monomial.D[last]%2 == 0 {
		return row
	}
	spare[0], spare[n-1] = 0, 0
	switch {
	case j.lattice.Axes[last].Periodic():
		for i := 2; i < n; i += 2 {
			spare[i-1], spare[i] = row[i], row[i-1]
		}
	case j.op.To.Sine(last):
		copy(spare, row[1:])
	default:
		copy(spare[1:], row)
	}
	return spare
}

// Entry returns one entry of the symbol of a diagonal monomial.
func (l *Lattice) Entry(m Monomial, b Basis, flat int) float64 {
	entry, k2, index, stride := 1.0, 0.0, 0, 1
	for a := len(l.Axes) - 1; a >= 0; a-- {
		axis := l.Axes[a]
		slot := flat % axis.N
		mode := axis.mode(slot, b.Sine(a))
		flat /= axis.N
		entry *= l.axisFactor(m, a, slot, b.Sine(a))
		k2 += l.waves[a].k2[mode]
		if a == len(l.Axes)-1 && axis.Periodic() {
			index, stride = slot, axis.N
		} else {
			index, stride = index+stride*mode, stride*len(l.waves[a].k2)
		}
	}
	for range m.K2 {
		entry *= k2
	}
	for _, f := range m.Multipliers[:m.multiplierCount()] {
		entry *= f.table[index]
	}
	return entry
}
