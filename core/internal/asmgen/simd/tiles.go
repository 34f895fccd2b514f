package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The largest tiles. They must agree with the constants of package simd.
const gramRows, gramColumns, mixRows = 3, 4, 4

// byLength emits one branch for each length of a slice parameter from 1 to most. Each must return.
func byLength(label, param string, most int, branch func(label string, n int)) {
	for n := most; n >= 1; n-- {
		name := fmt.Sprintf("%s%d", label, n)
		if n > 1 {
			build.CMPQ(length(param), operand.U8(n))
			build.JNE(operand.LabelRef(name + "_not"))
		}
		branch(name, n)
		if n > 1 {
			build.Label(name + "_not")
		}
	}
}

func members(param string, n int) []reg.Register {
	list := base(param)
	all := make([]reg.Register, n)
	for i := range all {
		all[i] = member(list, i)
	}
	return all
}

func gramTile() kernel {
	const params = "out []float64, stride int, left, right [][]float64, from, count int"
	return kernel{name: "gramTile", params: params, emit: func(set isa) {
		byLength("rows", "left", gramRows, func(label string, rows int) {
			byLength(label+"x", "right", gramColumns, func(label string, columns int) {
				emitGram(set, label, rows, columns)
			})
		})
	}}
}

// emitGram keeps the totals in registers 0 to 11, the left vectors in 12 to 14 and a right one in 15.
// Small tiles keep several copies of the totals, to hide the latency of the additions.
func emitGram(set isa, label string, rows, columns int) {
	size := rows * columns
	unroll := min(4, 12/size)
	left, right := members("left", rows), members("right", columns)
	for i := range size * unroll {
		zero(i)
	}
	set.loop(label, integer("from"), integer("count"), unroll, func(c cursor, slots int) {
		for slot := range slots {
			for i, data := range left {
				c.load(data, slot, c.vector(12+i))
			}
			for j, data := range right {
				c.load(data, slot, c.vector(15))
				for i := range left {
					build.VFMADD231PD(c.vector(12+i), c.vector(15), c.vector(slot*size+i*columns+j))
				}
			}
		}
	})
	out, stride := base("out"), integer("stride")
	for i := range rows {
		for j := range columns {
			total := i*columns + j
			for slot := 1; slot < unroll; slot++ {
				plus(set.vector(slot*size+total), set.vector(total))
			}
			set.acrossLanes(total, plus)
			entry := operand.Mem{Base: out, Disp: 8 * j}
			build.VADDSD(entry, xmm(total), xmm(total))
			build.VMOVSD(xmm(total), entry)
		}
		build.LEAQ(operand.Mem{Base: out, Index: stride, Scale: 8}, out)
	}
	finish()
}

func mix() kernel {
	const params = "dst [][]float64, src [][]float64, coef []float64, from, count int"
	return kernel{name: "mix", params: params, emit: func(set isa) {
		byLength("rows", "dst", mixRows, func(label string, rows int) { emitMix(set, label, rows) })
	}}
}

// emitMix runs through all sources for a few vectors of each output, and only then stores those.
func emitMix(set isa, label string, rows int) {
	unroll := 4
	if !set.wide() && rows > 2 {
		unroll = 2
	}
	total := func(row, slot int) reg.Physical { return set.vector(row*unroll + slot) }
	input := func(slot int) reg.Physical { return set.vector(rows*unroll + slot) }
	factor := set.vector((rows + 1) * unroll)
	dst := members("dst", rows)
	passes := 0
	set.loop(label, integer("from"), integer("count"), unroll, func(c cursor, slots int) {
		passes++
		next := fmt.Sprintf("%s_term%d", label, passes)
		for row := range rows {
			for slot := range slots {
				zero(row*unroll + slot)
			}
		}
		list, remaining, coef := base("src"), length("src"), base("coef")
		build.Label(next)
		data := member(list, 0)
		for slot := range slots {
			c.load(data, slot, input(slot))
		}
		for row := range rows {
			build.VBROADCASTSD(operand.Mem{Base: coef, Disp: 8 * row}, factor)
			for slot := range slots {
				build.VFMADD231PD(input(slot), factor, total(row, slot))
			}
		}
		build.ADDQ(operand.U8(sliceHeader), list)
		build.ADDQ(operand.U8(8*rows), coef)
		build.DECQ(remaining)
		build.JNZ(operand.LabelRef(next))
		for row := range rows {
			for slot := range slots {
				c.store(total(row, slot), dst[row], slot)
			}
		}
	})
	finish()
}
