package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// block is a scope, with its labels and the jumps that still look for theirs.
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
		g.offer(b.outer, j)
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
	if name != breakLabel {
		g.poll()
	}
	j := pendingJump{label: name, pc: g.emit(lua.OP_NOP, 0, 0, 0), line: g.line, locals: slices.Clone(g.locals), leftLevel: len(g.locals)}
	g.jump()
	g.offer(g.block, j)
}

// offer aims a jump at an earlier label of the block, or leaves it to wait there for a later one.
func (g *generator) offer(b *block, j pendingJump) {
	if target, ok := b.labels[j.label]; ok {
		g.aim(j, target)
	} else {
		b.pending = append(b.pending, j)
	}
}

func (g *generator) aim(j pendingJump, target destination) {
	if j.leftLevel < target.level {
		refuse(g.chunk.Name, j.line, "goto %s jumps into the scope of local '%s'", j.label, g.locals[j.leftLevel].name)
	}
	if anyCaptured(j.locals[target.level:]) {
		g.proto.Code[j.pc] = encode(lua.OP_CLOSE, target.level, 0, 0)
	}
	g.patch(target.pc, j.pc+1)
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
		if j.label == l.name {
			g.aim(j, b.labels[l.name])
		}
		return j.label == l.name
	})
}
