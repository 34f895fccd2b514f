package luavm

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (vm *VM) openTable() {
	vm.publish("table", []function{
		{"concat", concatList},
		{"foreach", forEach},
		{"foreachi", forEachItem},
		{"getn", func(L *lua.LState) int { return pushNumber(L, checkTable(L, 1).Len()) }},
		{"insert", vm.insert},
		{"maxn", largestIndex},
		{"pack", pack},
		{"remove", remove},
		{"sort", vm.sort},
		{"unpack", unpack},
	})
}

// item is LTable.RawGetInt for any index: that one misses those below 1.
func item(t *lua.LTable, i int) lua.LValue {
	if i >= 1 && i < lua.MaxArrayIndex {
		return t.RawGetInt(i)
	}
	return t.RawGetH(lua.LNumber(i))
}

func concatList(L *lua.LState) int {
	separator, t := optString(L, 2, ""), checkTable(L, 1)
	var whole strings.Builder
	for i, last := optInt(L, 3, 1), optInt(L, 4, t.Len()); i <= last; i++ {
		text, ok := asString(item(t, i))
		if !ok {
			fail(L, "invalid value (%s) at index %d in table for 'concat'", typeName(L, item(t, i)), i)
		}
		checkLength(L, float64(whole.Len()+len(text)))
		if whole.WriteString(text); i < last {
			whole.WriteString(separator)
		}
	}
	return pushString(L, whole.String())
}

func forEach(L *lua.LState) int {
	t, visit := checkTable(L, 1), checkFunction(L, 2)
	for key, value, _ := next(t, lua.LNil); key != lua.LNil; key, value, _ = next(t, key) {
		if result := callOne(L, visit, key, value); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func forEachItem(L *lua.LState) int {
	t, visit := checkTable(L, 1), checkFunction(L, 2)
	for i := range t.Len() {
		if result := callOne(L, visit, lua.LNumber(i+1), item(t, i+1)); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func (vm *VM) insert(L *lua.LState) int {
	t := checkTable(L, 1)
	end := t.Len() + 1
	at := end
	switch L.GetTop() {
	case 2:
	case 3:
		at = checkInt(L, 2)
	default:
		fail(L, "wrong number of arguments to 'insert'")
	}
	for i := end; i > at; i-- {
		vm.poll()
		t.RawSetInt(i, item(t, i-1))
	}
	t.RawSetInt(at, L.Get(-1))
	return 0
}

func remove(L *lua.LState) int {
	t := checkTable(L, 1)
	trim(t)
	at := optInt(L, 2, t.Len())
	if at < 1 || at > t.Len() {
		return 0
	}
	return push(L, t.Remove(at))
}

func largestIndex(L *lua.LState) int {
	t, largest := checkTable(L, 1), lua.LNumber(0)
	for key, _, _ := next(t, lua.LNil); key != lua.LNil; key, _, _ = next(t, key) {
		if x, ok := key.(lua.LNumber); ok {
			largest = max(largest, x)
		}
	}
	return push(L, largest)
}

func pack(L *lua.LState) int {
	t := L.CreateTable(L.GetTop(), 1)
	for i, value := range arguments(L, 1) {
		t.RawSetInt(i+1, value)
	}
	t.RawSetString("n", lua.LNumber(L.GetTop()))
	return push(L, t)
}

func unpack(L *lua.LState) int {
	t := checkTable(L, 1)
	first, last := optInt(L, 2, 1), optInt(L, 3, t.Len())
	return pushList(L, last-first+1, func(i int) lua.LValue { return item(t, first+i) })
}

// sort is stable, so its result does not depend on the algorithm.
func (vm *VM) sort(L *lua.LState) int {
	t := checkTable(L, 1)
	less := func(a, b lua.LValue) bool {
		ordered := a.Type() == lua.LTNumber || a.Type() == lua.LTString || L.GetMetaField(a, "__lt") != lua.LNil
		if !ordered || a.Type() != b.Type() {
			throw(lua.LString(vm.innermostLine(L) + incomparable(L, a, b)))
		}
		return L.LessThan(a, b)
	}
	if L.Get(2) != lua.LNil {
		order := checkFunction(L, 2)
		less = func(a, b lua.LValue) bool { return lua.LVAsBool(callOne(L, order, a, b)) }
	}
	items := slices.Clone(privateTable(t).array[:t.Len()])
	slices.SortStableFunc(items, func(a, b lua.LValue) int {
		if vm.poll(); less(a, b) {
			return -1
		}
		return 0 // the stable sort only asks whether the answer is negative
	})
	for i, value := range items {
		t.RawSetInt(i+1, value)
	}
	return 0
}
