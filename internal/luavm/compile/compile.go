// Package compile turns Lua 5.1 source into code for gopher-lua's virtual machine.
//
// It stands in for gopher-lua's own front end, which silently miscompiles multiple assignments,
// and/or assigned to a local, table constructors of 50 items or more, `local f = function`, break
// and goto past captured locals, and literals such as -0 and 0010, among others.
package compile

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// Runtime is what compiled code calls where the virtual machine's own instruction is wrong.
type Runtime struct {
	// Concat, Pow and Mod take an operator's operands and return its value.
	Concat, Pow, Mod *lua.LFunction
	// Bounds turns the three values of a numeric for into numbers.
	Bounds *lua.LFunction
	// Trim is given a table after nil was stored in it.
	Trim *lua.LFunction
	// Poll runs once in every turn of a loop and in every function that calls another.
	Poll func()
}

// Chunk is a piece of source.
type Chunk struct {
	Text string
	// Name starts error messages. Source is what debug.getinfo reports.
	Name, Source string
	// Session, if not nil, holds the locals of earlier chunks. Those that this chunk declares
	// at its top level are appended to it, as cells whose value is a Go nil until they are set.
	Session *[]Cell
}

// Cell is a local that outlives its chunk.
type Cell struct {
	Name  string
	Value *lua.Upvalue
}

// SyntaxError says why a chunk is not Lua.
type SyntaxError struct {
	Message string
	// Incomplete is set when more text could cure it.
	Incomplete bool
}

func (e *SyntaxError) Error() string { return e.Message }

func refuse(name string, line int, format string, args ...any) {
	panic(&SyntaxError{Message: fmt.Sprintf("%s:%d: %s", name, line, fmt.Sprintf(format, args...))})
}

// Compile returns the chunk as a function whose globals are env.
func Compile(chunk Chunk, runtime *Runtime, env *lua.LTable) (compiled *lua.LFunction, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *SyntaxError:
			err = failure
		default:
			panic(failure)
		}
	}()
	main, cells := parse(chunk)
	compiled = &lua.LFunction{Env: env, Proto: generate(main, &chunk, runtime)}
	for _, v := range main.upvalues {
		compiled.Upvalues = append(compiled.Upvalues, v.cell)
	}
	if chunk.Session != nil {
		*chunk.Session = append(*chunk.Session, cells...)
	}
	return compiled, nil
}
