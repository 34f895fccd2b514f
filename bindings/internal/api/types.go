package api

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/float"
	"saddlelab/internal/suggest"
)

// ErrMismatch is what Type.Convert returns for a value of another type.
var ErrMismatch = errors.New("wrong type")

// largestInteger is the end of the range in which a Lua number holds every integer.
const largestInteger = 1 << 53

// The plain types. Numbers are finite and convert to float64, integers to int. Strings never
// pass for numbers, nor numbers for strings.
var (
	Number      = number("a finite number", func(float64) bool { return true })
	Positive    = number("a positive number", func(x float64) bool { return x > 0 })
	NonNegative = number("a number that is 0 or more", func(x float64) bool { return x >= 0 })
	Integer     = integer("an integer", -largestInteger)
	Natural     = integer("an integer that is 0 or more", 0)
	Count       = integer("a positive integer", 1)

	String   = plain("string", "a string", func(v lua.LString) any { return string(v) })
	Boolean  = plain("boolean", "true or false", func(v lua.LBool) any { return bool(v) })
	Function = plain("function", "a function", func(v *lua.LFunction) any { return v })
	Table    = plain("table", "a table", func(v *lua.LTable) any { return v })
	// Any leaves the value as a lua.LValue.
	Any = plain("any", "a value", func(v lua.LValue) any { return v })
)

func plain[L lua.LValue](name, want string, convert func(L) any) Type {
	return Type{name, want, func(v lua.LValue) (any, error) {
		if typed, ok := v.(L); ok {
			return convert(typed), nil
		}
		return nil, ErrMismatch
	}}
}

func number(want string, allowed func(float64) bool) Type {
	return Type{"number", want, func(v lua.LValue) (any, error) {
		n, ok := v.(lua.LNumber)
		if x := float64(n); ok && float.Finite(x) && allowed(x) {
			return x, nil
		}
		return nil, ErrMismatch
	}}
}

func integer(want string, least float64) Type {
	return Type{"integer", want, func(v lua.LValue) (any, error) {
		n, ok := v.(lua.LNumber)
		if x := float64(n); ok && x == math.Trunc(x) && x >= least && x <= largestInteger {
			return int(x), nil
		}
		return nil, ErrMismatch
	}}
}

// Check converts a value, with an error that calls it by the given name.
func (t Type) Check(name string, v lua.LValue) (any, error) {
	value, err := t.Convert(v)
	switch {
	case err == nil:
		return value, nil
	case errors.Is(err, ErrMismatch):
		return nil, fmt.Errorf("%s must be %s, got %s", name, t.Want, Describe(v))
	}
	return nil, fmt.Errorf("%s: %w", name, err)
}

// Named returns the type under another LuaLS name, such as the signature of a function.
func (t Type) Named(name string) Type {
	t.Name = name
	return t
}

// Enum is one of the given strings.
func Enum(values ...string) Type {
	quoted := make([]string, len(values))
	for i, value := range values {
		quoted[i] = strconv.Quote(value)
	}
	return Type{strings.Join(quoted, "|"), alternatives(quoted), func(v lua.LValue) (any, error) {
		s, ok := v.(lua.LString)
		if !ok {
			return nil, ErrMismatch
		}
		if !slices.Contains(values, string(s)) {
			return nil, fmt.Errorf("unknown value %q%s", string(s), suggest.Hint(string(s), values))
		}
		return string(s), nil
	}}
}

// OneOf converts by the first of the types that fits.
func OneOf(types ...Type) Type {
	names, wants := make([]string, len(types)), make([]string, len(types))
	for i, t := range types {
		names[i], wants[i] = t.Name, t.Want
	}
	return Type{strings.Join(names, "|"), alternatives(wants), func(v lua.LValue) (any, error) {
		failure := ErrMismatch
		for _, t := range types {
			value, err := t.Convert(v)
			if err == nil {
				return value, nil
			}
			if errors.Is(failure, ErrMismatch) {
				failure = err
			}
		}
		return nil, failure
	}}
}

func alternatives(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// List is a table with the keys 1 to n and no others. It converts to []T.
func List[T any](item Type) Type {
	name := item.Name + "[]"
	if strings.Contains(item.Name, "|") {
		name = "(" + item.Name + ")[]"
	}
	return Type{name, "a list (each entry " + item.Want + ")", func(v lua.LValue) (any, error) {
		entries, ok := Entries(v)
		if !ok {
			return nil, ErrMismatch
		}
		list := make([]T, len(entries))
		for i, entry := range entries {
			value, err := item.Convert(entry)
			if err != nil {
				_, err = item.Check("entry "+strconv.Itoa(i+1), entry)
				return nil, err
			}
			list[i] = value.(T)
		}
		return list, nil
	}}
}

// OneOrList is an item or a list of them. Either converts to []T.
func OneOrList[T any](item Type) Type {
	single := item
	single.Convert = func(v lua.LValue) (any, error) {
		value, err := item.Convert(v)
		if err != nil {
			return nil, err
		}
		return []T{value.(T)}, nil
	}
	t := OneOf(single, List[T](item))
	t.Want = item.Want + ", or a list of such"
	return t
}

// Object is the type of the objects of a class, which convert to their Go value, a T.
func Object[T any](class string) Type {
	return Type{Qualified(class), article(class), func(v lua.LValue) (any, error) {
		if value, ok := Unwrap[T](v); ok {
			return value, nil
		}
		return nil, ErrMismatch
	}}
}

// Shaped is a table of a class of tables. It converts to *lua.LTable; its fields are not checked.
func Shaped(class string) Type {
	return Type{Qualified(class), article(class), Table.Convert}
}

// Struct is a table with named keys, checked as options are. It converts to *Values.
func Struct(fields ...Param) Type {
	parts := make([]string, len(fields))
	for i, p := range fields {
		parts[i] = p.Name + "?: " + p.Type.Name
		if p.Required {
			parts[i] = p.Name + ": " + p.Type.Name
		}
	}
	want := "a table { " + strings.Join(Names(fields), ", ") + " }"
	return Type{"{ " + strings.Join(parts, ", ") + " }", want, func(v lua.LValue) (any, error) {
		table, ok := v.(*lua.LTable)
		if !ok {
			return nil, ErrMismatch
		}
		values := &Values{}
		return values, values.addOptions(fields, table, "")
	}}
}

// Qualified returns the LuaLS name of a class.
func Qualified(class string) string {
	return "saddlelab." + class
}

func article(noun string) string {
	if strings.ContainsAny(noun[:1], "aeiou") {
		return "an " + noun
	}
	return "a " + noun
}
