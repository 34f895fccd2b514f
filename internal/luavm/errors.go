package luavm

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// Error is an error raised in Lua. It is the only kind that pcall catches.
type Error struct {
	// Value is what was passed to error(): usually a string that starts with "file:line:".
	Value     lua.LValue
	Message   string
	Traceback string
}

func (e *Error) Error() string { return e.Message }

// Report returns what to tell the user about an error that nothing caught. It adds the traceback
// if that leads through more than one line of Lua.
func Report(err error) string {
	var raised *Error
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.As(err, &raised) && strings.Count(raised.Traceback, "\n")-strings.Count(raised.Traceback, "\t[C]: ") > 1:
		return raised.Message + "\n" + raised.Traceback
	}
	return err.Error()
}

// Exit is a call of os.exit.
type Exit struct{ Code int }

func (e *Exit) Error() string { return fmt.Sprintf("os.exit(%d)", e.Code) }

type fatal struct{ error }

func (e fatal) Unwrap() error { return e.error }

// Fatal marks an error that must end the script: once raised, it passes through pcall.
func Fatal(err error) error { return fatal{err} }

// IsFatal reports whether err is an interruption or comes from Fatal, os.exit or a Go panic.
func IsFatal(err error) bool {
	return errors.As(err, &fatal{}) || errors.Is(err, context.Canceled)
}

// Raise throws err into Lua and does not return. An error from Call goes on unchanged, a fatal
// one passes through pcall, and any other becomes a message that starts with the script's line.
func Raise(L *lua.LState, err error) {
	var raised *Error
	switch {
	case IsFatal(err):
		panic(Fatal(err))
	case errors.As(err, &raised):
		panic(raised)
	}
	throw(lua.LString(vmOf(L).innermostLine(L) + err.Error()))
}

func throw(value lua.LValue) { panic(&Error{Value: value}) }

// fail raises an error of the running library function, at the line that called it.
func fail(L *lua.LState, format string, args ...any) {
	throw(lua.LString(vmOf(L).where(L, 1) + fmt.Sprintf(format, args...)))
}

// classify turns a recovered panic into an *Error or a fatal error. The stack is still whole.
func (vm *VM) classify(L *lua.LState, recovered any) error {
	switch e := recovered.(type) {
	case *Error:
		return e
	case fatal:
		return e
	case *lua.ApiError:
		return &Error{Value: e.Object}
	}
	if recovered == "lua callstack overflow" { // how a coroutine's stack ends
		return &Error{Value: lua.LString(vm.innermostLine(L) + tooManyCalls())}
	}
	return Fatal(fmt.Errorf("%s%w", vm.innermostLine(L), Bug(recovered)))
}

// Bug describes a Go panic in one line. Call it from the deferred function that recovered it.
func Bug(recovered any) error {
	var callers [32]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers[:])])
	place := ""
	for more, panicking := true, false; more && place == ""; {
		var f runtime.Frame
		f, more = frames.Next()
		if inRuntime := strings.HasPrefix(f.Function, "runtime."); panicking && !inRuntime {
			place = " in " + path.Base(f.Function)
		}
		panicking = panicking || f.Function == "runtime.gopanic"
	}
	cause, _, _ := strings.Cut(fmt.Sprint(recovered), "\n")
	return fmt.Errorf("internal error%s: %s (this is a bug in saddlelab: please report it)", place, cause)
}

func tooManyCalls() string {
	return fmt.Sprintf("stack overflow (more than %d nested calls)", maxCalls)
}
