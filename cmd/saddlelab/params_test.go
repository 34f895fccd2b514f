package main

import "testing"

const paramsScript = `-- Adds.
local sl = require "saddlelab"
local p = sl.params{
  mass = 0.5, -- the mean
  label = "a",
}
print(p.mass + 1, p.label)
`

func TestSetReachesTheScriptAndItsRecord(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", paramsScript)
	w.equal(w.run("--out", "o", "--set", "mass=2", "--set", "label=007=x", "s.lua"), "3\t007=x\n")
	w.contains(w.read("o/run.json"), `"mass": 2`, `"label": "007=x"`)
	w.fails(1, "parameters have changed", "--out", "o", "--resume", "--set", "mass=3", "--set", "label=007=x", "s.lua")
}

func TestScriptHelp(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", paramsScript+`io.open("ran", "w")`)
	w.write("plain.lua", `io.open("ran", "w")`)
	w.contains(w.run("s.lua", "--help"), "Adds.", "mass   = 0.5  the mean")
	w.contains(w.run("plain.lua", "--help"), "no parameters")
	w.contains(w.run("--example", "nucleation_barrier", "--help"), "kappa")
	if w.has("ran") {
		t.Error("--help ran a script")
	}
}

func TestBadSettingsStopBeforeAnyComputation(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", paramsScript)
	w.write("caught.lua", `pcall(require("saddlelab").params, { mass = 1 }) print "ran"`)
	w.write("plain.lua", `print "ran"`)
	w.write("model.lua", `local sl = require "saddlelab"; return sl.models.mueller_brown()`)
	w.write("indirect.lua", `print(require("saddlelab").minimize(require "model", { 0, 0 }))`)
	w.write("short.lua", `require "model"`)
	for _, c := range [][]string{
		{`did you mean "mass"?`, "--set", "mas=1", "s.lua"},
		{`did you mean "mass"?`, "--set", "mas=1", "caught.lua"},
		{`did you mean "mass"?`, "--sweep", "mas=1,2", "s.lua"},
		{`did you mean "label"?`, "--sweep", "mass=1,2", "--set", "lable=b", "s.lua"},
		{"must be a number", "--set", "mass=heavy", "s.lua"},
		{"must be a number", "--sweep", "mass=1,heavy", "s.lua"},
		{"name=value", "--set", "mass", "s.lua"},
		{"declares none", "--set", "mass=1", "plain.lua"},
		{"declares none", "--set", "mass=1", "indirect.lua"},
		{"declares none", "--set", "mass=1", "short.lua"},
		{"declares none", "--sweep", "mass=1", "plain.lua"},
		{"declares none", "--sweep", "mass=1", "indirect.lua"},
		{"needs a script", "--sweep", "mass=1"},
		{"needs --sweep", "--cluster", "slurm", "s.lua"},
		{"needs --cluster", "--sweep", "mass=1", "--sbatch", "--time=1", "s.lua"},
	} {
		w.equal(w.fails(2, c[0], c[1:]...), "")
	}
}
