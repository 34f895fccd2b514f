package luavm

import (
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode/utf16"

	lua "github.com/yuin/gopher-lua"
)

func TestPrivateLayouts(t *testing.T) {
	var compare func(ours, theirs reflect.Type)
	seen := map[reflect.Type]bool{}
	compare = func(ours, theirs reflect.Type) {
		if seen[ours] {
			return
		}
		seen[ours] = true
		for i := range ours.NumField() {
			a, b := ours.Field(i), theirs.Field(i)
			switch {
			case a.Name != b.Name || a.Offset != b.Offset || a.Type.Size() != b.Type.Size():
				t.Errorf("%v has %+v where %v has %+v", ours, a, theirs, b)
			case a.Type.Kind() == reflect.Pointer && a.Type != b.Type:
				compare(a.Type.Elem(), b.Type.Elem())
			case a.Type != b.Type && a.Name != "stack" && a.Name != "alloc" && a.Name != "mainLoop":
				t.Errorf("%v.%s is a %v, not a %v", theirs, b.Name, b.Type, a.Type)
			}
		}
	}
	compare(reflect.TypeFor[thread](), reflect.TypeFor[lua.LState]())
	compare(reflect.TypeFor[table](), reflect.TypeFor[lua.LTable]())
}

func TestFatalErrorsPassEveryCatch(t *testing.T) {
	for want, cause := range map[string]func(*VM, *lua.LState){
		"test:1: internal error in luavm.TestFatal": func(_ *VM, L *lua.LState) { _ = []int{}[L.GetTop()+1] },
		"os.exit(3)":       func(_ *VM, L *lua.LState) { callOne(L, L.GetField(L.GetGlobal("os"), "exit"), lua.LNumber(3)) },
		"context canceled": func(vm *VM, _ *lua.LState) { vm.Interrupt() },
	} {
		for _, catch := range []string{
			"pcall(f)", "xpcall(f, type)", "xpcall(error, f)", "coroutine.resume(coroutine.create(f))", "pcall(coroutine.wrap(f))",
			"load(f)", "pcall(callback, f)", "pcall(table.sort, {1, 2}, f)", "error(setmetatable({}, {__tostring = f}))",
		} {
			vm := New(Options{})
			vm.fill(vm.L.Env, []function{
				{"cause", func(L *lua.LState) int { cause(vm, L); return 0 }},
				{"callback", func(L *lua.LState) int {
					_, err := Call(L, L.Get(1))
					Raise(L, errors.Join(err))
					return 0
				}},
			})
			_, err := vm.RunString("local function f() cause(); for _ = 1, 2 do end end; "+catch, "test")
			if !IsFatal(err) || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "\n") {
				t.Errorf("%s: got %v, want %s", catch, err, want)
			}
			vm.Continue()
			if got, err := vm.RunString("return select('#', pcall(error))", "test"); err != nil || got[0] != lua.LNumber(2) {
				t.Errorf("%s: afterwards got %v, %v", catch, got, err)
			}
		}
	}
}

func TestEveryEndlessProgramCanBeInterrupted(t *testing.T) {
	for _, source := range []string{
		"while true do end", "repeat until false", "for i = 1, 1 / 0 do end", "for _ in os.clock do end", "::a:: goto a",
		"local function f() return f() end f()", "string.find(('a'):rep(99), ('a*'):rep(99) .. 'b')", "table.insert({}, -1e15, 1)",
	} {
		vm := New(Options{})
		vm.fill(vm.L.Env, []function{{"signal", func(*lua.LState) int { vm.Interrupt(); return 0 }}})
		if _, err := vm.RunString("signal(); "+source, "test"); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", source, err)
		}
	}
}

func TestEveryLoaderReadsEveryEncoding(t *testing.T) {
	const text = "#!/usr/bin/env saddlelab\r\nlocal s = [[κ\r\n𝜑]]\r\nreturn s .. debug.getinfo(1).currentline\r\n"
	wide := func(order binary.ByteOrder, text string) []byte {
		data, _ := binary.Append(nil, order, utf16.Encode([]rune(text)))
		return data
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "m.lua")
	for i, source := range [][]byte{
		[]byte(text), []byte("\uFEFF" + text), []byte(strings.ReplaceAll(text, "\n", "")),
		wide(binary.LittleEndian, "\uFEFF"+text), wide(binary.BigEndian, "\uFEFF"+text), wide(binary.LittleEndian, text), wide(binary.BigEndian, text),
	} {
		if err := os.WriteFile(path, source, 0o666); err != nil {
			t.Fatal(err)
		}
		vm := New(Options{})
		vm.SearchFirst(folder)
		direct, errFile := vm.RunFile(path)
		loaded, err := vm.RunString("return require 'm', dofile(...), loadfile(...)()", "test", lua.LString(path))
		if err := errors.Join(errFile, err); err != nil {
			t.Fatalf("form %d: %v", i, err)
		}
		for _, got := range append(direct, loaded...) {
			if got != lua.LString("κ\n𝜑4") {
				t.Errorf("form %d: got %q", i, got)
			}
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestCloseReportsLostOutput(t *testing.T) {
	vm := New(Options{Stdout: fullDisk{}})
	if _, err := vm.RunString("print(1)", "test"); err != nil {
		t.Fatal(err)
	}
	if err := vm.Close(); err == nil || !strings.Contains(err.Error(), "cannot write standard output") {
		t.Errorf("got %v", err)
	}
}

// FuzzLoad checks that no text makes the compiler panic.
func FuzzLoad(f *testing.F) {
	snippets, err := os.ReadFile("testdata/language.txt")
	if err != nil {
		f.Fatal(err)
	}
	for line := range strings.Lines(string(snippets)) {
		snippet, _, _ := strings.Cut(line, arrow)
		f.Add([]byte(snippet))
	}
	f.Add([]byte(`goto a; x = "\u{3ba}\x41\z" ::a::`))
	vm := New(Options{})
	f.Fuzz(func(t *testing.T, source []byte) {
		if chunk, err := Load(vm.L, source, "fuzz"); chunk == nil && !strings.HasPrefix(err.Error(), "fuzz:") {
			t.Errorf("the error %q has no line", err)
		}
	})
}

// FuzzStringLibrary checks that no pattern, replacement or format makes the library panic.
func FuzzStringLibrary(f *testing.F) {
	f.Add("a(b)1", "(%b())%f[%d]()[^a-c%]]-$", "%1%%")
	f.Add("1.5", "%-5.2s%05d%#g", "")
	vm := New(Options{})
	f.Fuzz(func(t *testing.T, text, pattern, with string) {
		if len(text) > 20 || len(pattern) > 30 {
			return // backtracking could take long
		}
		const source = "pcall(string.gsub, ...); pcall(string.format, select(2, ...), ...); tonumber((...))"
		if _, err := vm.RunString(source, "fuzz", lua.LString(text), lua.LString(pattern), lua.LString(with)); err != nil {
			t.Error(err)
		}
	})
}

func TestASignalThatEndsAChildFirstStillInterrupts(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	vm := New(Options{})
	vm.fill(vm.L.Env, []function{{"signalSoon", func(*lua.LState) int {
		time.AfterFunc(30*time.Millisecond, vm.Interrupt)
		return 0
	}}})
	if _, err := vm.RunString("signalSoon(); os.execute('kill -TERM $$')", "test"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
