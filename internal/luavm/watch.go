package luavm

import (
	"context"

	lua "github.com/yuin/gopher-lua"
)

// Branch is a decision on a userdata that no metamethod gets to see.
type Branch struct {
	Value *lua.LUserData
	// Other is what == or ~= compares the value with. It is nil if the value is tested for truth.
	Other lua.LValue
	// In is the running function.
	In *lua.LFunction
}

// Watch shows see every Branch, before it is taken, in the functions that Go calls on L from now
// until stop. see may Raise. Lua runs several times slower meanwhile.
func Watch(L *lua.LState, see func(Branch)) (stop func()) {
	outer := L.Context()
	L.SetContext(&watcher{context.Background(), L, see})
	return func() {
		if L.RemoveContext(); outer != nil {
			L.SetContext(outer)
		}
	}
}

// watcher is never done. gopher-lua asks it before each instruction, which makes it a hook.
type watcher struct {
	context.Context
	L   *lua.LState
	see func(Branch)
}

func (w *watcher) Done() <-chan struct{} {
	f := private(w.L).currentFrame
	if !f.isLua() {
		return nil
	}
	show := func(value, other lua.LValue) {
		if object, ok := value.(*lua.LUserData); ok {
			w.see(Branch{object, other, f.Fn})
		}
	}
	switch i := f.instruction(); i.Op() {
	case lua.OP_TEST:
		show(operand(w.L, f, i.A()), nil)
	case lua.OP_NOT:
		show(operand(w.L, f, i.B()), nil)
	case lua.OP_EQ:
		a, b := operand(w.L, f, i.B()), operand(w.L, f, i.C())
		show(a, b)
		show(b, a)
	}
	return nil
}
