package luavm

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// arguments copies the stack from index first up.
func arguments(L *lua.LState, first int) []lua.LValue {
	values := make([]lua.LValue, max(L.GetTop()-first+1, 0))
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}

func badArgument(L *lua.LState, n int, reason string) {
	kind, name := private(L).currentFrame.calledAs()
	if kind == "method" {
		if n--; n == 0 {
			fail(L, "calling '%s' on bad self (%s)", name, reason)
		}
	}
	if name == "" {
		name = "?"
	}
	fail(L, "bad argument #%d to '%s' (%s)", n, name, reason)
}

func badType(L *lua.LState, n int, wanted string) {
	got := typeName(L, L.Get(n))
	if n > L.GetTop() {
		got = "no value"
	}
	badArgument(L, n, wanted+" expected, got "+got)
}

func checkAny(L *lua.LState, n int) lua.LValue {
	if n > L.GetTop() {
		badArgument(L, n, "value expected")
	}
	return L.Get(n)
}

func checkTable(L *lua.LState, n int) *lua.LTable {
	t, ok := L.Get(n).(*lua.LTable)
	if !ok {
		badType(L, n, "table")
	}
	return t
}

func checkFunction(L *lua.LState, n int) *lua.LFunction {
	fn, ok := L.Get(n).(*lua.LFunction)
	if !ok {
		badType(L, n, "function")
	}
	return fn
}

func checkString(L *lua.LState, n int) string {
	text, ok := asString(L.Get(n))
	if !ok {
		badType(L, n, "string")
	}
	return text
}

func checkNumber(L *lua.LState, n int) float64 {
	x, ok := asNumber(L.Get(n))
	if !ok {
		badType(L, n, "number")
	}
	return x
}

// checkInt truncates, as Lua 5.1 does. Huge values are clamped, so that sums cannot overflow.
func checkInt(L *lua.LState, n int) int {
	x := checkNumber(L, n)
	if math.IsNaN(x) {
		badArgument(L, n, "number expected, got nan")
	}
	return int(max(-1<<53, min(x, 1<<53)))
}

func optInt(L *lua.LState, n, fallback int) int {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return checkInt(L, n)
}

func optString(L *lua.LState, n int, fallback string) string {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return checkString(L, n)
}

// checkOption returns one of the choices. An empty fallback makes the argument required.
func checkOption(L *lua.LState, n int, fallback string, choices ...string) string {
	if fallback != "" && L.Get(n) == lua.LNil {
		return fallback
	}
	choice := checkString(L, n)
	if !slices.Contains(choices, choice) {
		badArgument(L, n, "invalid option '"+choice+"'")
	}
	return choice
}
