package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
)

// adviceKey holds, in a table's metatable, what to tell a script that takes the table for a number.
const adviceKey = "__advice"

// withAdvice makes arithmetic on a table an error that gives the advice.
func withAdvice(L *lua.LState, table *lua.LTable, advice string) *lua.LTable {
	misused := L.NewFunction(func(L *lua.LState) int {
		(&api.Call{L: L}).Raise(fmt.Errorf("cannot do arithmetic on a table: %s", advice))
		return 0
	})
	meta := api.Record{{Key: adviceKey, Value: advice}}
	for _, event := range []string{"__add", "__sub", "__mul", "__div", "__pow", "__unm"} {
		meta = append(meta, api.Pair{Key: event, Value: misused})
	}
	table.Metatable = api.ToLua(L, meta)
	return table
}

// tableAdvice returns what withAdvice gave a table, or "".
func tableAdvice(v lua.LValue) string {
	if table, ok := v.(*lua.LTable); ok {
		if meta, ok := table.Metatable.(*lua.LTable); ok {
			return lua.LVAsString(meta.RawGetString(adviceKey))
		}
	}
	return ""
}
