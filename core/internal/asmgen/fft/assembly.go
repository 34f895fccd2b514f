package main

import (
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// Field offsets of kernel.Step, kernel.View and kernel.Queue.
const (
	stepIndex, stepCoef, stepCount, stepTerms             = 0, 24, 48, 56
	viewBase, viewStep, viewLast, viewGroups, viewPartner = 0, 8, 16, 24, 32
	queueRuns, queueLength, queueNext                     = 0, 8, 24
)

// runBytes is the size of a run in a kernel.Queue.
const runBytes = 512

// assembly writes kernels for one instruction set.
type assembly struct {
	*build.Context
	lanes     int
	vectors   []reg.VecPhysical
	constants []float64
	frame
}

// frame holds the general registers of the kernel being written.
type frame struct {
	index, coef, offset reg.GPVirtual
	src, dst, aux       reg.GPVirtual // the current group of each view
}

func newAssembly(lanes int) *assembly {
	a := &assembly{Context: build.NewContext(), lanes: lanes}
	a.ConstraintExpr("!purego")
	for _, r := range reg.Vector.Registers() {
		if int(r.Size()) == 8*lanes && len(a.vectors) < 4*lanes {
			a.vectors = append(a.vectors, r.(reg.VecPhysical))
		}
	}
	return a
}

func field(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// begin starts a function with the signature kernel.Func and returns the register that holds its Step.
func (a *assembly) begin(name string) reg.Register {
	a.Function(name)
	a.SignatureExpr("func(s, src, dst, aux, ahead *byte)")
	a.frame = frame{a.GP64(), a.GP64(), a.GP64(), a.GP64(), a.GP64(), a.GP64()}
	return a.Load(a.Param("s"), a.GP64())
}

// loop runs body for every butterfly of the step and every group of the views, then returns.
// advance moves the tables on to the next butterfly.
func (a *assembly) loop(step reg.Register, usesAux bool, body, advance func()) {
	count, groups := a.GP64(), a.GP64()
	a.MOVQ(field(step, stepIndex), a.index)
	a.MOVQ(field(step, stepCoef), a.coef)
	a.MOVQ(field(step, stepCount), count)
	cursors := []reg.Register{a.src, a.dst, a.aux}
	views := []reg.Register{a.Load(a.Param("src"), a.GP64()), a.Load(a.Param("dst"), a.GP64())}
	if usesAux {
		views = append(views, a.Load(a.Param("aux"), a.GP64()))
	}
	queue := a.Load(a.Param("ahead"), a.GP64())
	a.Label("butterfly")
	a.MOVQ(field(views[0], viewGroups), groups)
	for i, view := range views {
		a.MOVQ(field(view, viewBase), cursors[i])
	}
	a.Label("group")
	a.MOVQ(field(queue, queueNext), a.offset)
	a.CMPQ(a.offset, field(queue, queueLength))
	a.JLT(operand.LabelRef("prefetch"))
	a.Label("body")
	body()
	a.DECQ(groups)
	a.JZ(operand.LabelRef("next"))
	for i, view := range views {
		a.ADDQ(field(view, viewStep), cursors[i])
		a.CMPQ(cursors[i], field(view, viewLast))
		a.CMOVQHI(field(view, viewLast), cursors[i])
	}
	a.JMP(operand.LabelRef("group"))
	a.Label("next")
	advance()
	a.DECQ(count)
	a.JNZ(operand.LabelRef("butterfly"))
	a.VZEROUPPER()
	a.RET()

	a.Label("prefetch")
	a.INCQ(field(queue, queueNext))
	a.SHLQ(operand.U8(3), a.offset)
	a.ADDQ(field(queue, queueRuns), a.offset)
	a.MOVQ(field(a.offset, 0), a.offset)
	for line := 0; line < runBytes; line += 64 {
		a.PREFETCHT1(field(a.offset, line))
	}
	a.JMP(operand.LabelRef("body"))
}

// skip returns an advance for tables of a fixed size.
func (a *assembly) skip(indices, coefs int) func() {
	return func() {
		a.ADDQ(operand.U32(4*indices), a.index)
		if coefs > 0 {
			a.ADDQ(operand.U32(8*coefs), a.coef)
		}
	}
}

// row returns the address of the row of a group that an entry of the index table names.
func (a *assembly) row(group reg.Register, entry operand.Mem) operand.Mem {
	a.MOVL(entry, a.offset.As32())
	return operand.Mem{Base: group, Index: a.offset, Scale: 8}
}

// embedsBroadcast tells whether arithmetic can take a scalar straight from memory.
func (a *assembly) embedsBroadcast() bool { return a.lanes == 8 }

// copies is the number of times that a constant is stored, so as to serve as a memory operand.
func (a *assembly) copies() int {
	if a.embedsBroadcast() {
		return 1
	}
	return a.lanes
}

func (a *assembly) constant(c float64) operand.Mem {
	if !slices.Contains(a.constants, c) {
		a.constants = append(a.constants, c)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol("constants"), 8*a.copies()*slices.Index(a.constants, c))
}

func (a *assembly) text() ([]byte, error) {
	a.StaticGlobal("constants")
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, c := range a.constants {
		for range a.copies() {
			a.AppendDatum(operand.F64(c))
		}
	}
	file, err := a.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: generator}).Print(file)
}
