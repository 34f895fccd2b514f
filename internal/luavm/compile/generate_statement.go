package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

func (g *generator) statements(body []statement) {
	for _, s := range body {
		g.line = s.line
		switch node := s.node.(type) {
		case *call:
			g.call(node, lua.OP_CALL, 0)
		case *assignment:
			g.assign(node)
		case *declaration:
			g.declaration(node)
		case *doBlock:
			g.scoped(node.body)
		case *branches:
			g.branches(node)
		case *loop, *forLoop:
			g.breakable(node)
		case *returning:
			g.returning(node.values)
		case *jump:
			g.goTo(node.label)
		case *label:
			g.label(node)
		}
		g.free = len(g.locals)
	}
}

func (g *generator) declaration(d *declaration) {
	if d.recursive {
		g.declare(d.variables...)
		g.store(d.values[0], d.variables[0].register)
		return
	}
	g.pushExactly(d.values, len(d.variables))
	g.declare(d.variables...)
}

// place is the target of an assignment, with its table and key already evaluated.
type place struct {
	target      expression
	object, key int
}

// assign evaluates every table, key and value before it changes anything.
func (g *generator) assign(a *assignment) {
	line := g.line
	simple := len(a.targets) == 1 && len(a.values) == 1
	if register, ok := g.local(a.targets[0]); ok && simple {
		g.store(a.values[0], register)
		return
	}
	places := make([]place, len(a.targets))
	for i, target := range a.targets {
		places[i].target = target
		if e, ok := target.(*index); ok {
			places[i].object = g.stable(e.object, a, g.inRegister)
			places[i].key = g.stable(e.key, a, g.operand)
		}
	}
	e, indexed := a.targets[0].(*index)
	if simple && indexed {
		value := g.operand(a.values[0])
		g.line = line
		g.set(places[0], value)
		if _, named := stringIn(e.key); !named && a.values[0] == (literal{lua.LNil}) {
			base := g.push(literal{g.runtime.Trim})
			g.emit(lua.OP_MOVE, g.reserve(1), places[0].object, 0)
			g.emit(lua.OP_CALL, base, 2, 1)
		}
		return
	}
	first := g.pushExactly(a.values, len(places))
	g.line = line
	for i, p := range slices.Backward(places) {
		g.set(p, first+i)
	}
}

// stable evaluates e, into a copy if it is a variable that the assignment changes.
func (g *generator) stable(e expression, a *assignment, evaluate func(expression) int) int {
	if v, ok := bare(e).(*variable); ok && slices.Contains(a.targets, expression(v)) {
		return g.push(e)
	}
	return evaluate(e)
}

func (g *generator) set(p place, value int) {
	switch target := p.target.(type) {
	case *global:
		g.emit(lua.OP_SETGLOBAL, value, g.constant(lua.LString(target.name)), 0)
	case *index:
		g.note(p.object, target.object)
		g.emit(keyed(target.key, lua.OP_SETTABLE, lua.OP_SETTABLEKS), p.object, p.key, value)
	case *variable:
		if register, ok := g.local(target); ok {
			g.emit(lua.OP_MOVE, register, value, 0)
		} else {
			g.emit(lua.OP_SETUPVAL, value, g.upvalue(target), 0)
		}
	}
}

func (g *generator) branches(b *branches) {
	var exits []int
	for i, body := range b.bodies {
		var skips []int
		if i < len(b.conditions) {
			skips = g.jumpIf(b.conditions[i], false)
		}
		g.scoped(body)
		if i < len(b.bodies)-1 {
			exits = append(exits, g.jump())
		}
		g.patch(g.pc(), skips...)
	}
	g.patch(g.pc(), exits...)
}

func (g *generator) breakable(node any) {
	g.enter()
	switch node := node.(type) {
	case *loop:
		g.loop(node)
	case *forLoop:
		g.forLoop(node)
	}
	g.label(&label{name: breakLabel, last: true})
	g.leave()
}

func (g *generator) loop(l *loop) {
	start := g.pc()
	g.poll()
	if !l.testAfter {
		exits := g.jumpIf(l.condition, false)
		g.scoped(l.body)
		g.patch(start, g.jump())
		g.patch(g.pc(), exits...)
		return
	}
	g.enter()
	g.statements(l.body)
	exits := g.jumpIf(l.condition, true)
	g.closeAbove(g.block.level)
	g.patch(start, g.jump())
	g.patch(g.pc(), exits...)
	g.leave()
}

func (g *generator) forLoop(f *forLoop) {
	line, base := g.line, g.free
	if f.numeric && slices.ContainsFunc(f.values, mayNotBeNumber) {
		g.helper(g.runtime.Bounds, f.values, line, 3)
	} else {
		g.pushExactly(f.values, 3)
	}
	g.declare(&variable{name: "(for index)"}, &variable{name: "(for limit)"}, &variable{name: "(for step)"})
	g.reserve(3) // the iterator's call
	g.line = line
	enter := lua.OP_JMP
	if f.numeric {
		enter = lua.OP_FORPREP
	}
	entry := g.emit(enter, base, 0, 0)
	g.poll()
	g.scoped(f.body, f.variables...)
	g.line = line
	g.patch(g.pc(), entry)
	if f.numeric {
		g.patch(entry+1, g.emit(lua.OP_FORLOOP, base, 0, 0))
		return
	}
	g.emit(lua.OP_TFORLOOP, base, 0, len(f.variables))
	g.patch(entry+1, g.jump())
}

func mayNotBeNumber(e expression) bool {
	_, ok := numberIn(e)
	return !ok
}

func (g *generator) returning(values []expression) {
	first := g.free
	if len(values) == 1 {
		if c, ok := values[0].(*call); ok {
			g.call(c, lua.OP_TAILCALL, lua.MultRet)
			return
		}
		if register, ok := g.local(values[0]); ok {
			g.emit(lua.OP_RETURN, register, 2, 0)
			return
		}
	}
	g.emit(lua.OP_RETURN, first, g.pushAll(values)+1, 0)
}
