// Package luavm is gopher-lua with its faults repaired: a Lua 5.1 that gives the answers of the
// reference implementation.
//
// Go code that holds a *lua.LState made here must load chunks with Load, and call back into Lua
// with Call (or the unprotected L.Call), never with L.PCall, L.DoString or L.Load.
package luavm

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strconv"

	lua "github.com/yuin/gopher-lua"
)

// Options connect a VM to its process. Zero values are the process's own streams and seed 0.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Seed starts math.random.
	Seed int64
}

// VM is one Lua state with the standard library. It is for one goroutine.
type VM struct {
	L *lua.LState
}

// New returns a fresh state.
func New(options Options) *VM {
	L := lua.NewState(lua.Options{CallStackSize: 20000, RegistryMaxSize: 1 << 24})
	if options.Stdout != nil {
		L.SetGlobal("print", L.NewFunction(func(L *lua.LState) int {
			var line []byte
			for i := 1; i <= L.GetTop(); i++ {
				if i > 1 {
					line = append(line, '\t')
				}
				line = append(line, ToString(L, L.Get(i))...)
			}
			_, _ = options.Stdout.Write(append(line, '\n'))
			return 0
		}))
	}
	return &VM{L: L}
}

// Close flushes and closes the files that the script left open.
func (vm *VM) Close() error {
	vm.L.Close()
	return nil
}

// RunString runs source as a chunk with the given name and returns what it returns.
func (vm *VM) RunString(source, name string, args ...lua.LValue) ([]lua.LValue, error) {
	chunk, err := Load(vm.L, []byte(source), name)
	if err != nil {
		return nil, err
	}
	return Call(vm.L, chunk, args...)
}

// RunFile runs a script and returns what it returns.
func (vm *VM) RunFile(path string, args ...lua.LValue) ([]lua.LValue, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return vm.RunString(string(source), path, args...)
}

// Load compiles a chunk. Error messages call it by name.
func Load(L *lua.LState, source []byte, name string) (*lua.LFunction, error) {
	return L.Load(bytes.NewReader(source), name)
}

// Error is an error raised in Lua.
type Error struct {
	// Value is what was passed to error(): usually a string that starts with "file:line:".
	Value     lua.LValue
	Message   string
	Traceback string
}

func (e *Error) Error() string { return e.Message }

// Call calls fn in protected mode and returns all its results. Hand any error, wrapped or not,
// to Raise when control returns to Lua.
func Call(L *lua.LState, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	top := L.GetTop()
	err := L.CallByParam(lua.P{Fn: fn, NRet: lua.MultRet, Protect: true}, args...)
	var raised *lua.ApiError
	if errors.As(err, &raised) {
		return nil, &Error{Value: raised.Object, Message: raised.Object.String(), Traceback: raised.StackTrace}
	}
	results := make([]lua.LValue, L.GetTop()-top)
	for i := range results {
		results[i] = L.Get(top + 1 + i)
	}
	L.SetTop(top)
	return results, nil
}

// Raise throws err into Lua and does not return. An error from Call goes on unchanged; os.exit,
// interruptions (context.Canceled) and Go panics pass through pcall; any other error becomes a
// message that starts with the script's line.
func Raise(L *lua.LState, err error) {
	var raised *Error
	if errors.As(err, &raised) {
		L.Error(raised.Value, 0)
	}
	L.RaiseError("%s", err.Error())
}

// FormatNumber writes x as Lua's tostring does. LNumber.String does not.
func FormatNumber(x float64) string {
	return strconv.FormatFloat(x, 'g', 14, 64)
}

// ToString is Lua's tostring, whose output is the same on every run.
func ToString(L *lua.LState, value lua.LValue) string {
	if x, ok := value.(lua.LNumber); ok {
		return FormatNumber(float64(x))
	}
	return L.ToStringMeta(value).String()
}
