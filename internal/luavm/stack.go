package luavm

import (
	"fmt"
	"iter"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
)

// levels yields the frames from the running one outwards, and nil for each that a tail call replaced.
func (vm *VM) levels(L *lua.LState) iter.Seq[*frame] {
	const mostTailCalls = 100
	return func(yield func(*frame) bool) {
		for f := private(L).currentFrame; f != nil; f = f.Parent {
			if !vm.operators[f.Fn] && !yield(f) {
				return
			}
			for range min(f.TailCall, mostTailCalls) {
				if !yield(nil) {
					return
				}
			}
		}
	}
}

// level returns the frame n calls out from the running one.
func (vm *VM) level(L *lua.LState, n int) (f *frame, exists bool) {
	for f := range vm.levels(L) {
		if n--; n == -1 {
			return f, true
		}
	}
	return nil, false
}

func (f *frame) isLua() bool { return f != nil && !f.Fn.IsG }

func (f *frame) line() int { return f.Fn.Proto.DbgSourcePositions[max(f.Pc-1, 0)] }

func (f *frame) instruction() compile.Instruction {
	return compile.Instruction(f.Fn.Proto.Code[max(f.Pc-1, 0)])
}

// isCalling reports whether a Lua frame waits for a plain call rather than a metamethod or iterator.
func (f *frame) isCalling() bool {
	return f.isLua() && (f.instruction().Op() == lua.OP_CALL || f.instruction().Op() == lua.OP_TAILCALL)
}

// variable names what the frame's current instruction reads from a register.
func (f *frame) variable(register int) (kind, name string) {
	return compile.InfoOf(f.Fn.Proto).Variable(f.Pc-1, register)
}

// calledAs names the frame's function as its caller did.
func (f *frame) calledAs() (kind, name string) {
	if f.TailCall > 0 || !f.Parent.isCalling() {
		return "", ""
	}
	return f.Parent.variable(f.Parent.instruction().A())
}

// position returns "file:line: ", or nothing for a frame that is not Lua.
func (f *frame) position() string {
	if !f.isLua() {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", f.Fn.Proto.SourceName, f.line())
}

func (vm *VM) where(L *lua.LState, level int) string {
	f, _ := vm.level(L, level)
	return f.position()
}

func (vm *VM) innermostLine(L *lua.LState) string {
	for f := range vm.levels(L) {
		if f.isLua() {
			return f.position()
		}
	}
	return ""
}

// traceback lists the calls from the given level outwards, and leaves out the middle of a long list.
func (vm *VM) traceback(L *lua.LState, from int) string {
	const atEachEnd = 10
	var frames []*frame
	for f := range vm.levels(L) {
		if from--; from < 0 && (f != nil || len(frames) == 0 || frames[len(frames)-1] != nil) {
			frames = append(frames, f)
		}
	}
	lines := []string{"stack traceback:"}
	for i, f := range frames {
		if i < atEachEnd || i >= len(frames)-atEachEnd {
			lines = append(lines, f.summary())
		} else if i == atEachEnd {
			lines = append(lines, "...")
		}
	}
	return strings.Join(lines, "\n\t")
}

func (f *frame) summary() string {
	if f == nil {
		return "(tail call): ?"
	}
	place := "[C]: "
	if f.isLua() {
		place = f.position()
	}
	switch _, name := f.calledAs(); {
	case name != "":
		return fmt.Sprintf("%sin function '%s'", place, name)
	case !f.isLua():
		return place + "?"
	case f.Fn.Proto.LineDefined == 0:
		return place + "in main chunk"
	}
	return fmt.Sprintf("%sin function <%s:%d>", place, f.Fn.Proto.SourceName, f.Fn.Proto.LineDefined)
}
