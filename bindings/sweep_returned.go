package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/luavm"
	"saddlelab/internal/sweep"
)

func fromReturned(L *lua.LState, data any) lua.LValue {
	entries, isTable := data.(sweep.Table)
	if !isTable {
		return api.ToLua(L, data)
	}
	table := L.NewTable()
	for _, entry := range entries {
		table.RawSet(fromReturned(L, entry.Key.Data), fromReturned(L, entry.Value.Data))
	}
	return table
}

// maxReturned bounds the entries of a returned table, in which one table may stand many times.
const maxReturned = 1_000_000

// Returned converts what a script returned for its row of a sweep. Whatever is not plain data,
// such as a field, becomes its summary.
func Returned(L *lua.LState, value lua.LValue) (sweep.Value, error) {
	entries := 0
	var convert func(v lua.LValue, depth int) (sweep.Value, error)
	convert = func(v lua.LValue, depth int) (sweep.Value, error) {
		if entries++; entries > maxReturned {
			return sweep.Value{}, fmt.Errorf("it has more than %d entries; write it with sl.save", maxReturned)
		}
		source, isTable := v.(*lua.LTable)
		if !isTable {
			return sweep.Value{Data: plainData(L, v)}, nil
		}
		if depth == maxNesting {
			return sweep.Value{}, errNesting
		}
		table := sweep.Table{}
		for key, item := range api.Pairs(source) {
			converted, err := convert(item, depth+1)
			if err != nil {
				return sweep.Value{}, err
			}
			table = append(table, sweep.Entry{Key: sweep.Value{Data: plainData(L, key)}, Value: converted})
		}
		return sweep.Value{Data: table}, nil
	}
	converted, err := convert(value, 0)
	if err != nil {
		err = fmt.Errorf("the script's return value: %w", err)
	}
	return converted, err
}

func plainData(L *lua.LState, v lua.LValue) any {
	switch v := v.(type) {
	case *lua.LNilType:
		return nil
	case lua.LNumber:
		return float64(v)
	case lua.LBool:
		return bool(v)
	case lua.LString:
		return string(v)
	case *lua.LUserData:
		if api.ClassOf(v) != nil {
			return luavm.ToString(L, v)
		}
	}
	return v.Type().String()
}
