package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sliceHeader is the size of a slice in bytes.
const sliceHeader = 24

// isa emits the operations that differ between AVX2 and AVX-512.
type isa struct {
	name  string
	lanes int
	// masks holds four set lanes and then four clear ones.
	masks operand.Mem
}

func tailMasks() operand.Mem {
	table := build.GLOBL("tailMasks", attr.RODATA|attr.NOPTR)
	for lane := range 8 {
		bits := operand.U64(0)
		if lane < 4 {
			bits = ^bits
		}
		build.DATA(8*lane, bits)
	}
	return table
}

func (s isa) wide() bool { return s.lanes == 8 }

// vector returns register i. They are numbered by hand so that those which are summed
// across lanes stay below 16, where the AVX2 shuffles can reach them.
func (s isa) vector(i int) reg.Physical {
	if s.wide() {
		return reg.Vector.Lookup(reg.Index(i), reg.S512)
	}
	return ymm(i)
}

func ymm(i int) reg.Physical { return reg.Vector.Lookup(reg.Index(i), reg.S256) }
func xmm(i int) reg.Physical { return reg.Vector.Lookup(reg.Index(i), reg.S128) }

func zero(i int) { build.VXORPD(xmm(i), xmm(i), xmm(i)) }

// cursor addresses the vectors of one pass through a loop.
type cursor struct {
	isa
	index reg.Register
	// partial marks the last, short vector. AVX2 keeps the address of its mask in mask.
	partial bool
	mask    reg.Register
}

func (c cursor) at(base reg.Register, slot int) operand.Mem {
	return operand.Mem{Base: base, Index: c.index, Scale: 8, Disp: 8 * c.lanes * slot}
}

// load reads a vector. Lanes past the end are zero, and their memory is not touched.
func (c cursor) load(base reg.Register, slot int, to reg.Register) {
	switch {
	case !c.partial:
		build.VMOVUPD(c.at(base, slot), to)
	case c.wide():
		build.VMOVUPD_Z(c.at(base, slot), reg.K1, to)
	default:
		build.VMOVUPD(operand.Mem{Base: c.mask}, to)
		build.VMASKMOVPD(c.at(base, slot), to, to)
	}
}

// store writes a vector, and may overwrite register 15.
func (c cursor) store(from, base reg.Register, slot int) {
	switch {
	case !c.partial:
		build.VMOVUPD(from, c.at(base, slot))
	case c.wide():
		build.VMOVUPD(from, reg.K1, c.at(base, slot))
	default:
		build.VMOVUPD(operand.Mem{Base: c.mask}, ymm(15))
		build.VMASKMOVPD(from, ymm(15), c.at(base, slot))
	}
}

// loop runs body over count elements from index on: unroll vectors at a time, then one, then a part of one.
func (s isa) loop(label string, index, count reg.Register, unroll int, body func(c cursor, slots int)) {
	pass := func(name string, slots int) {
		step := operand.U32(slots * s.lanes)
		build.CMPQ(count, step)
		build.JL(operand.LabelRef(name + "_end"))
		build.Label(name)
		body(cursor{isa: s, index: index}, slots)
		build.ADDQ(step, index)
		build.SUBQ(step, count)
		build.CMPQ(count, step)
		build.JGE(operand.LabelRef(name))
		build.Label(name + "_end")
	}
	if unroll > 1 {
		pass(label+"_many", unroll)
	}
	pass(label+"_one", 1)

	build.TESTQ(count, count)
	build.JLE(operand.LabelRef(label + "_done"))
	mask := build.GP64()
	if s.wide() {
		build.MOVQ(operand.I32(-1), mask)
		build.BZHIQ(count, mask, mask)
		build.KMOVW(mask.As32(), reg.K1)
	} else {
		build.LEAQ(s.masks.Offset(32), mask)
		build.SHLQ(operand.U8(3), count)
		build.SUBQ(count, mask)
	}
	body(cursor{s, index, true, mask}, 1)
	build.Label(label + "_done")
}

// merge sets into = into ⊕ from, for registers of any one width.
type merge func(from, into reg.Physical)

func plus(from, into reg.Physical) { build.VADDPD(from, into, into) }

// acrossLanes merges the lanes of register i into its lowest one, and overwrites register 15.
func (s isa) acrossLanes(i int, join merge) {
	if s.wide() {
		build.VEXTRACTF64X4(operand.U8(1), s.vector(i), ymm(15))
		join(ymm(15), ymm(i))
	}
	build.VEXTRACTF128(operand.U8(1), ymm(i), xmm(15))
	join(xmm(15), xmm(i))
	build.VUNPCKHPD(xmm(i), xmm(i), xmm(15))
	join(xmm(15), xmm(i))
}

// signless fills register i with the mask that clears the sign.
func (s isa) signless(i int) {
	build.VPCMPEQD(xmm(i), xmm(i), xmm(i))
	build.VPSRLQ(operand.U8(1), xmm(i), xmm(i))
	build.VBROADCASTSD(xmm(i), s.vector(i))
}

func base(param string) reg.Register    { return build.Load(build.Param(param).Base(), build.GP64()) }
func length(param string) reg.Register  { return build.Load(build.Param(param).Len(), build.GP64()) }
func integer(param string) reg.Register { return build.Load(build.Param(param), build.GP64()) }

// member returns the address of the data of slice i in a list of slices.
func member(list reg.Register, i int) reg.Register {
	data := build.GP64()
	build.MOVQ(operand.Mem{Base: list, Disp: sliceHeader * i}, data)
	return data
}

func cleared() reg.Register {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}
