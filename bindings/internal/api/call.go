package api

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
)

// StdlibPrefix starts the chunk names of embedded Lua, whose lines no error blames.
const StdlibPrefix = "[saddlelab] "

// Call is one call from Lua.
type Call struct {
	L *lua.LState
	// Name is the function as a script writes it: "sl.imf", "field:at".
	Name string
	// Self is the Go value of a method's object, or the *lua.LTable.
	Self any
	// Invocations counts the calls of Invoke.
	Invocations int
	Values
}

// Usage shows how the function is called under the given name.
func (f *Func) Usage(name string) string {
	args := Names(f.Args)
	if len(args) == 0 && len(f.Options) > 0 {
		return name + "{ " + strings.Join(Names(f.Options), ", ") + " }"
	}
	if len(f.Options) > 0 {
		args = append(args, "options")
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// Function makes the Lua function of a declaration.
func (f *Func) Function(L *lua.LState, name string) *lua.LFunction {
	return L.NewFunction(func(L *lua.LState) int {
		return (&Call{L: L, Name: name}).run(f, 1)
	})
}

// AsOperator makes a declaration the Run of a __call metamethod.
func (f *Func) AsOperator(name string) func(*Call) (any, error) {
	return func(c *Call) (any, error) {
		c.Name = name
		if err := c.unpack(f, 2); err != nil {
			return nil, err
		}
		return f.Run(c)
	}
}

func (c *Call) run(f *Func, first int) int {
	if err := c.unpack(f, first); err != nil {
		if module, ok := c.L.Get(1).(*lua.LTable); ok && first == 1 && module.RawGetString(f.Name).Type() == lua.LTFunction {
			err = fmt.Errorf("call it with a dot, not a colon: %s", f.Usage(c.Name))
		}
		return c.finish(nil, err)
	}
	return c.finish(f.Run(c))
}

// finish returns a result to Lua or raises an error.
func (c *Call) finish(result any, err error) int {
	if err != nil {
		c.Raise(err)
	}
	values, ok := result.(Multiple)
	if !ok && result != nil {
		c.L.Push(ToLua(c.L, result))
		return 1
	}
	for _, value := range values {
		c.L.Push(ToLua(c.L, value))
	}
	return len(values)
}

// callbackError is an error that comes from Lua, where it already got its line.
type callbackError struct{ error }

func (e callbackError) Unwrap() error { return e.error }

// Raise throws an error at the script's line. Interruptions and callbacks' errors pass as they are.
func (c *Call) Raise(err error) {
	if !errors.As(err, &callbackError{}) && !luavm.IsFatal(err) {
		message := c.Message(err.Error())
		err = &luavm.Error{Value: lua.LString(message), Message: message}
	}
	luavm.Raise(c.L, err)
}

// Message puts the script's line and the function's name before a text.
func (c *Call) Message(text string) string {
	parts := []string{Where(c.L), c.Name, text}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ": ")
}

// Where returns "file:line" for the innermost running line of the user's own code, or "".
func Where(L *lua.LState) string {
	// GetStack counts tail calls as levels and can then go on answering, hence the bound.
	const deepest = 64
	for ; L != nil; L = L.Parent {
		for level := range deepest {
			frame, ok := L.GetStack(level)
			if !ok {
				break
			}
			_, err := L.GetInfo("Sl", frame, lua.LNil)
			if err == nil && frame.CurrentLine > 0 && !strings.HasPrefix(frame.Source, StdlibPrefix) {
				return fmt.Sprintf("%s:%d", frame.Source, frame.CurrentLine)
			}
		}
	}
	return ""
}

// Invoke calls a Lua function, with arguments that go through ToLua, and returns its results.
// Return its error from Func.Run, wrapped or not, and the script sees the original.
func (c *Call) Invoke(fn lua.LValue, args ...any) ([]lua.LValue, error) {
	values := make([]lua.LValue, len(args))
	for i, arg := range args {
		values[i] = ToLua(c.L, arg)
	}
	c.Invocations++
	results, err := luavm.Call(c.L, fn, values...)
	if err != nil {
		return nil, callbackError{err}
	}
	return results, nil
}
