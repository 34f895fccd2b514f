package bindings

import (
	"errors"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/grid"
	"saddlelab/core/store"
)

// maxNesting bounds the depth of tables that leave the Lua state, and so catches cycles.
const maxNesting = 32

var errNesting = fmt.Errorf("tables are nested past the limit of %d; does one contain itself?", maxNesting)

// toStored converts a Lua value, which errors call by its path, to the data of package store.
func toStored(v lua.LValue, path string, depth int) (any, error) {
	if field, ok := api.Unwrap[*grid.Field](v); ok {
		return field, nil
	}
	switch v := v.(type) {
	case lua.LNumber:
		return float64(v), nil
	case lua.LString:
		return string(v), nil
	case lua.LBool:
		return bool(v), nil
	case *lua.LTable:
		if depth == maxNesting {
			return nil, errNesting
		}
		return tableToStored(v, path, depth+1)
	}
	return nil, fmt.Errorf("%s is %s; only fields, numbers, strings, booleans and tables of them can be saved", path, api.Describe(v))
}

func tableToStored(table *lua.LTable, path string, depth int) (_ any, err error) {
	if entries, isList := api.Entries(table); isList {
		list := make([]any, len(entries))
		for i, entry := range entries {
			if list[i], err = toStored(entry, fmt.Sprintf("%s[%d]", path, i+1), depth); err != nil {
				return nil, err
			}
		}
		return list, nil
	}
	var record store.Record
	class := api.ClassOf(table)
	if class != nil {
		record.Class = class.Name
	}
	for key, value := range api.Pairs(table) {
		name, named := key.(lua.LString)
		if !named {
			return nil, errors.New(path + " must be either a list without gaps or a table of names")
		}
		data, err := toStored(value, path+"."+string(name), depth)
		if err != nil {
			return nil, err
		}
		if x, isNumber := data.(float64); isNumber && isCounter(class, string(name)) && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			data = int(x)
		}
		record.Entries = append(record.Entries, store.Entry{Key: string(name), Data: data})
	}
	return record, nil
}

// isCounter reports whether a class declares a key as an integer, as NumPy should then see it.
func isCounter(class *api.Class, key string) bool {
	return class != nil && slices.ContainsFunc(class.Fields, func(p api.Param) bool {
		return p.Name == key && p.Type.Name == api.Integer.Name
	})
}

// fromStored returns what api.ToLua takes. A record of an unknown class becomes a plain table.
func (lib *library) fromStored(data any) any {
	switch data := data.(type) {
	case []any:
		for i, item := range data {
			data[i] = lib.fromStored(item)
		}
	case store.Record:
		record := make(api.Record, len(data.Entries))
		for i, entry := range data.Entries {
			record[i] = api.Pair{Key: entry.Key, Value: lib.fromStored(entry.Data)}
		}
		if slices.ContainsFunc(lib.topics, func(t api.Topic) bool { return t.Class != nil && t.Class.Is == nil && t.Name == data.Class }) {
			return api.Instance{Class: data.Class, Record: record}
		}
		return record
	}
	return data
}
