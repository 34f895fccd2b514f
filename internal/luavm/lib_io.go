package luavm

import (
	"bufio"
	"io"
	"os"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (vm *VM) openIO() {
	s := &vm.streams
	s.metatable = vm.fill(vm.L.NewTable(), []function{
		{"close", func(L *lua.LState) int { return s.luaClose(L, checkFile(L)) }},
		{"flush", func(L *lua.LState) int { return pushResult(L, "", s.drain(checkFile(L))) }},
		{"lines", func(L *lua.LState) int { return s.lines(L, checkFile(L), false) }},
		{"read", func(L *lua.LState) int { return s.read(L, checkFile(L), 2) }},
		{"seek", s.luaSeek},
		{"setvbuf", func(L *lua.LState) int {
			f := checkFile(L)
			f.buffered = checkOption(L, 2, "", "no", "full", "line") == "full" && f.closer != nil
			return pushResult(L, "", s.drain(f))
		}},
		{"write", func(L *lua.LState) int { return s.luaWrite(L, checkFile(L), L.Get(1), 2) }},
		{"__tostring", func(L *lua.LState) int {
			if f := asFile(L.Get(1)); f != nil && f.closed {
				return pushString(L, "file (closed)")
			}
			return pushString(L, "file ("+vm.address(L.Get(1))+")")
		}},
	})
	s.metatable.RawSetString("__index", s.metatable)
	library := vm.publish("io", []function{
		{"close", func(L *lua.LState) int {
			if L.GetTop() == 0 {
				L.Push(s.output)
			}
			return s.luaClose(L, checkFile(L))
		}},
		{"flush", func(L *lua.LState) int { return pushResult(L, "", s.drain(defaultFile(L, s.output, "output"))) }},
		{"input", func(L *lua.LState) int { return vm.setDefault(L, &s.input, "r") }},
		{"lines", func(L *lua.LState) int {
			if L.Get(1) == lua.LNil {
				return s.lines(L, defaultFile(L, s.input, "input"), false)
			}
			return s.lines(L, vm.mustOpen(L, "r"), true)
		}},
		{"open", vm.luaOpen},
		{"output", func(L *lua.LState) int { return vm.setDefault(L, &s.output, "w") }},
		{"popen", func(L *lua.LState) int {
			f, err := vm.openPipe(checkString(L, 1), checkOption(L, 2, "r", "r", "w"))
			return s.pushFile(L, checkString(L, 1), f, err)
		}},
		{"read", func(L *lua.LState) int { return s.read(L, defaultFile(L, s.input, "input"), 1) }},
		{"tmpfile", vm.temporaryFile},
		{"type", fileType},
		{"write", func(L *lua.LState) int { return s.luaWrite(L, defaultFile(L, s.output, "output"), s.output, 1) }},
	})
	s.stdin = &file{name: "standard input", reader: bufio.NewReader(vm.options.Stdin)}
	s.stdout = &file{name: "standard output", writer: vm.options.Stdout}
	s.input, s.output = s.handle(s.stdin), s.handle(s.stdout)
	library.RawSetString("stdin", s.input)
	library.RawSetString("stdout", s.output)
	library.RawSetString("stderr", s.handle(&file{name: "standard error", writer: vm.options.Stderr}))
}

func (s *streams) handle(f *file) *lua.LUserData {
	return &lua.LUserData{Value: f, Metatable: s.metatable}
}

func (s *streams) pushFile(L *lua.LState, name string, f *file, err error) int {
	if err != nil {
		return pushFailure(L, name, err)
	}
	return push(L, s.handle(f))
}

func asFile(value lua.LValue) *file {
	if handle, ok := value.(*lua.LUserData); ok {
		f, _ := handle.Value.(*file)
		return f
	}
	return nil
}

// checkFile returns the first argument, which must be an open file.
func checkFile(L *lua.LState) *file {
	f := asFile(L.Get(1))
	if f == nil {
		badType(L, 1, "FILE*")
	} else if f.closed {
		fail(L, "attempt to use a closed file")
	}
	return f
}

func defaultFile(L *lua.LState, handle *lua.LUserData, role string) *file {
	f := asFile(handle)
	if f.closed {
		fail(L, "standard %s file is closed", role)
	}
	return f
}

func fileType(L *lua.LState) int {
	switch f := asFile(checkAny(L, 1)); {
	case f == nil:
		return push(L, lua.LNil)
	case f.closed:
		return pushString(L, "closed file")
	}
	return pushString(L, "file")
}

func (vm *VM) luaOpen(L *lua.LState) int {
	name, mode := checkString(L, 1), optString(L, 2, "r")
	if mode == "" || !strings.Contains("rwa", mode[:1]) || strings.Trim(mode[1:], "+bt") != "" {
		badArgument(L, 2, "invalid mode '"+mode+"'")
	}
	f, err := vm.open(name, mode)
	return vm.streams.pushFile(L, name, f, err)
}

// mustOpen opens the file that the first argument names.
func (vm *VM) mustOpen(L *lua.LState, mode string) *file {
	f, err := vm.open(checkString(L, 1), mode)
	if err != nil {
		pushFailure(L, checkString(L, 1), err)
		badArgument(L, 1, L.Get(-2).String())
	}
	return f
}

func (vm *VM) setDefault(L *lua.LState, handle **lua.LUserData, mode string) int {
	if lua.LVCanConvToString(L.Get(1)) {
		*handle = vm.streams.handle(vm.mustOpen(L, mode))
	} else if L.Get(1) != lua.LNil {
		checkFile(L)
		*handle = L.Get(1).(*lua.LUserData)
	}
	return push(L, *handle)
}

func (vm *VM) temporaryFile(L *lua.LState) int {
	system, err := os.CreateTemp("", "lua_")
	if err != nil {
		return pushFailure(L, "", err)
	}
	_ = os.Remove(system.Name()) // Windows refuses while it is open, and cleans the folder itself
	return push(L, vm.streams.handle(&file{
		name: system.Name(), reader: bufio.NewReader(system), writer: system,
		system: system, closer: system.Close, buffered: true,
	}))
}

func (s *streams) luaClose(L *lua.LState, f *file) int {
	if f.closer == nil {
		return push(L, lua.LNil, lua.LString("cannot close standard file"))
	}
	return pushResult(L, "", s.closeFile(f))
}

func (s *streams) luaSeek(L *lua.LState) int {
	f, origins := checkFile(L), []string{io.SeekStart: "set", io.SeekCurrent: "cur", io.SeekEnd: "end"}
	whence := slices.Index(origins, checkOption(L, 2, "cur", origins...))
	position, err := s.seek(f, int64(optInt(L, 3, 0)), whence)
	if err != nil {
		return pushFailure(L, "", err)
	}
	return pushNumber(L, position)
}

// luaWrite returns the handle, so that calls can be chained.
func (s *streams) luaWrite(L *lua.LState, f *file, handle lua.LValue, first int) int {
	var data []byte
	for n := first; n <= L.GetTop(); n++ {
		data = append(data, checkString(L, n)...)
	}
	if err := s.write(f, data); err != nil {
		return pushFailure(L, "", err)
	}
	return push(L, handle)
}
