package bindings

import (
	"errors"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/expr"
	"saddlelab/internal/luavm"
)

// branchAdvice answers any attempt to branch on a field or a symbol.
const branchAdvice = "a field or an unknown has many values, but if, and, or, not, <, > and == need a single one: " +
	"write sl.where(sl.gt(u, 0), a, b), with sl.lt, sl.le, sl.gt, sl.ge, sl.eq or sl.ne"

// masksKey holds, in the Lua registry, the set of comparisons made by the density being traced.
const masksKey = "saddlelab masks"

// refuseBranches makes it an error, until stop, to branch in the ways that Lua would silently get
// wrong: on a symbol being equal to a number, on the result of a comparison, or on one of the
// density's own unknowns. Other tests of truth may be the idiom "value or default", and pass.
func refuseBranches(L *lua.LState, density *lua.LFunction, unknowns []any) (stop func()) {
	registry, masks := L.G.Registry, L.NewTable()
	outer := registry.RawGetString(masksKey)
	registry.RawSetString(masksKey, masks)
	unwatch := luavm.Watch(L, func(b luavm.Branch) {
		symbol, isSymbol := b.Value.Value.(*expr.Node)
		_, withNumber := b.Other.(lua.LNumber)
		isMask := masks.RawGet(b.Value) != lua.LNil
		isUnknown := isSymbol && b.In == density && slices.Contains(unknowns, any(symbol))
		if (withNumber && (isSymbol || isMask)) || (b.Other == nil && (isMask || isUnknown)) {
			(&api.Call{L: L}).Raise(errors.New(branchAdvice))
		}
	})
	return func() {
		unwatch()
		registry.RawSetString(masksKey, outer)
	}
}

// noteMask tells refuseBranches, if it is watching, that a value is the result of a comparison.
func noteMask(L *lua.LState, value expr.Value) lua.LValue {
	mask := api.ToLua(L, value)
	if masks, ok := L.G.Registry.RawGetString(masksKey).(*lua.LTable); ok && mask.Type() == lua.LTUserData {
		masks.RawSet(mask, lua.LTrue)
	}
	return mask
}
