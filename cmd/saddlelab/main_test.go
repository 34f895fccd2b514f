package main

import (
	"maps"
	"strings"
	"testing"
)

func TestScriptGetsItsArgumentsAndModules(t *testing.T) {
	w := newWorkspace(t)
	w.write("odd?;dir/main.lua", `print(arg[0], #arg, require "helper", x, ...)`)
	w.write("odd?;dir/helper.lua", `return "helped"`)
	w.equal(w.run("-e", "x = 1", "-e", "x = x + 1", "odd?;dir/main.lua", "a b", "-e"), "odd?;dir/main.lua\t2\thelped\t2\ta b\t-e\n")
	w.equal(w.run("-e", "print(sl.exp(0))"), "1\n")

	piped := w.command("-", "word")
	piped.Stdin = strings.NewReader("print(...)")
	w.equal(w.expect(w.start(piped), 0), "word\n")
	w.fails(0, "--quiet goes to the script", "odd?;dir/main.lua", "--quiet")
}

func TestExitCodes(t *testing.T) {
	w := newWorkspace(t)
	w.write("bad.lua", "local function f(t)\n  return t.x.y\nend\nf{}")
	for _, c := range []struct {
		code int
		text string
		args []string
	}{
		{1, "bad.lua:2: attempt to index field 'x' (a nil value)\nstack traceback:\n\tbad.lua:2: in function 'f'\n\tbad.lua:4:", []string{"bad.lua"}},
		{1, "(command line):1: unexpected symbol near '<eof>'", []string{"-e", "x ="}},
		{1, "error object is a table value", []string{"-e", "error{}"}},
		{1, "did you mean bad.lua?", []string{"bda.lua"}},
		{1, "cannot use bad.lua/x for --out", []string{"--out", "bad.lua/x", "-e", "print(1)"}},
		{7, "", []string{"-e", "pcall(coroutine.wrap(function() os.exit(7) end)) print(1)"}},
		{2, "did you mean --threads?", []string{"--thraeds", "2"}},
		{2, "--threads: give a whole number", []string{"--threads", "0"}},
		{2, "--seed: give a whole number", []string{"--seed", "1.5"}},
		{2, "--out needs a value", []string{"--out"}},
		{2, "--out: give a name", []string{"--out", "--resume", "bad.lua"}},
		{2, "--resume needs", []string{"--resume", "bad.lua"}},
		{2, `did you mean "ginzburg_landau_1d"?`, []string{"--example", "ginzburg_landau1"}},
	} {
		w.equal(w.fails(c.code, c.text, c.args...), "")
	}
}

func TestInformation(t *testing.T) {
	w := newWorkspace(t)
	w.contains(w.run("--help"), "Usage: saddlelab", "--out DIR", "-e CODE", "130 interrupted")
	w.equal(w.run("-h"), w.run("--help"))
	w.contains(w.run("--version"), "saddlelab 0.", "commit")
	w.contains(w.run("--examples"), "ginzburg_landau_1d  ", "critical nucleus")

	printed := w.run("--example", "ginzburg_landau_1d")
	w.contains(printed, "energy 0.10284")
	w.contains(w.read("ginzburg_landau_1d.png")[:4], "PNG")
	w.write("mine.lua", w.run("--show-example", "ginzburg_landau_1d"))
	w.equal(w.run("mine.lua"), printed)
}

func TestUnclosedFilesAreFlushed(t *testing.T) {
	for ending, code := range map[string]int{"": 0, "os.exit(3)": 3, "error()": 1} {
		w := newWorkspace(t)
		w.fails(code, "", "-e", `io.open("a.txt", "w"):write("kept") `+ending)
		w.equal(w.read("a.txt"), "kept")
	}
}

func TestRunsRepeatForAnyNumberOfThreads(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", `
		local sl = require "saddlelab"
		for name in pairs(_G) do io.write(name, " ") end
		for name in pairs(sl) do io.write(name, " ") end
		local grid = sl.grid{ n = { 384, 360 }, length = 1 }
		local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "projected" }
		local r = sl.flow(F, grid:noise(0.1) + 0.8, { time = 0.5, dt = 0.1, temperature = 1e-9 })
		local m = sl.minimize(F, r.field)
		print({}, print, math.random(), ("%.17g %.17g"):format(r.energy, m.eigenvalues[1]))
		sl.save("u.npy", r.field)
		sl.save("m.npz", m)
		sl.plot.field(r.field, "u.png")`)
	one, three := w.run("--threads", "1", "--out", "1", "s.lua"), w.run("--threads", "3", "--out", "3", "s.lua")
	w.equal(three, one)
	if files := w.outputs("1"); len(files) != 3 || !maps.Equal(files, w.outputs("3")) {
		t.Error("the files depend on --threads")
	}
	const draws = `print(math.random(), sl.grid{ n = 4, length = 1 }:noise(1):at(1))`
	plain, seeded := strings.Fields(w.run("-e", draws)), strings.Fields(w.run("--seed", "1", "-e", draws))
	if plain[0] == seeded[0] || plain[1] == seeded[1] {
		t.Errorf("--seed gives %v, and no seed %v", seeded, plain)
	}
}
