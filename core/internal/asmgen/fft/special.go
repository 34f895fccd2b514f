package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transposeKernel transposes square blocks in registers. If add is set, it adds the product of aux and its partner.
func (a *assembly) transposeKernel(name string, add bool) {
	n := a.lanes
	a.loop(a.begin(name), add, func() {
		x, y := a.vectors[:n], a.vectors[n:2*n]
		for i, r := range x {
			a.VMOVUPD(a.row(a.src, field(a.index, 4*i)), r)
		}
		for i := 0; i < n; i += 2 {
			a.VUNPCKLPD(x[i+1], x[i], y[i])
			a.VUNPCKHPD(x[i+1], x[i], y[i+1])
		}
		for distance := 2; distance < n; distance *= 2 {
			x, y = y, x
			for i := range n {
				if i&distance == 0 {
					a.dealPairs(x[i], x[i+distance], y[i], y[i+distance])
				}
			}
		}
		partner := a.GP64()
		if add {
			a.MOVQ(field(a.Load(a.Param("aux"), partner), viewPartner), partner)
			a.ADDQ(a.aux, partner)
		}
		for i, r := range y {
			row := a.row(a.dst, field(a.index, 4*(n+i)))
			if add {
				a.VMOVUPD(operand.Mem{Base: a.aux, Index: row.Index, Scale: 8}, x[i])
				a.VFMADD231PD(operand.Mem{Base: partner, Index: row.Index, Scale: 8}, x[i], r)
			}
			a.VMOVUPD(r, row)
		}
	}, a.skip(2*n, 0))
}

// dealPairs deals the 128-bit pairs of p and then q alternately to even and odd.
func (a *assembly) dealPairs(p, q, even, odd reg.VecPhysical) {
	if a.lanes == 8 {
		a.VSHUFF64X2(operand.U8(0x88), q, p, even)
		a.VSHUFF64X2(operand.U8(0xdd), q, p, odd)
		return
	}
	a.VPERM2F128(operand.U8(0x20), q, p, even)
	a.VPERM2F128(operand.U8(0x31), q, p, odd)
}

// denseRows is kernel.DenseRows.
const denseRows = 8

// denseKernel multiplies by a block of a matrix, with one accumulator for each of its rows.
func (a *assembly) denseKernel(name string) {
	step := a.begin(name)
	entry, coef, terms := a.GP64(), a.GP64(), a.GP64()
	a.loop(step, false, func() {
		sums, x, factor := a.vectors[:denseRows], a.vectors[denseRows], a.vectors[denseRows+1]
		for _, r := range sums {
			a.VXORPD(r, r, r)
		}
		a.MOVQ(a.index, entry)
		a.MOVQ(a.coef, coef)
		a.MOVQ(field(step, stepTerms), terms)
		a.Label("term")
		a.VMOVUPD(a.row(a.src, field(entry, 0)), x)
		for i, r := range sums {
			if a.embedsBroadcast() {
				a.VFMADD231PD_BCST(field(coef, 8*i), x, r)
			} else {
				a.VBROADCASTSD(field(coef, 8*i), factor)
				a.VFMADD231PD(factor, x, r)
			}
		}
		a.ADDQ(operand.U8(4), entry)
		a.ADDQ(operand.U8(8*denseRows), coef)
		a.DECQ(terms)
		a.JNZ(operand.LabelRef("term"))
		for i, r := range sums {
			a.VMOVUPD(r, a.row(a.dst, field(entry, 4*i)))
		}
	}, func() {
		a.LEAQ(field(entry, 4*denseRows), a.index)
		a.MOVQ(coef, a.coef)
	})
}
