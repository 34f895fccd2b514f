package luavm

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// A coroutine that is not running keeps one value on top of its stack: its function if it has not
// started, and otherwise the number of results that its call of yield waits for.

func (vm *VM) openCoroutine() {
	vm.publish("coroutine", []function{
		{"create", func(L *lua.LState) int { return push(L, vm.newCoroutine(L)) }},
		{"resume", func(L *lua.LState) int { return outcome(L, 1, vm.resume(L, checkCoroutine(L), 2)) }},
		{"running", func(L *lua.LState) int {
			if L == vm.L {
				return push(L, lua.LNil)
			}
			return push(L, L)
		}},
		{"status", func(L *lua.LState) int { return pushString(L, status(L, checkCoroutine(L))) }},
		{"wrap", vm.wrap},
		{"yield", vm.yield},
	})
}

func checkCoroutine(L *lua.LState) *lua.LState {
	co, ok := L.Get(1).(*lua.LState)
	if !ok {
		badArgument(L, 1, "coroutine expected")
	}
	return co
}

func (vm *VM) newCoroutine(L *lua.LState) *lua.LState {
	body, ok := L.Get(1).(*lua.LFunction)
	if !ok || body.IsG {
		badArgument(L, 1, "Lua function expected")
	}
	co, _ := L.NewThread()
	vm.adopt(co)
	co.Push(body)
	return co
}

func status(L, co *lua.LState) string {
	switch {
	case co == L:
		return "running"
	case co.Dead:
		return "dead"
	case co.Parent != nil:
		return "normal"
	}
	return "suspended"
}

func (vm *VM) wrap(L *lua.LState) int {
	co := vm.newCoroutine(L)
	return push(L, L.NewFunction(func(L *lua.LState) int {
		err := vm.resume(L, co, 1)
		if raised := catchable(err); raised != nil && lua.LVCanConvToString(raised.Value) {
			fail(L, "%s", ToString(L, raised.Value))
		} else if err != nil {
			Raise(L, err)
		}
		return L.GetTop()
	}))
}

func (vm *VM) yield(L *lua.LState) int {
	running := private(L).currentFrame
	for f := running.Parent; f != nil; f = f.Parent {
		if L == vm.L || !f.isCalling() {
			throw(lua.LString("attempt to yield across metamethod/C-call boundary"))
		}
	}
	L.Push(lua.LNumber(running.NRet))
	return -1 // gopher-lua moves the stack to the parent and leaves its loop
}

// resume passes the stack of L from index first up to co, and replaces the whole stack with what
// co yields or returns.
func (vm *VM) resume(L, co *lua.LState, first int) error {
	if state := status(L, co); state != "suspended" {
		return &Error{Value: lua.LString("cannot resume " + state + " coroutine")}
	}
	if vm.resumed == maxCoroutines {
		return &Error{Value: lua.LString(fmt.Sprintf("stack overflow (more than %d nested coroutines)", maxCoroutines))}
	}
	args := arguments(L, first)
	L.SetTop(0)
	if private(co).currentFrame == nil && co.Get(-1).Type() == lua.LTNumber { // it ended in "return yield()"
		co.Dead = true
		push(L, args...)
		return nil
	}
	co.Parent, L.G.CurrentThread = L, co
	vm.resumed++
	err := vm.advance(co, args)
	vm.resumed--
	co.Parent, L.G.CurrentThread = nil, L
	if err != nil {
		co.Dead = true
		return err
	}
	if L.Remove(1); !co.Dead { // gopher-lua puts true before the values
		L.XMoveTo(co, 1)
	}
	return nil
}

func (vm *VM) advance(co *lua.LState, args []lua.LValue) (err error) {
	defer func() {
		if recovered := recover(); recovered != nil {
			err = vm.classify(co, recovered)
		}
	}()
	wanted, started := co.Get(-1).(lua.LNumber)
	if !started {
		co.Call(push(co, args...), lua.MultRet)
		return nil
	}
	co.Pop(1)
	top := co.GetTop()
	if push(co, args...); wanted != lua.MultRet {
		co.SetTop(top + int(wanted))
	}
	private(co).mainLoop(co, nil)
	return nil
}
