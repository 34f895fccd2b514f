package api

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/suggest"
)

// Values holds checked arguments and options by name.
// Asking for a name that was not declared is a fault in the binding, and panics.
type Values struct {
	entries []entry
}

type entry struct {
	name  string
	raw   lua.LValue
	value any
}

func (v *Values) find(name string) *entry {
	for i := range v.entries {
		if v.entries[i].name == name {
			return &v.entries[i]
		}
	}
	panic("undeclared argument " + name)
}

// Has reports whether the script gave the value. A default does not count.
func (v *Values) Has(name string) bool { return v.find(name).raw != lua.LNil }

// Raw returns the value as the script gave it.
func (v *Values) Raw(name string) lua.LValue { return v.find(name).raw }

// Value returns the converted value, or else its default, or else nil.
func (v *Values) Value(name string) any { return v.find(name).value }

// Float returns a number, or 0 if there is none.
func (v *Values) Float(name string) float64 { return Get[float64](v, name) }

// Int returns an integer, or 0 if there is none.
func (v *Values) Int(name string) int { return Get[int](v, name) }

// String returns a string, or "" if there is none.
func (v *Values) String(name string) string { return Get[string](v, name) }

// Get returns the converted value from a *Call or *Values, or the zero T if there is none.
func Get[T any](from interface{ Value(string) any }, name string) T {
	value := from.Value(name)
	if value == nil {
		var zero T
		return zero
	}
	return value.(T)
}

func (v *Values) add(p *Param, raw lua.LValue, required bool) (err error) {
	e := entry{name: p.Name, raw: raw}
	switch {
	case raw != lua.LNil:
		e.value, err = p.Type.Check(p.Name, raw)
	case p.Default != nil:
		e.value, err = p.Type.Check(p.Name, ToLua(nil, p.Default))
	case required:
		err = fmt.Errorf("%s is missing or nil: it must be %s", p.Name, p.Type.Want)
	}
	v.entries = append(v.entries, e)
	return err
}

// addOptions checks a table of options, which may be nil.
func (v *Values) addOptions(options []Param, table *lua.LTable, advice string) error {
	for key := range Pairs(table) {
		name, ok := key.(lua.LString)
		if !ok {
			return fmt.Errorf("%s has no name: write options as name = value%s",
				Describe(table.RawGet(key)), suggest.Hint("", Names(options)))
		}
		if !slices.ContainsFunc(options, func(p Param) bool { return p.Name == string(name) }) {
			if suggest.Nearest(string(name), Names(options)) != "" {
				advice = ""
			}
			return fmt.Errorf("unknown option %q%s%s", string(name), suggest.Hint(string(name), Names(options)), advice)
		}
	}
	for i := range options {
		raw := lua.LNil
		if table != nil {
			raw = table.RawGetString(options[i].Name)
		}
		if err := v.add(&options[i], raw, options[i].Required); err != nil {
			return err
		}
	}
	return nil
}

// unpack checks the arguments on the stack, from position first, against a declaration.
func (c *Call) unpack(f *Func, first int) error {
	c.entries = make([]entry, 0, len(f.Args)+len(f.Options))
	at := first
	for i := range f.Args {
		p := &f.Args[i]
		if p.Name == "..." {
			return c.unpackRest(p, at, first)
		}
		if err := c.add(p, c.L.Get(at), !p.Optional); err != nil {
			return err
		}
		at++
	}
	if f.Options != nil {
		table, ok := c.L.Get(at).(*lua.LTable)
		if !ok && c.L.Get(at) != lua.LNil {
			return fmt.Errorf("options go in a table, as in %s; got %s", f.Usage(c.Name), Describe(c.L.Get(at)))
		}
		if err := c.addOptions(f.Options, table, f.Advice); err != nil {
			return err
		}
		at++
	}
	for ; at <= c.L.GetTop(); at++ {
		if c.L.Get(at) != lua.LNil {
			return fmt.Errorf("too many arguments: write %s", f.Usage(c.Name))
		}
	}
	return nil
}

func (c *Call) unpackRest(p *Param, at, first int) error {
	var rest []any
	for ; at <= c.L.GetTop(); at++ {
		value, err := p.Type.Check(fmt.Sprintf("argument %d", at-first+1), c.L.Get(at))
		if err != nil {
			return err
		}
		rest = append(rest, value)
	}
	c.entries = append(c.entries, entry{p.Name, lua.LNil, rest})
	return nil
}
