package luavm

import (
	"math"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/number"
)

func (vm *VM) openBase() {
	globals := vm.L.G.Global
	globals.RawSetString("_G", globals)
	globals.RawSetString("_VERSION", lua.LString("Lua 5.1"))
	vm.modules.loaded.RawSetString("_G", globals)
	nextEntry, nextItem := vm.L.NewFunction(nextEntry), vm.L.NewFunction(nextItem)
	globals.RawSetString("next", nextEntry)
	vm.fill(globals, []function{
		{"assert", assert},
		{"collectgarbage", collectGarbage},
		{"dofile", vm.dofile},
		{"error", vm.error},
		{"gcinfo", func(L *lua.LState) int { return pushNumber(L, math.Floor(heapKilobytes())) }},
		{"getfenv", vm.getfenv},
		{"getmetatable", func(L *lua.LState) int { return push(L, L.GetMetatable(checkAny(L, 1))) }},
		{"ipairs", func(L *lua.LState) int { return push(L, nextItem, checkTable(L, 1), lua.LNumber(0)) }},
		{"load", vm.load},
		{"loadfile", vm.loadfile},
		{"loadstring", vm.loadstring},
		{"module", vm.modules.module},
		{"newproxy", newProxy},
		{"pairs", func(L *lua.LState) int { return push(L, nextEntry, checkTable(L, 1), lua.LNil) }},
		{"pcall", vm.pcall},
		{"print", vm.print},
		{"rawequal", func(L *lua.LState) int { return push(L, lua.LBool(checkAny(L, 1) == checkAny(L, 2))) }},
		{"rawget", func(L *lua.LState) int { return push(L, checkTable(L, 1).RawGet(checkAny(L, 2))) }},
		{"rawset", func(L *lua.LState) int {
			L.RawSet(checkTable(L, 1), checkAny(L, 2), checkAny(L, 3))
			return push(L, L.Get(1))
		}},
		{"require", vm.modules.require},
		{"select", selectArguments},
		{"setfenv", vm.setfenv},
		{"setmetatable", setMetatable},
		{"tonumber", toNumber},
		{"tostring", func(L *lua.LState) int { return push(L, toString(L, checkAny(L, 1))) }},
		{"type", func(L *lua.LState) int { return pushString(L, checkAny(L, 1).Type().String()) }},
		{"unpack", unpack},
		{"xpcall", vm.xpcall},
	})
}

func assert(L *lua.LState) int {
	if lua.LVAsBool(checkAny(L, 1)) {
		return L.GetTop()
	}
	if message := L.Get(2); message != lua.LNil && !lua.LVCanConvToString(message) {
		throw(message)
	}
	fail(L, "%s", optString(L, 2, "assertion failed!"))
	return 0
}

func collectGarbage(L *lua.LState) int {
	switch checkOption(L, 1, "collect", "collect", "count", "step", "stop", "restart", "setpause", "setstepmul") {
	case "collect":
		runtime.GC()
	case "count":
		return pushNumber(L, heapKilobytes())
	case "step":
		return push(L, lua.LTrue)
	}
	return pushNumber(L, 0)
}

func heapKilobytes() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64()) / 1024
}

func nextEntry(L *lua.LState) int {
	key, value, known := next(checkTable(L, 1), L.Get(2))
	if !known {
		throw(lua.LString("invalid key to 'next'"))
	}
	if key == lua.LNil {
		return push(L, key)
	}
	return push(L, key, value)
}

func nextItem(L *lua.LState) int {
	t, i := checkTable(L, 1), checkInt(L, 2)+1
	if value := item(t, i); value != lua.LNil {
		return push(L, lua.LNumber(i), value)
	}
	return 0
}

func (vm *VM) print(L *lua.LState) int {
	var line []byte
	convert := L.GetField(L.Env, "tostring")
	for i, value := range arguments(L, 1) {
		text, ok := asString(callOne(L, convert, value))
		if !ok {
			fail(L, "'tostring' must return a string to 'print'")
		}
		if i > 0 {
			line = append(line, '\t')
		}
		line = append(line, text...)
	}
	// Close reports a failure, as print has no way to.
	_ = vm.streams.write(vm.streams.stdout, append(line, '\n'))
	return 0
}

func selectArguments(L *lua.LState) int {
	count := L.GetTop() - 1
	if text, ok := L.Get(1).(lua.LString); ok && strings.HasPrefix(string(text), "#") {
		return pushNumber(L, count)
	}
	first := checkInt(L, 1)
	if first < 0 {
		first += count + 1
	}
	if first < 1 {
		badArgument(L, 1, "index out of range")
	}
	return max(count-first+1, 0)
}

func checkMetatable(L *lua.LState, n int) lua.LValue {
	metatable := L.Get(n)
	if n > L.GetTop() || metatable != lua.LNil && metatable.Type() != lua.LTTable {
		badArgument(L, n, "nil or table expected")
	}
	return metatable
}

func setMetatable(L *lua.LState) int {
	t, metatable := checkTable(L, 1), checkMetatable(L, 2)
	if L.GetMetaField(t, "__metatable") != lua.LNil {
		fail(L, "cannot change a protected metatable")
	}
	t.Metatable = metatable
	return push(L, t)
}

func newProxy(L *lua.LState) int {
	proxy := L.NewUserData()
	if model, ok := L.Get(1).(*lua.LUserData); ok {
		proxy.Metatable = model.Metatable
	} else if L.Get(1) == lua.LTrue {
		proxy.Metatable = L.NewTable()
	}
	return push(L, proxy)
}

func toNumber(L *lua.LState) int {
	base := optInt(L, 2, 10)
	if base == 10 {
		if x, ok := asNumber(checkAny(L, 1)); ok {
			return pushNumber(L, x)
		}
		return push(L, lua.LNil)
	}
	digits := strings.ToLower(strings.Trim(checkString(L, 1), number.Space))
	if base < 2 || base > 36 {
		badArgument(L, 2, "base out of range")
	}
	sign := 1.0
	if strings.HasPrefix(digits, "-") {
		sign, digits = -1, digits[1:]
	} else {
		digits = strings.TrimPrefix(digits, "+")
	}
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	if n, err := strconv.ParseUint(digits, base, 64); err == nil {
		return pushNumber(L, sign*float64(n))
	}
	return push(L, lua.LNil)
}

// environmentOwner returns the function that the first argument is, or names by its level.
func (vm *VM) environmentOwner(L *lua.LState) *lua.LFunction {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return fn
	}
	level := optInt(L, 1, 1)
	if level < 0 {
		badArgument(L, 1, "level must be non-negative")
	}
	f, exists := vm.level(L, level)
	if !exists {
		badArgument(L, 1, "invalid level")
	} else if f == nil {
		fail(L, "no function environment for tail call at level %d", level)
	}
	return f.Fn
}

func (vm *VM) getfenv(L *lua.LState) int {
	if fn := vm.environmentOwner(L); !fn.IsG {
		return push(L, fn.Env)
	}
	return push(L, L.Env)
}

func (vm *VM) setfenv(L *lua.LState) int {
	env, fn := checkTable(L, 2), vm.environmentOwner(L)
	if L.Get(1) == lua.LNumber(0) {
		L.Env = env
		return 0
	}
	if fn.IsG {
		fail(L, "'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return push(L, fn)
}
