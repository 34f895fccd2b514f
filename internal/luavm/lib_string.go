package luavm

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (vm *VM) openString() {
	library := vm.publish("string", []function{
		{"byte", byteCodes},
		{"char", fromCodes},
		{"dump", func(L *lua.LState) int {
			fail(L, "string.dump is not supported")
			return 0
		}},
		{"find", vm.find},
		{"format", format},
		{"gmatch", vm.gmatch},
		{"gsub", vm.gsub},
		{"len", func(L *lua.LState) int { return pushNumber(L, len(checkString(L, 1))) }},
		{"lower", changeCase('A', 'a')},
		{"match", vm.match},
		{"rep", repeat},
		{"reverse", func(L *lua.LState) int {
			text := []byte(checkString(L, 1))
			slices.Reverse(text)
			return pushString(L, string(text))
		}},
		{"sub", func(L *lua.LState) int {
			return pushString(L, substring(checkString(L, 1), checkInt(L, 2), optInt(L, 3, -1)))
		}},
		{"upper", changeCase('a', 'A')},
	})
	library.RawSetString("gfind", library.RawGetString("gmatch"))
	metatable := vm.L.NewTable()
	metatable.RawSetString("__index", library)
	vm.L.SetMetatable(lua.LString(""), metatable)
}

// fromStart turns a position that may count from the end into one that counts from 1.
func fromStart(position int, text string) int {
	if position < 0 {
		return max(position+len(text)+1, 0)
	}
	return position
}

func substring(text string, first, last int) string {
	first, last = max(fromStart(first, text), 1), min(fromStart(last, text), len(text))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func byteCodes(L *lua.LState) int {
	text, first := checkString(L, 1), optInt(L, 2, 1)
	text = substring(text, first, optInt(L, 3, first))
	return pushList(L, len(text), func(i int) lua.LValue { return lua.LNumber(text[i]) })
}

func fromCodes(L *lua.LState) int {
	text := make([]byte, L.GetTop())
	for i := range text {
		code := checkInt(L, i+1)
		if code < 0 || code > 255 {
			badArgument(L, i+1, "invalid value")
		}
		text[i] = byte(code)
	}
	return pushString(L, string(text))
}

// changeCase maps the 26 ASCII letters and leaves every other byte alone.
func changeCase(from, to byte) lua.LGFunction {
	return func(L *lua.LState) int {
		text := []byte(checkString(L, 1))
		for i, c := range text {
			if c-from < 26 {
				text[i] = c - from + to
			}
		}
		return pushString(L, string(text))
	}
}

func repeat(L *lua.LState) int {
	text, count, separator := checkString(L, 1), checkInt(L, 2), optString(L, 3, "")
	if count < 1 {
		return pushString(L, "")
	}
	checkLength(L, float64(count)*float64(len(text)+len(separator)))
	return pushString(L, strings.Repeat(separator+text, count)[len(separator):])
}
