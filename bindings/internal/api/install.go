package api

import lua "github.com/yuin/gopher-lua"

// Topic is something that has help: a module, a function, a class or a method.
type Topic struct {
	// Name is as a script writes it: "sl.imf", "sl.plot", "field", "field:at".
	Name string
	// Value is the function, or the table of a module. It is nil for a class.
	Value  lua.LValue
	Module *Module
	Func   *Func
	Class  *Class
}

// Path returns the name by which a script calls one of the module's functions.
func (m *Module) Path(f *Func) string {
	if m.Nested {
		return "sl." + m.Name + "." + f.Name
	}
	return "sl." + f.Name
}

// Install makes the modules available to require, and returns the table sl and their topics.
// require "saddlelab" gives the table sl, and require "saddlelab.NAME" gives sl.NAME, or
// where there is no such entry, a table of the functions of the module NAME. So does
// "saddlelab.plot.field" give sl.plot.field.
func Install(L *lua.LState, modules []Module) (*lua.LTable, []Topic) {
	preload := L.GetField(L.GetGlobal("package"), "preload")
	provide := func(name string, value lua.LValue) {
		L.SetField(preload, name, L.NewFunction(func(L *lua.LState) int {
			L.Push(value)
			return 1
		}))
	}
	var topics []Topic
	root := L.NewTable()
	for i := range modules {
		m, table := &modules[i], L.NewTable()
		for j := range m.Funcs {
			f := &m.Funcs[j]
			fn := f.Function(L, m.Path(f))
			table.RawSetString(f.Name, fn)
			if m.Nested {
				provide("saddlelab."+m.Name+"."+f.Name, fn)
			} else {
				root.RawSetString(f.Name, fn)
			}
			topics = append(topics, Topic{Name: m.Path(f), Value: fn, Func: f})
		}
		for _, class := range m.Classes {
			topics = append(topics, Topic{Name: class.Name, Class: class})
			for j, fn := range class.install(L) {
				f := &class.Methods[j]
				topics = append(topics, Topic{Name: class.Name + ":" + f.Name, Value: fn, Func: f})
			}
		}
		if m.Nested {
			root.RawSetString(m.Name, table)
		}
		provide("saddlelab."+m.Name, table)
		topics = append(topics, Topic{Name: "sl." + m.Name, Value: table, Module: m})
	}
	provide("saddlelab", root)
	for name, value := range Pairs(root) {
		provide("saddlelab."+name.String(), value)
	}
	return root, topics
}
