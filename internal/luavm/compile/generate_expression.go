package compile

import lua "github.com/yuin/gopher-lua"

// push evaluates e into a new register.
func (g *generator) push(e expression) int {
	g.store(e, g.free)
	return g.reserve(1)
}

// inRegister is push, except that a local stays where it is.
func (g *generator) inRegister(e expression) int {
	if register, ok := g.local(e); ok {
		return register
	}
	return g.push(e)
}

// operand is inRegister, except that it may name a constant.
func (g *generator) operand(e expression) int {
	if l, ok := bare(e).(literal); ok {
		if i := g.constant(l.value); i < ConstantBit {
			return ConstantBit | i
		}
	}
	return g.inRegister(e)
}

// pushMany evaluates a call or ... into n new registers, or with lua.MultRet into as many as it
// has values. It does nothing, and returns false, for any other expression.
func (g *generator) pushMany(e expression, n int) bool {
	switch e := e.(type) {
	case *call:
		g.call(e, lua.OP_CALL, n)
	case varargs:
		g.emit(lua.OP_VARARG, g.reserve(max(n, 0)), n+1, 0)
	default:
		return false
	}
	return true
}

// pushAll evaluates a list and returns the number of values, or lua.MultRet if that is not known.
func (g *generator) pushAll(list []expression) int {
	for i, e := range list {
		if i == len(list)-1 && g.pushMany(e, lua.MultRet) {
			return lua.MultRet
		}
		g.push(e)
	}
	return len(list)
}

// pushExactly evaluates a list into n new registers and returns the first.
func (g *generator) pushExactly(list []expression, n int) int {
	first := g.free
	for i, e := range list {
		if i < len(list)-1 || !g.pushMany(e, max(n-i, 0)) {
			g.push(e)
		}
	}
	if missing := first + n - g.free; missing > 0 {
		g.emit(lua.OP_LOADNIL, g.reserve(missing), first+n-1, 0)
	}
	g.free = first + n
	return first
}

// store evaluates e into target, which it writes last. It leaves no register reserved.
func (g *generator) store(e expression, target int) {
	base := g.free
	g.descend()
	if result := g.evaluate(bare(e), target); result != target {
		g.emit(lua.OP_MOVE, target, result, 0)
	}
	g.free, g.depth = base, g.depth-1
}

// evaluate returns where it left the value: in target if one last instruction can put it there.
func (g *generator) evaluate(e expression, target int) int {
	base := g.free
	switch e := e.(type) {
	case literal:
		g.emit(lua.OP_LOADK, target, g.constant(e.value), 0)
	case *global:
		g.line = e.line
		g.emit(lua.OP_GETGLOBAL, target, g.constant(lua.LString(e.name)), 0)
	case *variable:
		if register, ok := g.local(e); ok {
			return register
		}
		g.emit(lua.OP_GETUPVAL, target, g.upvalue(e), 0)
	case *index:
		object, key := g.inRegister(e.object), g.operand(e.key)
		g.line = e.line
		g.note(object, e.object)
		g.emit(keyed(e.key, lua.OP_GETTABLE, lua.OP_GETTABLEKS), target, object, key)
	case *function:
		g.closure(e, target)
	case *unary:
		g.unary(e, target)
	case *binary:
		return g.binary(e, target)
	case *constructor:
		return g.constructor(e)
	default:
		g.pushMany(e, 1)
		return base
	}
	return target
}

// keyed picks the faster instruction when the key is a string literal.
func keyed(key expression, general, named int) int {
	if _, ok := stringIn(key); ok {
		return named
	}
	return general
}

func (g *generator) closure(f *function, target int) {
	g.emit(lua.OP_CLOSURE, target, len(g.proto.FunctionPrototypes), 0)
	g.proto.FunctionPrototypes = append(g.proto.FunctionPrototypes, generate(f, g.chunk, g.runtime))
	for _, v := range f.upvalues {
		if register, ok := g.local(v); ok {
			g.emit(lua.OP_MOVE, 0, register, 0)
		} else {
			g.emit(lua.OP_GETUPVAL, 0, g.upvalue(v), 0)
		}
	}
}

// call leaves the given number of results in new registers.
func (g *generator) call(c *call, op, results int) {
	base, name := g.free, c.method
	if c.method == "" {
		g.push(c.callee)
	} else {
		object, key := g.inRegister(c.callee), g.operand(literal{lua.LString(c.method)})
		g.line, g.free = c.line, base
		g.note(object, c.callee)
		g.emit(lua.OP_SELF, g.reserve(2), object, key)
	}
	size := 0
	if g.pushAll(c.args) != lua.MultRet {
		size = g.free - base
	}
	if c.method == "" {
		name = g.note(base, c.callee)
	} else {
		g.info.notes = append(g.info.notes, note{g.pc(), base, "method", c.method})
	}
	g.line, g.free = c.line, base
	g.proto.DbgCalls = append(g.proto.DbgCalls, lua.DbgCall{Name: name, Pc: g.emit(op, base, size, results+1)})
	g.reserve(max(results, 0))
}

// helper calls a function of the Runtime and returns the register of its first result.
func (g *generator) helper(fn *lua.LFunction, operands []expression, line, results int) int {
	base := g.push(literal{fn})
	for _, e := range operands {
		g.push(e)
	}
	for i, e := range operands {
		g.note(base+1+i, e)
	}
	g.line = line
	g.emit(lua.OP_CALL, base, len(operands)+1, results+1)
	return base
}

func (g *generator) constructor(c *constructor) int {
	const maxSize = 1<<9 - 1
	table := g.reserve(1)
	creation := g.emit(lua.OP_NEWTABLE, table, 0, 0)
	items, names, batch := 0, 0, 1
	flush := func(count int) {
		if batch <= maxSize {
			g.emit(lua.OP_SETLIST, table, count, batch)
		} else {
			g.emit(lua.OP_SETLIST, table, count, 0)
			g.word(uint32(batch))
		}
		g.free = table + 1
		batch++
	}
	for i, value := range c.values {
		if g.free-table-1 == lua.FieldsPerFlush {
			flush(lua.FieldsPerFlush)
		}
		switch key, free := c.keys[i], g.free; {
		case key != nil:
			g.emit(keyed(key, lua.OP_SETTABLE, lua.OP_SETTABLEKS), table, g.operand(key), g.operand(value))
			g.free = free
			names++
		case i == len(c.values)-1 && g.pushMany(value, lua.MultRet):
			flush(0)
		default:
			g.push(value)
			items++
		}
	}
	if g.free > table+1 {
		flush(g.free - table - 1)
	}
	g.proto.Code[creation] = encode(lua.OP_NEWTABLE, table, min(items, maxSize), min(names, maxSize))
	return table
}
