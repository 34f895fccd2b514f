package bindings

import (
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/luavm"
	"saddlelab/internal/suggest"
)

// energyParams are the named values that a density or potential gets as its last argument.
// They are a copy, so that changing the script's table later does not change the energy.
type energyParams api.Record

// paramsAdvice answers an unknown option that may have been meant as a parameter.
const paramsAdvice = "; a parameter goes in params = { name = value }"

// energyParamsType converts to energyParams.
var energyParamsType = api.Type{Name: "table<string, any>", Want: "a table { name = value }", Convert: func(v lua.LValue) (any, error) {
	table, ok := v.(*lua.LTable)
	if !ok {
		return nil, api.ErrMismatch
	}
	var params energyParams
	for key, value := range api.Pairs(table) {
		name, ok := key.(lua.LString)
		if !ok {
			return nil, fmt.Errorf("%s has no name: write { name = value }", api.Describe(value))
		}
		if value.Type() == lua.LTNumber {
			if _, err := api.Number.Check(string(name), value); err != nil {
				return nil, err
			}
		}
		params = append(params, api.Pair{Key: string(name), Value: snapshot(value, map[*lua.LTable]*lua.LTable{})})
	}
	return params, nil
}}

// snapshot copies plain tables, however deep. Those with a metatable are someone's objects, and stay.
func snapshot(v lua.LValue, copies map[*lua.LTable]*lua.LTable) lua.LValue {
	table, ok := v.(*lua.LTable)
	if !ok || table.Metatable != lua.LNil {
		return v
	}
	if copies[table] == nil {
		copies[table] = &lua.LTable{Metatable: lua.LNil}
		for key, value := range api.Pairs(table) {
			copies[table].RawSet(key, snapshot(value, copies))
		}
	}
	return copies[table]
}

// find returns the position of a parameter, or an error that suggests another name.
func (p energyParams) find(name string) (int, error) {
	var names []string
	for i, pair := range p {
		if pair.Key == name {
			return i, nil
		}
		names = append(names, pair.Key)
	}
	if len(p) == 0 {
		return 0, fmt.Errorf("the energy has no parameter %q: it was made without params", name)
	}
	return 0, fmt.Errorf("the energy has no parameter %q%s", name, suggest.Hint(name, names))
}

// merged returns a copy with some values replaced.
func (p energyParams) merged(changes energyParams) (energyParams, error) {
	merged := append(energyParams(nil), p...)
	for _, change := range changes {
		i, err := p.find(change.Key)
		if err != nil {
			return nil, err
		}
		merged[i].Value = change.Value
	}
	return merged, nil
}

// copy returns the params as a new plain table.
func (p energyParams) copy() api.Record {
	record, copies := make(api.Record, len(p)), map[*lua.LTable]*lua.LTable{}
	for i, pair := range p {
		record[i] = api.Pair{Key: pair.Key, Value: snapshot(pair.Value.(lua.LValue), copies)}
	}
	return record
}

// table returns the copy that a density gets. An unknown name is nil there, so that "p.name or 1"
// works; explain adds the latest such name to an error about a nil.
func (p energyParams) table(L *lua.LState) (table *lua.LTable, explain func(error) error) {
	const advice = "it holds the params, which follow the unknowns; for several unknowns, set fields in sl.energy"
	table = withAdvice(L, api.ToLua(L, p.copy()).(*lua.LTable), advice)
	var missing error
	L.SetField(table.Metatable, "__index", L.NewFunction(func(L *lua.LState) int {
		_, missing = p.find(L.Get(2).String())
		return 0
	}))
	return table, func(err error) error {
		var raised *luavm.Error
		if missing != nil && errors.As(err, &raised) && raised.Value.Type() == lua.LTString && strings.Contains(raised.Message, "nil") {
			raised.Message += "; " + missing.Error()
			raised.Value = lua.LString(raised.Message)
		}
		return err
	}
}
