package compile

import (
	"math"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

const (
	maxLocals    = 200
	maxRegisters = 250
	maxDepth     = 100_000
	maxConstant  = 1<<18 - 1
	maxJump      = maxConstant / 2
)

// generator writes the code of one function. Locals fill the lowest registers, and temporaries
// form a stack above them. The virtual machine discards whatever lies above a call's results.
type generator struct {
	chunk     *Chunk
	runtime   *Runtime
	function  *function
	proto     *lua.FunctionProto
	info      *Info
	constants map[any]int
	locals    []*variable
	free      int
	line      int
	block     *block
	// depth is that of the expression in hand.
	depth int
}

func generate(f *function, chunk *Chunk, runtime *Runtime) *lua.FunctionProto {
	g := &generator{
		chunk: chunk, runtime: runtime, function: f, line: max(f.line, 1), constants: map[any]int{},
		info: &Info{Source: chunk.Source, poll: runtime.Poll},
		proto: &lua.FunctionProto{
			SourceName: chunk.Name, LineDefined: f.line, LastLineDefined: f.lastLine,
			NumUpvalues: uint8(len(f.upvalues)), NumParameters: uint8(len(f.parameters)),
		},
	}
	if f.vararg {
		g.proto.IsVarArg = lua.VarArgIsVarArg
	}
	for _, v := range f.upvalues {
		g.proto.DbgUpvalues = append(g.proto.DbgUpvalues, v.name)
	}
	g.constant(g.info)
	g.constant(lua.LFalse)
	g.enter()
	g.declare(f.parameters...)
	if f.calls {
		g.poll()
	}
	g.statements(f.body)
	g.line = max(g.line, f.lastLine)
	g.emit(lua.OP_RETURN, 0, 1, 0)
	g.leave()
	g.indexStrings()
	return g.proto
}

// indexStrings fills the unexported copy of the constants from which the machine reads names.
func (g *generator) indexStrings() {
	names := make([]string, len(g.proto.Constants))
	for i, constant := range g.proto.Constants {
		name, _ := constant.(lua.LString)
		names[i] = string(name)
	}
	field := reflect.ValueOf(g.proto).Elem().FieldByName("stringConstants")
	reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem().Set(reflect.ValueOf(names))
}

func (g *generator) refuse(format string, args ...any) {
	refuse(g.chunk.Name, g.line, format, args...)
}

// descend bounds the recursion over a chain such as a + b + c + ..., which the parser reads in a loop.
func (g *generator) descend() {
	if g.depth++; g.depth > maxDepth {
		g.refuse("expression has more than %d operations in a row", maxDepth)
	}
}

func (g *generator) pc() int { return len(g.proto.Code) }

func (g *generator) word(w uint32) int {
	g.proto.Code = append(g.proto.Code, w)
	g.proto.DbgSourcePositions = append(g.proto.DbgSourcePositions, g.line)
	return g.pc() - 1
}

// emit appends an instruction and returns its place. With c = 0, b may be a wide operand.
func (g *generator) emit(op, a, b, c int) int { return g.word(encode(op, a, b, c)) }

func encode(op, a, b, c int) uint32 { return uint32(op)<<26 | uint32(a<<18|c<<9|b) }

func (g *generator) poll() { g.emit(lua.OP_EQ, 0, ConstantBit, ConstantBit|1) }

// jump appends a jump that patch must aim.
func (g *generator) jump() int { return g.emit(lua.OP_JMP, 0, 0, 0) }

func (g *generator) patch(target int, jumps ...int) {
	for _, pc := range jumps {
		distance := target - pc - 1
		if max(distance, -distance) > maxJump {
			g.refuse("control structure too long (the limit is %d instructions)", maxJump)
		}
		g.proto.Code[pc] |= uint32(distance + maxJump)
	}
}

func (g *generator) constant(value lua.LValue) int {
	var key any = value
	if x, ok := value.(lua.LNumber); ok {
		key = math.Float64bits(float64(x)) // tells -0 from 0
	}
	i, known := g.constants[key]
	if !known {
		if i = len(g.proto.Constants); i > maxConstant {
			g.refuse("function has more than %d different constants: keep data in a file", maxConstant)
		}
		g.constants[key] = i
		g.proto.Constants = append(g.proto.Constants, value)
	}
	return i
}

// reserve takes n registers and returns the first.
func (g *generator) reserve(n int) int {
	if g.free += n; g.free > maxRegisters {
		g.refuse("function or expression too complex (it needs more than %d registers)", maxRegisters)
	}
	// A tail call loses the callee's last register, so every function has one to spare.
	g.proto.NumUsedRegisters = max(g.proto.NumUsedRegisters, uint8(g.free+1))
	return g.free - n
}

// declare brings variables into scope, in the registers that follow the present locals.
func (g *generator) declare(variables ...*variable) {
	if len(g.locals)+len(variables) > maxLocals {
		g.refuse("function has more than %d local variables", maxLocals)
	}
	g.free = len(g.locals)
	g.reserve(len(variables))
	for _, v := range variables {
		v.register = len(g.locals)
		v.debug = &lua.DbgLocalInfo{Name: v.name, StartPc: g.pc() - 1}
		g.locals = append(g.locals, v)
		g.proto.DbgLocals = append(g.proto.DbgLocals, v.debug)
	}
}

// local returns the register of e if it is a local of this function.
func (g *generator) local(e expression) (int, bool) {
	if v, ok := bare(e).(*variable); ok && v.owner == g.function {
		return v.register, true
	}
	return 0, false
}

func (g *generator) upvalue(v *variable) int { return slices.Index(g.function.upvalues, v) }

// bare strips parentheses.
func bare(e expression) expression {
	for {
		s, ok := e.(single)
		if !ok {
			return e
		}
		e = s.inner
	}
}

// note records that the next instruction finds e in a register, and returns e's name.
func (g *generator) note(register int, e expression) string {
	n := note{pc: g.pc(), register: register}
	switch e := bare(e).(type) {
	case *variable:
		if n.kind, n.name = "upvalue", e.name; e.owner == g.function || e.owner == nil {
			n.kind = "local"
		}
	case *global:
		n.kind, n.name = "global", e.name
	case *index:
		n.kind, n.name = "field", "?"
		if name, ok := stringIn(e.key); ok {
			n.name = string(name)
		}
	default:
		return "?"
	}
	g.info.notes = append(g.info.notes, n)
	return n.name
}

func stringIn(e expression) (lua.LString, bool) {
	l, _ := e.(literal)
	s, ok := l.value.(lua.LString)
	return s, ok
}
