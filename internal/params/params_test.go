package params

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func defaults() []Param {
	return []Param{{"mass", 0.6}, {"label", "a"}, {"draw", false}, {"n", []float64{8}}}
}

func TestSettingsTakeTheDefaultsTypes(t *testing.T) {
	s := Set{Settings: []Setting{{"mass", "1"}, {"mass", " -2e-3"}, {"label", "007"}, {"draw", "true"}, {"n", "3, 4"}}}
	if s.CheckDeclared() == nil {
		t.Error("settings pass without a declaration")
	}
	want := []Param{{"mass", -0.002}, {"label", "007"}, {"draw", true}, {"n", []float64{3, 4}}}
	if got, err := s.Declare(defaults()); err != nil || !reflect.DeepEqual(got, want) || s.CheckDeclared() != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := s.Declare([]Param{{"later", 1.0}}); err != nil || len(s.Values()) != 5 {
		t.Errorf("a second declaration gives %v, %v", s.Values(), err)
	}
}

func TestBadSettings(t *testing.T) {
	for setting, want := range map[Setting]string{
		{"mas", "1"}:      `did you mean "mass"`,
		{"mass", "0,7"}:   "must be a number",
		{"mass", ""}:      "must be a number",
		{"mass", "nan"}:   "must be a number",
		{"mass", "1e999"}: "must be a number",
		{"draw", "maybe"}: "true or false",
		{"n", "3,x"}:      "list of numbers",
	} {
		s := Set{Settings: []Setting{setting}}
		if _, err := s.Declare(defaults()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", setting, err, want)
		}
	}
}

func TestFormatIsExact(t *testing.T) {
	for _, value := range []any{1e6, 1.0 / 3, 5e-324, -math.MaxFloat64, math.Inf(1), true, " a,b ", []float64{}, []float64{0.1, 1e20}} {
		if got, err := (Param{"p", value}).Parse(Format(value)); err != nil || !reflect.DeepEqual(got, value) {
			t.Errorf("%v is written %q and read %v, %v", value, Format(value), got, err)
		}
	}
}

func TestMayDeclare(t *testing.T) {
	for source, want := range map[string]bool{
		`local p = sl.params{ a = 1 }`:                                    true,
		`local declare = require "saddlelab.params"`:                      true,
		`local p = require("settings")`:                                   true,
		`dofile "settings.lua"`:                                           true,
		`local sl = require "saddlelab"; sl.energy{ params = { a = 1 } }`: false,
		`sl.load("u.npz")`:                                                false,
	} {
		if MayDeclare(source) != want {
			t.Errorf("%s: want %v", source, want)
		}
	}
}

func TestHelp(t *testing.T) {
	source := "#!/usr/bin/env saddlelab\n-- Finds it.\nlocal p = sl.params{\n  mass = 0.6, -- the mean\n" +
		"  label = \"a -- b\",\n  draw = false, n = { 8 }, -- points\n}\nmass = 1 -- not this\n"
	var help strings.Builder
	if err := WriteHelp(&help, "a.lua", source, defaults()); err != nil {
		t.Fatal(err)
	}
	const want = `usage: saddlelab [--set name=value ...] a.lua

Finds it.

Parameters:
  mass   = 0.6    the mean
  label  = "a"    text
  draw   = false  true or false
  n      = {8}    points
`
	if help.String() != want {
		t.Errorf("got\n%s", &help)
	}
}
