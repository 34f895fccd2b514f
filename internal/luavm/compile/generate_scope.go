package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// block is a scope, with its labels and the forward jumps that still look for theirs.
type block struct {
	outer   *block
	level   int
	labels  map[string]destination
	pending []pendingJump
}

// destination is a place in the code and the number of locals in scope there.
type destination struct{ pc, level int }

// pendingJump is a spare instruction, for closing captured locals, and a jump.
type pendingJump struct {
	label     string
	pc, line  int
	locals    []*variable
	leftLevel int // the fewest locals in scope on the way so far
}

func (g *generator) enter() { g.block = &block{outer: g.block, level: len(g.locals)} }

func anyCaptured(locals []*variable) bool {
	return slices.ContainsFunc(locals, func(v *variable) bool { return v.captured })
}

// closeAbove gives closures their own copies of the locals from level up.
func (g *generator) closeAbove(level int) {
	if anyCaptured(g.locals[level:]) {
		g.emit(lua.OP_CLOSE, level, 0, 0)
	}
}

func (g *generator) leave() {
	b := g.block
	if b.outer != nil {
		g.closeAbove(b.level)
	}
	for _, v := range g.locals[b.level:] {
		v.debug.EndPc = g.pc()
	}
	for _, j := range b.pending {
		if b.outer == nil {
			refuse(g.chunk.Name, j.line, "no visible label '%s' for goto", j.label)
		}
		j.leftLevel = b.level
		b.outer.pending = append(b.outer.pending, j)
	}
	g.block, g.locals, g.free = b.outer, g.locals[:b.level], b.level
}

func (g *generator) scoped(body []statement, variables ...*variable) {
	g.enter()
	g.declare(variables...)
	g.statements(body)
	g.leave()
}

func (g *generator) goTo(name string) {
	for b := g.block; b != nil && name != breakLabel; b = b.outer {
		if target, ok := b.labels[name]; ok {
			g.closeAbove(target.level)
			g.poll()
			g.patch(target.pc, g.jump())
			return
		}
	}
	g.block.pending = append(g.block.pending, pendingJump{
		label: name, pc: g.emit(lua.OP_NOP, 0, 0, 0), line: g.line,
		locals: slices.Clone(g.locals), leftLevel: len(g.locals),
	})
	g.jump()
}

func (g *generator) label(l *label) {
	b, level := g.block, len(g.locals)
	if l.last {
		level = b.level
	}
	if _, twice := b.labels[l.name]; twice {
		g.refuse("label '%s' is already defined", l.name)
	}
	if b.labels == nil {
		b.labels = map[string]destination{}
	}
	b.labels[l.name] = destination{g.pc(), level}
	b.pending = slices.DeleteFunc(b.pending, func(j pendingJump) bool {
		if j.label != l.name {
			return false
		}
		if j.leftLevel < level {
			refuse(g.chunk.Name, j.line, "goto %s jumps into the scope of local '%s'", l.name, g.locals[j.leftLevel].name)
		}
		if anyCaptured(j.locals[level:]) {
			g.proto.Code[j.pc] = encode(lua.OP_CLOSE, level, 0, 0)
		}
		g.patch(g.pc(), j.pc+1)
		return true
	})
}
