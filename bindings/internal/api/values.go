package api

import (
	"fmt"
	"iter"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/float"
)

// Record is a table whose keys iterate in the order given. Nil values are left out.
type Record []Pair

// Pair is an entry of a Record.
type Pair struct {
	Key   string
	Value any
}

// Instance is a Record that belongs to a class of tables, whose summary and methods it gets.
type Instance struct {
	Class  string
	Record Record
}

// Tagged is a Record with an entry at index 1, such as { "dirichlet", low = 1 }.
type Tagged struct {
	Tag    any
	Record Record
}

// Lazy is an object whose Go value is made when it is first used. Scripts cannot tell.
type Lazy struct {
	Class string
	Make  func() any
}

// Multiple is several return values.
type Multiple []any

// ToLua converts nil, Lua values, booleans, numbers, strings, records, instances, objects of a
// declared class, and slices of these. It takes no maps, whose order would vary between runs.
func ToLua(L *lua.LState, value any) lua.LValue {
	switch v := value.(type) {
	case nil:
		return lua.LNil
	case lua.LValue:
		return v
	case bool:
		return lua.LBool(v)
	case float64:
		return lua.LNumber(v)
	case int:
		return lua.LNumber(v)
	case string:
		return lua.LString(v)
	case Record:
		table := L.CreateTable(0, len(v))
		for _, pair := range v {
			if value := ToLua(L, pair.Value); value != lua.LNil {
				table.RawSetString(pair.Key, value)
			}
		}
		return table
	case Instance:
		table := ToLua(L, v.Record).(*lua.LTable)
		table.Metatable = Metatable(L, v.Class)
		return table
	case Tagged:
		table := ToLua(L, v.Record).(*lua.LTable)
		table.RawSetInt(1, ToLua(L, v.Tag))
		return table
	case Lazy:
		return &lua.LUserData{Value: v, Env: L.Env, Metatable: Metatable(L, v.Class)}
	}
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.Slice:
		table := L.CreateTable(v.Len(), 0)
		for i := range v.Len() {
			table.RawSetInt(i+1, ToLua(L, v.Index(i).Interface()))
		}
		return table
	case v.Kind() == reflect.String:
		return lua.LString(v.String())
	case v.CanInt():
		return lua.LNumber(v.Int())
	case v.Kind() == reflect.Pointer && v.IsNil():
		return lua.LNil
	}
	return wrap(L, value)
}

// Unwrap returns the Go value of an object, if it is a T. Never read LUserData.Value,
// which may be a Lazy.
func Unwrap[T any](v lua.LValue) (value T, ok bool) {
	if object, isObject := v.(*lua.LUserData); isObject {
		value, ok = contents(object).(T)
	}
	return value, ok
}

func contents(object *lua.LUserData) any {
	if lazy, ok := object.Value.(Lazy); ok {
		object.Value = lazy.Make()
	}
	return object.Value
}

// Pairs iterates over a table, which may be nil, in the same order on every run.
// LTable.ForEach does not.
func Pairs(table *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		if table == nil {
			return
		}
		for key, value := table.Next(lua.LNil); key != lua.LNil && yield(key, value); {
			key, value = table.Next(key)
		}
	}
}

// Entries returns the values of a table whose keys are 1 to n and nothing else.
func Entries(v lua.LValue) ([]lua.LValue, bool) {
	table, ok := v.(*lua.LTable)
	if !ok {
		return nil, false
	}
	entries := make([]lua.LValue, 0, table.Len())
	for key, value := range Pairs(table) {
		if key != lua.LNumber(len(entries)+1) {
			return nil, false
		}
		entries = append(entries, value)
	}
	return entries, true
}

// Describe names a value for an error message: "3.7", "a field", "a list of 2".
func Describe(v lua.LValue) string {
	if class := ClassOf(v); class != nil {
		return article(class.Name)
	}
	switch v := v.(type) {
	case lua.LNumber:
		return float.Format(float64(v), -1)
	case lua.LString:
		return fmt.Sprintf("the string %.60q", string(v))
	case lua.LBool, *lua.LNilType:
		return v.String()
	}
	if entries, ok := Entries(v); ok {
		if len(entries) == 0 {
			return "an empty table"
		}
		return fmt.Sprintf("a list of %d", len(entries))
	}
	return "a " + v.Type().String()
}
