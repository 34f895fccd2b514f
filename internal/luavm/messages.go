package luavm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
)

// throwTop raises the error that gopher-lua has pushed, in the reference's words if it comes
// from the virtual machine.
func (vm *VM) throwTop(L *lua.LState) {
	value, f := L.Get(-1), private(L).currentFrame
	message, _ := value.(lua.LString)
	switch {
	case strings.HasSuffix(string(message), " registry overflow"):
		value = lua.LString(fmt.Sprintf("%sstack overflow (more than %d values)", vm.innermostLine(L), maxStack))
	case strings.HasSuffix(string(message), " stack overflow") && f != nil && f.Idx == maxCalls-1:
		value = lua.LString(vm.innermostLine(L) + tooManyCalls())
	case f.isLua():
		value = lua.LString(f.position() + reword(L, f, strings.TrimPrefix(string(message), f.position())))
	}
	throw(value)
}

func reword(L *lua.LState, f *frame, message string) string {
	i := f.instruction()
	switch op := i.Op(); {
	case strings.HasPrefix(message, "attempt to index a non-table object("):
		object := i.B()
		if op == lua.OP_SETTABLE || op == lua.OP_SETTABLEKS {
			object = i.A()
		}
		kind, _, _ := strings.Cut(message[strings.IndexByte(message, '(')+1:], ")")
		if op == lua.OP_GETGLOBAL || op == lua.OP_SETGLOBAL || operand(L, f, object).Type().String() != kind {
			return "attempt to index a " + kind + " value" // the end of a chain of __index
		}
		return blame(L, f, "index", object, operand(L, f, object))
	case strings.HasPrefix(message, "attempt to call"):
		return blame(L, f, "call", i.A(), operand(L, f, i.A()))
	case op == lua.OP_LEN:
		return blame(L, f, "get length of", i.B(), operand(L, f, i.B()))
	case op >= lua.OP_ADD && op <= lua.OP_UNM:
		culprit := i.B()
		if _, numeric := asNumber(operand(L, f, culprit)); numeric {
			culprit = i.C()
		}
		return blame(L, f, "perform arithmetic on", culprit, operand(L, f, culprit))
	case op == lua.OP_LT || op == lua.OP_LE:
		return incomparable(L, operand(L, f, i.B()), operand(L, f, i.C()))
	}
	return strings.Replace(message, "too many recursions in", "loop in", 1)
}

func operand(L *lua.LState, f *frame, place int) lua.LValue {
	if place&compile.ConstantBit != 0 {
		return f.Fn.Proto.Constants[place&^compile.ConstantBit]
	}
	return private(L).reg.array[f.LocalBase+place]
}

// blame says that an operation cannot be done to the value that a Lua frame read from a register.
func blame(L *lua.LState, f *frame, operation string, register int, value lua.LValue) string {
	if f.isLua() {
		if kind, name := f.variable(register); kind != "" {
			return fmt.Sprintf("attempt to %s %s '%s' (a %s value)", operation, kind, name, typeName(L, value))
		}
	}
	return fmt.Sprintf("attempt to %s a %s value", operation, typeName(L, value))
}

// incomparable appends the advice that either value's metatable has under __compare_hint.
func incomparable(L *lua.LState, a, b lua.LValue) string {
	message := fmt.Sprintf("attempt to compare %s with %s", typeName(L, a), typeName(L, b))
	if typeName(L, a) == typeName(L, b) {
		message = fmt.Sprintf("attempt to compare two %s values", typeName(L, a))
	}
	for _, value := range []lua.LValue{a, b} {
		if hint, ok := L.GetMetaField(value, "__compare_hint").(lua.LString); ok {
			return message + ": " + string(hint)
		}
	}
	return message
}

// typeName is the type of a value, or for userdata the __name in its metatable.
func typeName(L *lua.LState, value lua.LValue) string {
	if name, ok := L.GetMetaField(value, "__name").(lua.LString); ok && value.Type() == lua.LTUserData {
		return string(name)
	}
	return value.Type().String()
}
