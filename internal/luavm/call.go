package luavm

import (
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// Call calls fn in protected mode and returns all its results. Hand any error, wrapped or not,
// to Raise when control returns to Lua.
func Call(L *lua.LState, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	vm, top := vmOf(L), L.GetTop()
	L.Push(fn)
	push(L, args...)
	if err := vm.protect(L, len(args), func(e *Error) error { return vm.describe(L, e) }); err != nil {
		return nil, err
	}
	results := arguments(L, top+1)
	L.SetTop(top)
	return results, nil
}

// protect calls the function under the top args values and leaves its results in their place.
// handle, if not nil, sees a Lua error before the stack is unwound, and returns the error to report.
func (vm *VM) protect(L *lua.LState, args int, handle func(*Error) error) (err error) {
	t := private(L)
	caller, top := t.currentFrame, t.reg.top-args-1
	defer func() {
		recovered := recover()
		if recovered == nil {
			return
		}
		err = vm.classify(L, recovered)
		if raised := catchable(err); raised != nil && handle != nil {
			makeRoom(L, caller)
			err = handle(raised)
		}
		unwind(L, caller, top)
	}()
	if fn := L.Get(-args - 1); fn.Type() != lua.LTFunction && L.GetMetaField(fn, "__call").Type() != lua.LTFunction {
		throw(lua.LString("attempt to call a " + typeName(L, fn) + " value"))
	}
	L.Call(args, lua.MultRet)
	return nil
}

// catchable returns err if it is a Lua error, and nil otherwise.
func catchable(err error) *Error {
	var raised *Error
	if err == nil || IsFatal(err) || !errors.As(err, &raised) {
		return nil
	}
	return raised
}

// makeRoom drops the innermost frames of a full stack, so that an error handler can run.
func makeRoom(L *lua.LState, floor *frame) {
	const spareCalls, spareValues = 100, 10000
	t := private(L)
	f, top := t.currentFrame, t.reg.top
	for f != floor && (f.Idx > maxCalls-spareCalls || top > maxStack-spareValues) {
		f, top = f.Parent, f.Base
	}
	unwind(L, f, top)
}

// describe completes an error that is about to reach Go.
func (vm *VM) describe(L *lua.LState, e *Error) error {
	if e.Traceback == "" {
		e.Traceback = vm.traceback(L, 0)
	}
	if e.Message != "" {
		return e
	}
	e.Message = fmt.Sprintf("%serror object is a %s value", vm.innermostLine(L), e.Value.Type())
	if text, ok := asString(e.Value); ok {
		e.Message = text
	} else if convert := L.GetMetaField(e.Value, "__tostring"); convert != lua.LNil {
		top := L.GetTop()
		push(L, convert, e.Value)
		if err := vm.protect(L, 1, nil); IsFatal(err) {
			return err
		} else if text, ok := asString(L.Get(top + 1)); ok {
			e.Message = text
		}
	}
	return e
}

// outcome returns what pcall returns, given that the results of a success start at index first.
func outcome(L *lua.LState, first int, err error) int {
	if err == nil {
		L.Insert(lua.LTrue, first)
		return L.GetTop() - first + 1
	}
	raised := catchable(err)
	if raised == nil {
		panic(Fatal(err))
	}
	return push(L, lua.LFalse, raised.Value)
}

func (vm *VM) pcall(L *lua.LState) int {
	checkAny(L, 1)
	return outcome(L, 1, vm.protect(L, L.GetTop()-1, nil))
}

func (vm *VM) xpcall(L *lua.LState) int {
	handler := checkAny(L, 2)
	L.Remove(2)
	return outcome(L, 1, vm.protect(L, L.GetTop()-1, func(e *Error) error {
		top := L.GetTop()
		push(L, handler, e.Value)
		if err := vm.protect(L, 1, nil); IsFatal(err) {
			return err
		} else if err != nil {
			return &Error{Value: lua.LString("error in error handling")}
		}
		return &Error{Value: L.Get(top + 1)}
	}))
}

func (vm *VM) error(L *lua.LState) int {
	value, level := L.Get(1), optInt(L, 2, 1)
	if text, ok := asString(value); ok && level > 0 {
		value = lua.LString(vm.where(L, level) + text)
	}
	throw(value)
	return 0
}

// callOne calls fn, unprotected, for one result.
func callOne(L *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	L.Push(fn)
	L.Call(push(L, args...), 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}
