package luavm

import (
	"reflect"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua offers no correct way to unwind its stack or to resume a coroutine. These types
// repeat the leading fields of its own, so that we can. TestPrivateLayouts compares them field
// by field, and fails on a version of gopher-lua that has changed them.

type thread struct {
	G            *lua.Global
	Parent       *lua.LState
	Env          *lua.LTable
	Panic        func(*lua.LState)
	Dead         bool
	Options      lua.Options
	stop         int32
	reg          *registers
	stack        [2]unsafe.Pointer // an interface: use callStack
	alloc        unsafe.Pointer
	currentFrame *frame
	wrapped      bool
	uvcache      *upvalue
	hasErrorFunc bool
	mainLoop     func(*lua.LState, *frame)
}

type registers struct {
	array []lua.LValue
	top   int
}

type frame struct {
	Idx        int
	Fn         *lua.LFunction
	Parent     *frame
	Pc         int
	Base       int
	LocalBase  int
	ReturnBase int
	NArgs      int
	NRet       int
	TailCall   int
}

type upvalue struct {
	next  *upvalue
	reg   *registers
	index int
}

type table struct {
	Metatable lua.LValue
	array     []lua.LValue
	dict      map[lua.LValue]lua.LValue
	strdict   map[string]lua.LValue
	keys      []lua.LValue
	k2i       map[lua.LValue]int
}

func private(L *lua.LState) *thread { return (*thread)(unsafe.Pointer(L)) }

func privateTable(t *lua.LTable) *table { return (*table)(unsafe.Pointer(t)) }

type stackPointer interface {
	Sp() int
	SetSp(sp int)
}

func callStack(L *lua.LState) stackPointer {
	field, _ := reflect.TypeFor[lua.LState]().FieldByName("stack")
	return reflect.NewAt(field.Type, unsafe.Pointer(&private(L).stack)).Elem().Interface().(stackPointer)
}

// unwind makes f, which may be nil, the running frame, and drops the registers from top up.
func unwind(L *lua.LState, f *frame, top int) {
	t := private(L)
	link := &t.uvcache
	for *link != nil && (*link).index < top {
		link = &(*link).next
	}
	for open := *link; open != nil; open = open.next {
		(*lua.Upvalue)(unsafe.Pointer(open)).Close()
	}
	*link = nil
	depth := 0
	if f != nil {
		depth = f.Idx + 1
	}
	if stack := callStack(L); stack.Sp() != depth { // a growing stack cannot be set to its own size
		stack.SetSp(depth)
	}
	t.currentFrame = f
	L.SetTop(L.GetTop() - t.reg.top + top)
}

// trim drops the nils at the end of a list, which the length operator would pass every time.
func trim(t *lua.LTable) {
	privateTable(t).array = privateTable(t).array[:t.Len()]
}

// next is LTable.Next, but lets the list shrink during a traversal and refuses an unknown key.
func next(t *lua.LTable, key lua.LValue) (k, v lua.LValue, known bool) {
	p, item, entry := privateTable(t), 0, 0
	if x, ok := key.(lua.LNumber); ok && x >= 1 && x < lua.LNumber(lua.MaxArrayIndex) && x == lua.LNumber(int(x)) {
		item = int(x)
	} else if key != lua.LNil {
		if entry, known = p.k2i[key]; !known {
			return nil, nil, false
		}
		item, entry = len(p.array), entry+1
	}
	for ; item < len(p.array); item++ {
		if v = p.array[item]; v != lua.LNil {
			return lua.LNumber(item + 1), v, true
		}
	}
	for _, k = range p.keys[entry:] {
		if v = t.RawGetH(k); v != lua.LNil {
			return k, v, true
		}
	}
	return lua.LNil, lua.LNil, true
}
