package api

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
	"saddlelab/internal/suggest"
)

const (
	// classKey holds the *Class in a metatable.
	classKey = "__class"
	// objectsKey holds the list of the metatables of objects in the Lua registry.
	objectsKey = "saddlelab objects"
)

// Metatable returns the metatable of an installed class.
func Metatable(L *lua.LState, class string) *lua.LTable {
	return L.GetTypeMetatable(Qualified(class)).(*lua.LTable)
}

// ClassOf returns the class of an object or an instance, or nil.
func ClassOf(v lua.LValue) *Class {
	var meta lua.LValue
	switch v := v.(type) {
	case *lua.LUserData:
		meta = v.Metatable
	case *lua.LTable:
		meta = v.Metatable
	}
	table, ok := meta.(*lua.LTable)
	if !ok {
		return nil
	}
	class, _ := Unwrap[*Class](table.RawGetString(classKey))
	return class
}

// wrap makes an object of the class that claims the value.
func wrap(L *lua.LState, value any) lua.LValue {
	metatables := L.NewTypeMetatable(objectsKey)
	for i := 1; i <= metatables.Len(); i++ {
		meta := metatables.RawGetInt(i).(*lua.LTable)
		if class, _ := Unwrap[*Class](meta.RawGetString(classKey)); class.Is(value) {
			return &lua.LUserData{Value: value, Env: L.Env, Metatable: meta}
		}
	}
	panic(fmt.Sprintf("no Lua class for %T", value))
}

// install makes the metatable of a class, and returns its methods in order.
func (class *Class) install(L *lua.LState) []*lua.LFunction {
	meta := L.NewTypeMetatable(Qualified(class.Name))
	meta.RawSetString(classKey, &lua.LUserData{Value: class, Metatable: lua.LNil})
	meta.RawSetString("__name", lua.LString(class.Name))
	meta.RawSetString("__members", ToLua(L, class.Members())) // for completion at the prompt
	if class.Incomparable != "" {
		meta.RawSetString("__compare_hint", lua.LString(class.Incomparable))
	}
	methods, byName := make([]*lua.LFunction, len(class.Methods)), L.NewTable()
	for i := range class.Methods {
		methods[i] = class.method(L, &class.Methods[i])
		byName.RawSetString(class.Methods[i].Name, methods[i])
	}
	set := func(event string, run func(*Call) (any, error)) {
		meta.RawSetString("__"+event, L.NewFunction(func(L *lua.LState) int {
			c := &Call{L: L, Self: self(L.Get(1))}
			if ClassOf(L.Get(1)) != class && ClassOf(L.Get(2)) != class {
				c.Raise(fmt.Errorf("__%s needs %s", event, article(class.Name)))
			}
			return c.finish(run(c))
		}))
	}
	if class.Summary != nil {
		set("tostring", func(c *Call) (any, error) { return class.Summary(c.Self), nil })
		set("concat", concatenate)
	}
	if class.Is == nil {
		meta.RawSetString("__index", byName)
	} else {
		L.NewTypeMetatable(objectsKey).Append(meta)
		set("index", func(c *Call) (any, error) { return class.member(c, byName) })
		set("newindex", func(*Call) (any, error) {
			return nil, fmt.Errorf("%s cannot be changed: make a new one", article(class.Name))
		})
	}
	for _, operator := range class.Operators {
		set(operator.Event, operator.Run)
	}
	return methods
}

func self(v lua.LValue) any {
	if object, ok := v.(*lua.LUserData); ok {
		return contents(object)
	}
	return v
}

func concatenate(c *Call) (any, error) {
	return luavm.ToString(c.L, c.L.Get(1)) + luavm.ToString(c.L, c.L.Get(2)), nil
}

func (class *Class) method(L *lua.LState, f *Func) *lua.LFunction {
	name := class.Name + ":" + f.Name
	return L.NewFunction(func(L *lua.LState) int {
		c := &Call{L: L, Name: name, Self: self(L.Get(1))}
		if ClassOf(L.Get(1)) != class {
			c.Raise(fmt.Errorf("call a method with a colon, not a dot: %s", f.Usage(name)))
		}
		return c.run(f, 2)
	})
}

// Members lists the names of the fields and methods.
func (class *Class) Members() []string {
	names := Names(class.Fields)
	for _, method := range class.Methods {
		names = append(names, method.Name)
	}
	return names
}

// member reads a method or a field of an object.
func (class *Class) member(c *Call, methods *lua.LTable) (any, error) {
	key, ok := c.L.Get(2).(lua.LString)
	if !ok {
		return nil, fmt.Errorf("%s cannot be indexed by %s%s",
			article(class.Name), Describe(c.L.Get(2)), suggest.Hint("", class.Members()))
	}
	name := string(key)
	if method := methods.RawGetString(name); method != lua.LNil {
		return method, nil
	}
	for _, field := range class.Fields {
		if field.Name == name {
			return ToLua(c.L, field.Get(c.Self)), nil
		}
	}
	return nil, fmt.Errorf("%s has no %q%s%s", article(class.Name), name, suggest.Hint(name, class.Members()), class.Advice)
}
