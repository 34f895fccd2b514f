// Package api turns declarations into Lua functions. One declaration gives a function its
// argument checks, its help, its entry in the reference and its LuaLS definition.
package api

import lua "github.com/yuin/gopher-lua"

// Module is a group of functions and a section of the reference.
type Module struct {
	// Name is what follows "saddlelab." in require.
	Name string
	// Title heads the module's section, and Doc, if any, introduces it.
	Title, Doc string
	// Nested puts the functions in the table sl.Name instead of in sl itself.
	Nested bool
	// Brief lists the functions in one table of the reference, instead of a section each.
	Brief   bool
	Funcs   []Func
	Classes []*Class
}

// Func declares a function or a method.
type Func struct {
	Name string
	// Doc is Markdown. Its first sentence is the summary.
	Doc string
	// Example is Lua, shown after the tables.
	Example string
	// Args are the positional arguments. A last one named "..." takes all that remain, as []any.
	Args []Param
	// Options are the keys of one more argument, a table.
	Options []Param
	// Advice ends the error for an unknown option that resembles no known one.
	Advice  string
	Returns []Param
	// Run gets checked arguments. Its result goes through ToLua, and its error is raised
	// with the script's line and the function's name.
	Run func(c *Call) (any, error)
}

// Param declares an argument, an option, a returned value or a field of a class.
type Param struct {
	Name string
	Type Type
	Doc  string
	// Default stands in for a missing argument or option. It is a Go value that ToLua takes.
	Default any
	// Optional marks an argument or a field that may be nil, and Required an option that may not.
	Optional, Required bool
	// Get reads a field of a class of objects.
	Get func(self any) any
}

// Class declares a kind of value: a table with known fields, or an object that wraps a Go value.
type Class struct {
	// Name is a lower-case noun. LuaLS knows the class as "saddlelab.Name".
	Name, Doc string
	Fields    []Param
	// Methods find their object in Call.Self.
	Methods []Func
	// Operators are the metamethods. Their arguments are not checked: read them from Call.L.
	Operators []Operator
	// Is reports whether a Go value is an object of this class. It is nil for a class of tables.
	Is func(value any) bool
	// Summary is what tostring gives for the Go value of an object, or for a *lua.LTable.
	Summary func(self any) string
	// Advice ends the error for an unknown member of an object.
	Advice string
	// Incomparable ends the error for < or > on an object.
	Incomparable string
}

// Operator is a metamethod.
type Operator struct {
	// Event is its name without the underscores, such as "add".
	Event string
	// Signature is what follows the event in a LuaLS @operator line, if it should have one.
	Signature string
	Run       func(c *Call) (any, error)
}

// Type checks a Lua value and converts it to a Go value.
type Type struct {
	// Name is the type as LuaLS writes it.
	Name string
	// Want describes it in an error: "a positive number".
	Want string
	// Convert returns ErrMismatch for a value of another type, or else an error with more to say.
	Convert func(v lua.LValue) (any, error)
}

// Is reports whether a value is a T. It suits Class.Is.
func Is[T any](value any) bool {
	_, ok := value.(T)
	return ok
}

// Names lists the names of parameters.
func Names(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
}
