package luavm

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
)

func (vm *VM) openDebug() {
	vm.publish("debug", []function{
		{"getfenv", func(L *lua.LState) int {
			if env, ok := L.GetFEnv(checkAny(L, 1)).(*lua.LTable); ok && env != nil {
				return push(L, env)
			}
			return push(L, lua.LNil)
		}},
		{"getinfo", vm.getInfo},
		{"getlocal", func(L *lua.LState) int {
			name, register := vm.findLocal(L)
			if register == nil {
				return push(L, lua.LNil)
			}
			return push(L, lua.LString(name), *register)
		}},
		{"getmetatable", rawMetatable},
		{"getupvalue", func(L *lua.LState) int {
			if name, value := L.GetUpvalue(checkFunction(L, 1), checkInt(L, 2)); name != "" {
				return push(L, lua.LString(name), value)
			}
			return 0
		}},
		{"setfenv", func(L *lua.LState) int {
			L.SetFEnv(checkAny(L, 1), checkTable(L, 2))
			return push(L, L.Get(1))
		}},
		{"setlocal", func(L *lua.LState) int {
			name, register := vm.findLocal(L)
			if register == nil {
				return push(L, lua.LNil)
			}
			*register = checkAny(L, 3)
			return pushString(L, name)
		}},
		{"setmetatable", func(L *lua.LState) int {
			L.SetMetatable(L.Get(1), checkMetatable(L, 2))
			return push(L, lua.LTrue)
		}},
		{"setupvalue", func(L *lua.LState) int {
			if name := L.SetUpvalue(checkFunction(L, 1), checkInt(L, 2), checkAny(L, 3)); name != "" {
				return pushString(L, name)
			}
			return 0
		}},
		{"traceback", vm.luaTraceback},
	})
}

func rawMetatable(L *lua.LState) int {
	switch object := checkAny(L, 1).(type) {
	case *lua.LTable:
		return push(L, object.Metatable)
	case *lua.LUserData:
		return push(L, object.Metatable)
	default:
		return push(L, L.GetMetatable(object))
	}
}

// takeThread removes and returns a first argument that is a coroutine, and otherwise returns L.
func takeThread(L *lua.LState) *lua.LState {
	co, ok := L.Get(1).(*lua.LState)
	if !ok {
		return L
	}
	L.Remove(1)
	return co
}

func (vm *VM) luaTraceback(L *lua.LState) int {
	co, level := takeThread(L), 0
	if co == L {
		level = 1
	}
	message, ok := asString(L.Get(1))
	if ok {
		message += "\n"
	} else if L.Get(1) != lua.LNil {
		return push(L, L.Get(1))
	}
	return pushString(L, message+vm.traceback(co, optInt(L, 2, level)))
}

// findLocal returns the local that the arguments name by level and number, or nil.
func (vm *VM) findLocal(L *lua.LState) (name string, register *lua.LValue) {
	co := takeThread(L)
	f, exists := vm.level(co, checkInt(L, 1))
	if !exists {
		badArgument(L, 1, "level out of range")
	}
	if n := checkInt(L, 2); f.isLua() {
		if name, ok := f.Fn.LocalName(n, f.Pc-1); ok {
			return name, &private(co).reg.array[f.LocalBase+n-1]
		}
	}
	return "", nil
}

// getInfo fills every field, whichever were asked for.
func (vm *VM) getInfo(L *lua.LState) int {
	co := takeThread(L)
	fn, given := L.Get(1).(*lua.LFunction)
	line, kind, name := -1, "", ""
	if !given {
		f, exists := vm.level(co, checkInt(L, 1))
		if !exists {
			return push(L, lua.LNil)
		}
		if f != nil {
			fn = f.Fn
			kind, name = f.calledAs()
		}
		if f.isLua() {
			line = f.line()
		}
	}
	info := describeFunction(L, fn)
	info.RawSetString("currentline", lua.LNumber(line))
	info.RawSetString("namewhat", lua.LString(kind))
	if name != "" {
		info.RawSetString("name", lua.LString(name))
	}
	return push(L, info)
}

// describeFunction takes nil for a function that a tail call has replaced.
func describeFunction(L *lua.LState, fn *lua.LFunction) *lua.LTable {
	info := L.NewTable()
	what, short, source, first, last := "C", "[C]", "=[C]", -1, -1
	if fn == nil {
		what, short, source = "tail", "(tail call)", "=(tail call)"
	} else {
		info.RawSetString("func", fn)
		info.RawSetString("nups", lua.LNumber(len(fn.Upvalues)))
	}
	if fn != nil && !fn.IsG {
		what, short, source = "Lua", fn.Proto.SourceName, compile.InfoOf(fn.Proto).Source
		if first, last = fn.Proto.LineDefined, fn.Proto.LastLineDefined; first == 0 {
			what = "main"
		}
	}
	info.RawSetString("what", lua.LString(what))
	info.RawSetString("source", lua.LString(source))
	info.RawSetString("short_src", lua.LString(short))
	info.RawSetString("linedefined", lua.LNumber(first))
	info.RawSetString("lastlinedefined", lua.LNumber(last))
	return info
}
