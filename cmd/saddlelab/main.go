// Command saddlelab runs Lua scripts that find transition states of free energies.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings"
	"saddlelab/internal/luavm"
)

func main() {
	code := flag.String("e", "", "run `CODE`")
	flag.Parse()
	if *code == "" && flag.NArg() == 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := execute(*code, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "saddlelab:", err)
		os.Exit(1)
	}
}

func execute(code string, words []string) error {
	vm := luavm.New(luavm.Options{})
	defer vm.Close()
	bindings.Open(vm.L, &bindings.Host{})
	if _, err := vm.RunString(code, "(command line)"); err != nil || len(words) == 0 {
		return err
	}
	arg := vm.L.NewTable()
	var args []lua.LValue
	for i, word := range words {
		arg.RawSet(lua.LNumber(i), lua.LString(word))
		args = append(args, lua.LString(word))
	}
	vm.L.SetGlobal("arg", arg)
	pkg := vm.L.GetGlobal("package")
	vm.L.SetField(pkg, "path", lua.LString(filepath.Join(filepath.Dir(words[0]), "?.lua;")+vm.L.GetField(pkg, "path").String()))
	_, err := vm.RunFile(words[0], args[1:]...)
	return err
}
