package luavm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
	"saddlelab/internal/luavm/number"
)

// openOperators replaces the instructions that would use Go's ideas of reading, writing and
// raising numbers. Arithmetic on strings reaches us through their metatable.
func (vm *VM) openOperators() {
	vm.operators = map[*lua.LFunction]bool{}
	operator := func(run lua.LGFunction) *lua.LFunction {
		fn := vm.L.NewFunction(run)
		vm.operators[fn] = true
		return fn
	}
	vm.runtime = compile.Runtime{
		Concat: operator(concatenate),
		Pow:    operator(arithmetic("__pow", number.Pow)),
		Mod:    operator(arithmetic("__mod", number.Mod)),
		Bounds: operator(loopBounds),
		Trim: operator(func(L *lua.LState) int {
			if t, ok := L.Get(1).(*lua.LTable); ok {
				trim(t)
			}
			return 0
		}),
		Poll: vm.poll,
	}
	metatable := vm.L.GetMetatable(lua.LString("")).(*lua.LTable)
	coerce := func(event string, apply func(a, b float64) float64) {
		metatable.RawSetString(event, operator(arithmetic(event, apply)))
	}
	coerce("__add", func(a, b float64) float64 { return a + b })
	coerce("__sub", func(a, b float64) float64 { return a - b })
	coerce("__mul", func(a, b float64) float64 { return a * b })
	coerce("__div", func(a, b float64) float64 { return a / b })
	coerce("__pow", number.Pow)
	coerce("__unm", func(a, _ float64) float64 { return -a })
}

func arithmetic(event string, apply func(a, b float64) float64) lua.LGFunction {
	return func(L *lua.LState) int {
		left, right := L.Get(1), L.Get(L.GetTop())
		a, leftIsNumber := asNumber(left)
		if b, ok := asNumber(right); ok && leftIsNumber {
			return pushNumber(L, apply(a, b))
		}
		if handler := metamethod(L, event, left, right); handler != nil {
			return push(L, callOne(L, handler, left, right))
		}
		if leftIsNumber {
			refuseOperand(L, "perform arithmetic on", 2, right)
		}
		refuseOperand(L, "perform arithmetic on", 1, left)
		return 0
	}
}

// metamethod returns the first handler that is not one of our own operators, or nil.
func metamethod(L *lua.LState, event string, left, right lua.LValue) lua.LValue {
	for _, value := range [...]lua.LValue{left, right} {
		handler := L.GetMetaField(value, event)
		if fn, _ := handler.(*lua.LFunction); handler != lua.LNil && !vmOf(L).operators[fn] {
			return handler
		}
	}
	return nil
}

// refuseOperand raises the error for the nth operand of the running operator.
func refuseOperand(L *lua.LState, operation string, n int, value lua.LValue) {
	f, register := private(L).currentFrame.Parent, -1
	switch {
	case f.isCalling():
		register = f.instruction().A() + n
	case f.isLua() && n == 1:
		register = f.instruction().B()
	case f.isLua():
		register = f.instruction().C()
	}
	throw(lua.LString(f.position() + blame(L, f, operation, register, value)))
}

// concatenate joins its arguments from the right, each run of strings and numbers at once.
func concatenate(L *lua.LState) int {
	for last := L.GetTop(); last > 1; last = L.GetTop() {
		first := last + 1
		for first > 1 && lua.LVCanConvToString(L.Get(first-1)) {
			first--
		}
		if first < last {
			L.Replace(first, join(L, first, last))
			L.SetTop(first)
			continue
		}
		left, right := L.Get(last-1), L.Get(last)
		handler := metamethod(L, "__concat", left, right)
		if handler == nil && lua.LVCanConvToString(left) {
			refuseOperand(L, "concatenate", last, right)
		} else if handler == nil {
			refuseOperand(L, "concatenate", last-1, left)
		}
		L.Replace(last-1, callOne(L, handler, left, right))
		L.Pop(1)
	}
	return 1
}

func join(L *lua.LState, first, last int) lua.LString {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= last; i++ {
		text, _ := asString(L.Get(i))
		parts, size = append(parts, text), size+len(text)
	}
	checkLength(L, float64(size))
	return lua.LString(strings.Join(parts, ""))
}

func loopBounds(L *lua.LState) int {
	for i, what := range [...]string{"initial value", "limit", "step"} {
		if value := L.Get(i + 1); value.Type() != lua.LTNumber {
			x, ok := asNumber(value)
			if !ok {
				throw(lua.LString(vmOf(L).innermostLine(L) + "'for' " + what + " must be a number"))
			}
			L.Replace(i+1, lua.LNumber(x))
		}
	}
	return 3
}
