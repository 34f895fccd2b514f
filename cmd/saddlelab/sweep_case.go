package main

import (
	"cmp"
	"context"
	"errors"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings"
	"saddlelab/internal/luavm"
	"saddlelab/internal/params"
	"saddlelab/internal/run"
	"saddlelab/internal/sweep"
)

// This file is the side of a sweep that runs in each case's process.

// errDescribed stops a script that runs only to show its parameters.
var errDescribed = errors.New("the parameters are known")

func (s *session) describing() bool { return s.sweepCase != nil && s.sweepCase.Describe }

// runCase runs the script, and leaves its outcome for the sweep. An interrupted case has none.
func runCase(o *options, s script) error {
	c := o.sweepCase
	var value sweep.Value
	err := c.CheckScript(s.source)
	switch {
	case err != nil:
	case c.Describe && !params.MayDeclare(string(s.source)):
		_, err = luavm.Load(luavm.New(luavm.Options{}).L, s.source, s.path)
	default:
		value, err = execute(o, s)
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	return cmp.Or(c.Report(value, err), err)
}

// outcome completes the script's ending, and returns what a case has to report.
func (s *session) outcome(returned []lua.LValue, err error) (sweep.Value, error) {
	if exit := new(*luavm.Exit); errors.As(err, exit) && (*exit).Code == 0 || errors.Is(err, errDescribed) {
		err = nil
	}
	switch {
	case err != nil:
		return sweep.Value{}, err
	case s.describing():
		return sweep.Description(s.host.Params.Values()), nil
	case len(s.axes) > 0:
		return sweep.Value{}, nil
	}
	if err := s.host.Params.CheckDeclared(); err != nil || s.sweepCase == nil || len(returned) == 0 {
		return sweep.Value{}, err
	}
	return bindings.Returned(s.vm.L, returned[0])
}

// runFiles lets a case read the files of the script that sweeps it.
type runFiles struct {
	*run.Folder
	sweepCase *sweep.Case
}

func (s *session) files() runFiles { return runFiles{s.folder, s.sweepCase} }

func (f runFiles) ReadPath(name string) string {
	if path := f.Folder.ReadPath(name); path != name || f.sweepCase == nil {
		return path
	}
	return f.sweepCase.Input(name)
}
