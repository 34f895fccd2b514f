// Package luavm makes gopher-lua give the answers of the reference Lua 5.1. It keeps gopher-lua's
// virtual machine and values, and supplies the compiler, protected calls and standard library.
//
// Go code that holds a *lua.LState made here must load chunks with Load, and call back into Lua
// with Call (or the unprotected L.Call), never with L.PCall, L.DoString or L.Load.
package luavm

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
	"saddlelab/internal/luavm/pattern"
)

// The limits that docs/lua.md states.
const (
	maxCalls      = 20000
	maxCoroutines = 200 // resumed one inside another
	maxStack      = 1 << 22
	maxResults    = 2_000_000
	maxString     = 1<<31 - 1
)

const registryKey = "luavm"

// Options connect a VM to its process. Zero values are the process's own streams and seed 0.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Seed starts math.random.
	Seed uint64
	// Files defaults to taking every name as it is.
	Files Files
}

// Files decides where the files that a script names are.
type Files interface {
	// ReadPath returns where a file is read, and WritePath where it is made anew.
	ReadPath(name string) string
	WritePath(name string) (string, error)
	// UpdatePath returns where a file is changed in place. create says that it need not exist.
	UpdatePath(name string, create bool) (string, error)
	// Loaded is told of each file of code before it runs. An error ends the script.
	Loaded(path string, contents []byte) error
}

type plainFiles struct{}

func (plainFiles) ReadPath(name string) string                    { return name }
func (plainFiles) WritePath(name string) (string, error)          { return name, nil }
func (plainFiles) UpdatePath(name string, _ bool) (string, error) { return name, nil }
func (plainFiles) Loaded(string, []byte) error                    { return nil }

// VM is one Lua state with the standard library. Only Interrupt may be called from other goroutines.
type VM struct {
	L *lua.LState

	options     Options
	interrupted atomic.Bool
	runtime     compile.Runtime
	// operators holds the Go functions that stand in for instructions. Stack levels skip them.
	operators map[*lua.LFunction]bool
	// addresses numbers the objects that have been printed, by weak pointer.
	addresses map[any]int
	patterns  map[string]*pattern.Pattern
	random    *rand.PCG
	streams   streams
	modules   modules
	// resumed counts the coroutines that are running or wait for another.
	resumed int
}

// New returns a fresh state.
func New(options Options) *VM {
	if options.Stdin == nil {
		options.Stdin = os.Stdin
	}
	if options.Stdout == nil {
		options.Stdout = os.Stdout
	}
	if options.Stderr == nil {
		options.Stderr = os.Stderr
	}
	if options.Files == nil {
		options.Files = plainFiles{}
	}
	L := lua.NewState(lua.Options{
		SkipOpenLibs: true, CallStackSize: maxCalls, RegistryMaxSize: maxStack, RegistryGrowStep: 1 << 18,
	})
	vm := &VM{L: L, options: options, addresses: map[any]int{}, patterns: map[string]*pattern.Pattern{}}
	L.G.MainThread, L.G.CurrentThread = L, L
	L.G.Registry.RawSetString(registryKey, &lua.LUserData{Value: vm, Metatable: lua.LNil})
	// Coroutines inherit these options, and should start small.
	L.Options.MinimizeStackMemory, L.Options.RegistrySize, L.Options.RegistryGrowStep = true, 64, 1<<10
	vm.adopt(L)
	vm.openPackage()
	vm.openBase()
	vm.openCoroutine()
	vm.openTable()
	vm.openIO()
	vm.openOS()
	vm.openString()
	vm.openMath()
	vm.openDebug()
	vm.openOperators()
	return vm
}

// adopt takes over the errors of a thread.
func (vm *VM) adopt(L *lua.LState) {
	L.Panic = vm.throwTop
	// Otherwise every error cuts all closures off from their locals, even where it is caught.
	private(L).hasErrorFunc = true
}

func vmOf(L *lua.LState) *VM {
	return L.G.Registry.RawGetString(registryKey).(*lua.LUserData).Value.(*VM)
}

// Interrupt makes running Lua code fail with context.Canceled, which pcall does not catch,
// from now until Continue.
func (vm *VM) Interrupt() { vm.interrupted.Store(true) }

// Continue undoes Interrupt.
func (vm *VM) Continue() { vm.interrupted.Store(false) }

func (vm *VM) poll() {
	if vm.interrupted.Load() {
		panic(Fatal(context.Canceled))
	}
}

// Close flushes the files that the script left open. It reports the first write that failed.
func (vm *VM) Close() error { return vm.streams.close() }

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

// function is an entry of a library. Libraries are lists, so that their order is fixed.
type function struct {
	name string
	run  lua.LGFunction
}

func (vm *VM) fill(table *lua.LTable, functions []function) *lua.LTable {
	for _, f := range functions {
		table.RawSetString(f.name, vm.L.NewFunction(f.run))
	}
	return table
}

// publish makes a table of functions a global and a loaded module.
func (vm *VM) publish(name string, functions []function) *lua.LTable {
	library := vm.fill(vm.L.CreateTable(0, len(functions)), functions)
	vm.L.G.Global.RawSetString(name, library)
	vm.modules.loaded.RawSetString(name, library)
	return library
}
