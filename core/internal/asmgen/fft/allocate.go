package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// allocator turns a butterfly into vector instructions. avo cannot spill, and the large butterflies
// need more registers than there are, so it evicts the value whose next use is furthest (Belady).
type allocator struct {
	*assembly
	butterfly
	now     int           // the position in the code
	holds   []*node       // by register
	spilled map[*node]int // the slot in the spill area
	slots   []*node
	area    reg.Register
	cost    int
}

const never = math.MaxInt

func (a *assembly) emit(name string, b butterfly) (cost int) {
	step := a.begin(name)
	// A dry run finds the size of the spill area.
	trial := newAssembly(a.lanes)
	trial.begin(name)
	slots := len(trial.allocate(b, trial.GP64()).slots)
	area := a.GP64()
	if slots > 0 {
		size := 8 * a.lanes
		a.LEAQ(a.AllocLocal((slots+1)*size).Offset(size-1), area)
		a.ANDQ(operand.I8(-size), area)
	}
	a.loop(step, b.weights > 0, func() { cost = a.allocate(b, area).cost }, a.skip(b.indices(), b.coefs))
	return cost
}

func (a *assembly) allocate(b butterfly, area reg.Register) *allocator {
	l := &allocator{assembly: a, butterfly: b, holds: make([]*node, len(a.vectors)), spilled: map[*node]int{}, area: area}
	for i, n := range b.code {
		l.now = i
		l.instruction(n)
		l.cost++
	}
	return l
}

func (l *allocator) instruction(n *node) {
	a := l.load(n.a.node)
	switch n.op {
	case output:
		l.VMOVUPD(a, l.address(l.dst, n))
		l.cost += 3
	case product:
		factor, broadcast := l.operand(n.factor)
		pick(broadcast, l.VMULPD_BCST, l.VMULPD)(factor, a, l.result(n))
	case sum:
		b := l.load(n.b.node)
		if n.a.negative {
			a, b = b, a
		}
		pick(n.a.negative || n.b.negative, l.VSUBPD, l.VADDPD)(b, a, l.result(n))
	case fused:
		l.fusedInstruction(n, a, l.load(n.b.node))
	}
}

// fusedInstruction overwrites the addend or the multiplicand, whichever is not needed again.
func (l *allocator) fusedInstruction(n *node, a, b reg.VecPhysical) {
	ontoAddend := [][2]func(...operand.Op){
		{l.VFMADD231PD, l.VFMADD231PD_BCST}, {l.VFMSUB231PD, l.VFMSUB231PD_BCST},
		{l.VFNMADD231PD, l.VFNMADD231PD_BCST}, {l.VFNMSUB231PD, l.VFNMSUB231PD_BCST},
	}
	ontoMultiplicand := [][2]func(...operand.Op){
		{l.VFMADD132PD, l.VFMADD132PD_BCST}, {l.VFMSUB132PD, l.VFMSUB132PD_BCST},
		{l.VFNMADD132PD, l.VFNMADD132PD_BCST}, {l.VFNMSUB132PD, l.VFNMSUB132PD_BCST},
	}
	signs := pick(n.a.negative, 2, 0) + pick(n.b.negative, 1, 0)
	factor, broadcast := l.operand(n.factor)
	form := pick(broadcast, 1, 0)
	target := b
	switch {
	case l.nextUse(n.b.node, l.now+1) == never:
		ontoAddend[signs][form](factor, a, b)
	case l.nextUse(n.a.node, l.now+1) == never:
		target = a
		ontoMultiplicand[signs][form](factor, b, a)
	default:
		target = l.claim(n, l.now)
		l.VMOVAPD(b, target)
		ontoAddend[signs][form](factor, a, target)
	}
	l.holds[slices.Index(l.vectors, target)] = n
}

// operand returns a factor as a memory operand where that saves a register or an instruction.
func (l *allocator) operand(n *node) (op operand.Op, broadcast bool) {
	last := l.nextUse(n, l.now+1) == never
	switch {
	case slices.Contains(l.holds, n):
	case n.op == constant && (last || !l.embedsBroadcast()):
		return l.constant(n.number), l.embedsBroadcast()
	case n.op == coefficient && last && l.embedsBroadcast():
		return field(l.coef, 8*n.index), true
	case n.op == weight && last:
		return l.address(l.aux, n), false
	}
	return l.load(n), false
}

func (l *allocator) address(group reg.Register, n *node) operand.Mem {
	return l.row(group, field(l.index, 4*l.position(n)))
}

func (l *allocator) load(n *node) reg.VecPhysical {
	if i := slices.Index(l.holds, n); i >= 0 {
		return l.vectors[i]
	}
	r := l.claim(n, l.now)
	l.cost++
	switch slot, spilled := l.spilled[n]; {
	case spilled:
		l.VMOVUPD(field(l.area, 8*l.lanes*slot), r)
	case n.op == constant:
		l.VBROADCASTSD(l.constant(n.number), r)
	case n.op == coefficient:
		l.VBROADCASTSD(field(l.coef, 8*n.index), r)
	default:
		l.VMOVUPD(l.address(pick(n.op == input, l.src, l.aux), n), r)
		l.cost++
	}
	return r
}

// result returns a register for n, which may be that of an operand used for the last time.
func (l *allocator) result(n *node) reg.VecPhysical { return l.claim(n, l.now+1) }

// claim gives n the register that is needed least from the position from on.
func (l *allocator) claim(n *node, from int) reg.VecPhysical {
	best, furthest := 0, -1
	for i, held := range l.holds {
		next := l.nextUse(held, from)
		if next != never && next > l.now && !l.needsSpill(held) {
			next += 2 * (next - l.now) // loading it again is cheaper than a store and a load
		}
		if next > furthest {
			best, furthest = i, next
		}
	}
	if victim := l.holds[best]; furthest != never && l.needsSpill(victim) {
		slot := slices.IndexFunc(l.slots, func(m *node) bool { return l.nextUse(m, l.now) == never })
		if slot < 0 {
			slot, l.slots = len(l.slots), append(l.slots, nil)
		}
		l.slots[slot], l.spilled[victim] = victim, slot
		l.VMOVUPD(l.vectors[best], field(l.area, 8*l.lanes*slot))
		l.cost += 3
	}
	l.holds[best] = n
	return l.vectors[best]
}

// needsSpill holds for inputs too, since a store may have overwritten them.
func (l *allocator) needsSpill(n *node) bool {
	_, spilled := l.spilled[n]
	return !spilled && (n.op == input || !n.isLeaf())
}

func (l *allocator) nextUse(n *node, from int) int {
	for i := from; n != nil && i < len(l.code); i++ {
		if m := l.code[i]; m.a.node == n || m.b.node == n || m.factor == n {
			return i
		}
	}
	return never
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
