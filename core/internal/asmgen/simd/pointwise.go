package main

import (
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// operands are the registers of one vector of each input, the scalars, and the mask that clears signs.
type operands struct {
	x, y, z, a, b, signless reg.Physical
}

func maps() []kernel {
	return []kernel{
		pointwise("add", "x, y", "", func(v operands) { build.VADDPD(v.y, v.x, v.x) }),
		pointwise("sub", "x, y", "", func(v operands) { build.VSUBPD(v.y, v.x, v.x) }),
		pointwise("mul", "x, y", "", func(v operands) { build.VMULPD(v.y, v.x, v.x) }),
		pointwise("div", "x, y", "", func(v operands) { build.VDIVPD(v.y, v.x, v.x) }),
		pointwise("sqrt", "x", "", func(v operands) { build.VSQRTPD(v.x, v.x) }),
		pointwise("abs", "x", "", func(v operands) { build.VANDPD(v.signless, v.x, v.x) }),
		pointwise("affine", "x", "a, b", func(v operands) { build.VFMADD213PD(v.b, v.a, v.x) }),
		pointwise("mulAdd", "x, y, z", "", func(v operands) { build.VFMADD213PD(v.z, v.y, v.x) }),
		pointwise("mulAffine", "x, y", "a, b", func(v operands) {
			build.VMULPD(v.a, v.x, v.x)
			build.VFMADD213PD(v.b, v.y, v.x)
		}),
		pointwise("axpby", "x, y", "a, b", func(v operands) {
			build.VMULPD(v.b, v.y, v.y)
			build.VFMADD213PD(v.y, v.a, v.x)
		}),
		pointwise("divShift", "x, y", "a", func(v operands) {
			build.VADDPD(v.a, v.y, v.y)
			build.VDIVPD(v.y, v.x, v.x)
		}),
	}
}

// pointwise makes the kernel dst = f(inputs, scalars), where compute leaves f in x.
func pointwise(name, inputs, scalars string, compute func(operands)) kernel {
	params := "dst, " + inputs + " []float64"
	if scalars != "" {
		params += ", " + scalars + " float64"
	}
	return kernel{name: name, params: params, emit: func(set isa) {
		const unroll = 4
		dst, sources := base("dst"), bases(inputs)
		for i, scalar := range names(scalars) {
			build.Load(build.Param(scalar), xmm(12+i))
			build.VBROADCASTSD(xmm(12+i), set.vector(12+i))
		}
		if name == "abs" {
			set.signless(14)
		}
		set.loop("map", cleared(), length("dst"), unroll, func(c cursor, slots int) {
			for slot := range slots {
				for i, source := range sources {
					c.load(source, slot, c.vector(i*unroll+slot))
				}
				compute(operands{
					c.vector(slot), c.vector(unroll + slot), c.vector(2*unroll + slot),
					c.vector(12), c.vector(13), c.vector(14),
				})
			}
			for slot := range slots {
				c.store(c.vector(slot), dst, slot)
			}
		})
		finish()
	}}
}

func reductions() []kernel {
	return []kernel{
		reduction("sum", "x", plus, func(v operands, total reg.Physical) { plus(v.x, total) }),
		reduction("dot", "x, y", plus, func(v operands, total reg.Physical) { build.VFMADD231PD(v.x, v.y, total) }),
		reduction("dot3", "x, y, z", plus, func(v operands, total reg.Physical) {
			build.VMULPD(v.y, v.x, v.x)
			build.VFMADD231PD(v.x, v.z, total)
		}),
		reduction("maxAbs", "x", largerBits, func(v operands, total reg.Physical) {
			build.VANDPD(v.signless, v.x, v.x)
			largerBits(v.x, total)
		}),
	}
}

// largerBits compares magnitudes as integers, by which NaN exceeds infinity.
func largerBits(from, into reg.Physical) {
	if into.Size() == 64 {
		build.VPMAXSQ(from, into, into)
		return
	}
	greater := ymm(13)
	if into.Size() == 16 {
		greater = xmm(13)
	}
	build.VPCMPGTQ(into, from, greater)
	build.VBLENDVPD(greater, from, into, into)
}

// reduction makes a kernel that gathers its inputs into running totals, and then joins those.
func reduction(name, inputs string, join merge, gather func(v operands, total reg.Physical)) kernel {
	return kernel{name: name, params: inputs + " []float64", result: "float64", emit: func(set isa) {
		const unroll = 8
		sources := bases(inputs)
		for slot := range unroll {
			zero(slot)
		}
		if name == "maxAbs" {
			set.signless(14)
		}
		set.loop("reduce", cleared(), length("x"), unroll, func(c cursor, slots int) {
			for slot := range slots {
				for i, source := range sources {
					c.load(source, slot, c.vector(unroll+i))
				}
				gather(operands{x: c.vector(8), y: c.vector(9), z: c.vector(10), signless: c.vector(14)}, c.vector(slot))
			}
		})
		for half := unroll / 2; half > 0; half /= 2 {
			for slot := range half {
				join(set.vector(half+slot), set.vector(slot))
			}
		}
		set.acrossLanes(0, join)
		build.VZEROUPPER()
		build.Store(xmm(0), build.ReturnIndex(0))
		build.RET()
	}}
}

func names(list string) []string {
	return strings.Fields(strings.ReplaceAll(list, ",", " "))
}

func bases(list string) []reg.Register {
	var all []reg.Register
	for _, name := range names(list) {
		all = append(all, base(name))
	}
	return all
}
