package repl

import (
	"strings"
	"testing"

	"saddlelab/bindings"
	"saddlelab/internal/luavm"
)

func TestCompletion(t *testing.T) {
	vm := luavm.New(luavm.Options{})
	bindings.Open(vm.L, &bindings.Host{})
	p := &Prompt{L: vm.L, Session: vm.NewSession()}
	chunk, err := p.compile(`local sl = require "saddlelab"
		local word, runs = "", { { u = sl.grid{ n = 4, length = 1 }:field(0) } }
		trap = setmetatable({}, { __index = function() os.exit() end })`)
	if err == nil {
		_, err = luavm.Call(vm.L, chunk)
	}
	if err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"x = ru|":             "x = [runs]",
		"print('κ', sl.im|)":  "print('κ', sl.[imf])",
		"re|":                 "[repeat require return]",
		"runs[1].u:m|":        "runs[1].u:[max mean min]",
		"t[runs[1].u.grid.v|": "t[runs[1].u.grid.[volume]",
		"x..word:up|":         "x..word:[upper]",
		"x..wo|":              "x..[word]",
		"trap.a.|":            "trap.a.[]",
		"f().|":               "f().[]",
	} {
		before, after, _ := strings.Cut(line, "|")
		head, names, tail := p.Complete(before+after, len([]rune(before)))
		if got := head + "[" + strings.Join(names, " ") + "]" + tail; got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}
