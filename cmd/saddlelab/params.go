package main

import (
	"context"
	"flag"
	"os"
	"strings"

	"saddlelab/bindings"
	"saddlelab/internal/luavm"
	"saddlelab/internal/params"
)

func (o *options) declareSet(f *flag.FlagSet) {
	f.Func("set", "set a parameter by `NAME=VALUE`; script.lua --help lists them", func(word string) error {
		setting, err := params.ParseSetting(word)
		o.settings = append(o.settings, setting)
		return err
	})
}

func (o *options) settingWords() (words []string) {
	for _, setting := range o.settings {
		words = append(words, setting.String())
	}
	return words
}

// checkSettings refuses --set, without running anything, if the code cannot reach sl.params.
func (o *options) checkSettings(s script) error {
	code := strings.Join(o.code, "\n") + "\n" + string(s.source)
	if len(o.settings) == 0 || o.interactive || s.path == "" && o.code == nil || params.MayDeclare(code) {
		return nil
	}
	return (&params.Set{Settings: o.settings}).CheckDeclared()
}

// connectParams also keeps the script from computing while a setting waits to be declared.
func (s *session) connectParams() {
	s.host.Params.Settings = s.settings
	runLong := s.host.RunLong
	s.host.RunLong = func(call bindings.LongCall) error {
		if err := s.mayCompute(); err != nil {
			return err
		}
		return runLong(call)
	}
	if s.describing() {
		s.host.Params.OnDeclare = func([]params.Param) error { return errDescribed }
	}
}

func (s *session) mayCompute() error {
	if s.describing() {
		return luavm.Fatal(errDescribed)
	}
	if err := s.host.Params.CheckDeclared(); err != nil {
		return luavm.Fatal(err)
	}
	return nil
}

// parameters returns the values for run.json.
func (s *session) parameters() map[string]any {
	values := map[string]any{}
	for _, p := range s.host.Params.Values() {
		values[p.Name] = p.Value
	}
	return values
}

func (s script) wantsHelp() bool {
	return len(s.args) > 0 && (s.args[0] == "--help" || s.args[0] == "-h")
}

func printScriptHelp(o *options, s script) error {
	s.args = s.args[1:]
	spec, err := o.sweepSpec(s)
	if err != nil {
		return err
	}
	defaults, err := spec.Describe(context.Background())
	if err != nil {
		return err
	}
	name := s.path
	if s.embedded {
		name = "--example " + strings.TrimSuffix(name, ".lua")
	}
	return params.WriteHelp(os.Stdout, name, string(s.source), defaults)
}
