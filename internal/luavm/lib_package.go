package luavm

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// modules is the state of require.
type modules struct {
	library, loaded *lua.LTable
	loading         map[string]bool
	// folder starts some entries of package.path. A ? or ; in it is part of its name.
	folder string
}

func (vm *VM) openPackage() {
	L, m := vm.L, &vm.modules
	m.loaded, m.loading = L.NewTable(), map[string]bool{}
	L.G.Registry.RawSetString("_LOADED", m.loaded)
	m.library = vm.publish("package", []function{
		{"seeall", func(L *lua.LState) int {
			module := checkTable(L, 1)
			if module.Metatable == lua.LNil {
				module.Metatable = L.NewTable()
			}
			L.SetField(module.Metatable, "__index", L.Env)
			return 0
		}},
		{"loadlib", func(L *lua.LState) int {
			return push(L, lua.LNil, lua.LString("modules written in C cannot be loaded"), lua.LString("absent"))
		}},
	})
	loaders := L.NewTable()
	loaders.Append(L.NewFunction(m.findPreloaded))
	loaders.Append(L.NewFunction(vm.findFile))
	standard := filepath.FromSlash("./?.lua;./?/init.lua;/usr/local/share/lua/5.1/?.lua;/usr/local/share/lua/5.1/?/init.lua")
	path := strings.ReplaceAll(cmp.Or(os.Getenv("LUA_PATH"), standard), ";;", ";"+standard+";")
	m.library.RawSetString("loaders", loaders)
	m.library.RawSetString("loaded", m.loaded)
	m.library.RawSetString("preload", L.NewTable())
	m.library.RawSetString("path", lua.LString(path))
	m.library.RawSetString("cpath", lua.LString(""))
	m.library.RawSetString("config", lua.LString(string(filepath.Separator)+"\n;\n?\n!\n-"))
}

// SearchFirst puts the script's folder at the head of package.path.
func (vm *VM) SearchFirst(folder string) {
	m := &vm.modules
	m.folder = strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator)
	first := m.folder + "?.lua;" + m.folder + filepath.FromSlash("?/init.lua;")
	m.library.RawSetString("path", lua.LString(first+m.library.RawGetString("path").String()))
}

func (m *modules) findPreloaded(L *lua.LState) int {
	name := checkString(L, 1)
	preload, ok := m.library.RawGetString("preload").(*lua.LTable)
	if !ok {
		fail(L, "'package.preload' must be a table")
	}
	if loader := L.GetField(preload, name); loader != lua.LNil {
		return push(L, loader)
	}
	return pushString(L, "\n\tno field package.preload['"+name+"']")
}

func (vm *VM) findFile(L *lua.LState) int {
	const folderMark = "\x00"
	name, m := checkString(L, 1), &vm.modules
	templates, ok := asString(m.library.RawGetString("path"))
	if !ok {
		fail(L, "'package.path' must be a string")
	}
	if strings.ContainsAny(m.folder, "?;") {
		templates = strings.ReplaceAll(templates, m.folder, folderMark)
	}
	expand := strings.NewReplacer("?", strings.ReplaceAll(name, ".", string(filepath.Separator)), folderMark, m.folder)
	tried := ""
	for template := range strings.SplitSeq(templates, ";") {
		path := expand.Replace(template)
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			chunk, err := vm.loadPath(L, path)
			if err != nil {
				fail(L, "error loading module '%s' from file '%s':\n\t%s", name, path, err)
			}
			return push(L, chunk)
		}
		if line := "\n\tno file '" + path + "'"; path != "" && !strings.Contains(tried, line) {
			tried += line
		}
	}
	return pushString(L, tried)
}

// require forgets a module that failed, so that it can be mended and required again.
func (m *modules) require(L *lua.LState) int {
	name := checkString(L, 1)
	if module := m.loaded.RawGetString(name); lua.LVAsBool(module) {
		return push(L, module)
	}
	if m.loading[name] {
		fail(L, "loop or previous error loading module '%s'", name)
	}
	loader := m.findLoader(L, name)
	m.loading[name] = true
	defer delete(m.loading, name)
	if module := callOne(L, loader, lua.LString(name)); module != lua.LNil {
		m.loaded.RawSetString(name, module)
	} else if m.loaded.RawGetString(name) == lua.LNil {
		m.loaded.RawSetString(name, lua.LTrue)
	}
	return push(L, m.loaded.RawGetString(name))
}

func (m *modules) findLoader(L *lua.LState, name string) lua.LValue {
	loaders, ok := m.library.RawGetString("loaders").(*lua.LTable)
	if !ok {
		fail(L, "'package.loaders' must be a table")
	}
	tried := ""
	for i := 1; loaders.RawGetInt(i) != lua.LNil; i++ {
		found := callOne(L, loaders.RawGetInt(i), lua.LString(name))
		if found.Type() == lua.LTFunction {
			return found
		}
		reason, _ := asString(found)
		tried += reason
	}
	fail(L, "module '%s' not found:%s", name, tried)
	return nil
}

func (m *modules) module(L *lua.LState) int {
	name := checkString(L, 1)
	module, ok := m.loaded.RawGetString(name).(*lua.LTable)
	if !ok {
		if module, ok = L.FindTable(L.Env, name, 1).(*lua.LTable); !ok {
			fail(L, "name conflict for module '%s'", name)
		}
		m.loaded.RawSetString(name, module)
	}
	if L.GetField(module, "_NAME") == lua.LNil {
		module.RawSetString("_M", module)
		module.RawSetString("_NAME", lua.LString(name))
		module.RawSetString("_PACKAGE", lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	}
	caller := private(L).currentFrame.Parent
	if !caller.isLua() {
		fail(L, "'module' not called from a Lua function")
	}
	caller.Fn.Env = module
	for _, option := range arguments(L, 2) {
		callOne(L, option, module)
	}
	return 0
}
