package luavm

import (
	"fmt"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/number"
)

// ToString is Lua's tostring, whose output is the same on every run: objects are numbered as they
// are first printed. It may raise an error, so it is for functions that Lua has called.
func ToString(L *lua.LState, value lua.LValue) string {
	text, ok := asString(toString(L, value))
	if !ok {
		fail(L, "'__tostring' must return a string")
	}
	return text
}

func toString(L *lua.LState, value lua.LValue) lua.LValue {
	if convert := L.GetMetaField(value, "__tostring"); convert != lua.LNil {
		return callOne(L, convert, value)
	}
	if text, ok := asString(value); ok {
		return lua.LString(text)
	}
	if address := vmOf(L).address(value); address != "" {
		return lua.LString(value.Type().String() + ": " + address)
	}
	return lua.LString(value.String())
}

// address is empty for a value that is not an object.
func (vm *VM) address(value lua.LValue) string {
	var key any
	switch object := value.(type) {
	case *lua.LTable:
		key = weak.Make(object)
	case *lua.LFunction:
		key = weak.Make(object)
	case *lua.LUserData:
		key = weak.Make(object)
	case *lua.LState:
		key = weak.Make(object)
	default:
		return ""
	}
	if vm.addresses[key] == 0 {
		vm.addresses[key] = len(vm.addresses) + 1
	}
	return fmt.Sprintf("0x%08x", vm.addresses[key])
}

func asString(value lua.LValue) (string, bool) {
	switch v := value.(type) {
	case lua.LString:
		return string(v), true
	case lua.LNumber:
		return number.Format(float64(v)), true
	}
	return "", false
}

func asNumber(value lua.LValue) (float64, bool) {
	switch v := value.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return number.Parse(string(v))
	}
	return 0, false
}

// push returns how many values it pushed, which is what a library function returns.
func push(L *lua.LState, values ...lua.LValue) int {
	for _, value := range values {
		L.Push(value)
	}
	return len(values)
}

func pushNumber[T int | int64 | float64](L *lua.LState, x T) int { return push(L, lua.LNumber(x)) }

func pushString(L *lua.LState, text string) int { return push(L, lua.LString(text)) }

// pushList pushes n values, and grows the stack only once.
func pushList(L *lua.LState, n int, item func(i int) lua.LValue) int {
	if n > maxResults {
		fail(L, "too many results (the limit is %d)", maxResults)
	}
	top := L.GetTop()
	L.SetTop(top + max(n, 0))
	for i := range n {
		L.Replace(top+1+i, item(i))
	}
	return max(n, 0)
}

func checkLength(L *lua.LState, size float64) {
	if size > maxString {
		throw(lua.LString(fmt.Sprintf("%sstring too long (the limit is %d bytes)", vmOf(L).innermostLine(L), maxString)))
	}
}
