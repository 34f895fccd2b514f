package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings"
	"saddlelab/internal/luavm"
	"saddlelab/internal/repl"
	"saddlelab/internal/run"
	"saddlelab/internal/sweep"
)

// session is one run of the Lua state.
type session struct {
	*options
	script  script
	control *run.Control
	host    *bindings.Host
	stdin   *bufio.Reader
	vm      *luavm.VM
	// folder is nil without --out.
	folder *run.Folder
	// sweeps counts the calls of sl.sweep.
	sweeps int
}

// execute runs the code of -e, the script and the prompt, and returns what a case of a sweep reports.
func execute(o *options, script script) (sweep.Value, error) {
	console := run.NewConsole(os.Stdout, os.Stderr, o.quiet)
	s := &session{options: o, script: script, control: &run.Control{Console: console}}
	s.stdin = bufio.NewReader(s.control.Reader(os.Stdin))
	s.host = &bindings.Host{
		Stdout: console.Stdout, Stderr: console.Stderr, Seed: o.seed,
		Context: s.control.Context, RunLong: s.control.RunLong, Sweep: s.sweepByCall,
	}
	s.connectParams()
	if word := o.misplaced(script.args); word != "" {
		console.Note("%s goes to the script; flags for saddlelab come before its name", word)
	}
	settings := luavm.Options{Stdin: s.stdin, Stdout: console.Stdout, Stderr: console.Stderr, Seed: o.seed}
	if o.out != "" {
		if err := s.openFolder(); err != nil {
			return sweep.Value{}, err
		}
		settings.Files = s.files()
	}
	s.vm = luavm.New(settings)
	defer s.control.Listen(s.vm)()
	defer console.Erase()
	bindings.Open(s.vm.L, s.host)
	value, err := s.outcome(s.run())
	return value, s.finish(err)
}

func (s *session) openFolder() (err error) {
	s.folder, err = run.Open(s.out, run.Plan{
		Inputs:     run.Inputs{Code: s.code, Arguments: s.script.args, Settings: s.settingWords(), Seed: s.seed},
		ScriptPath: s.script.path, Source: s.script.source,
		Resume: s.resume, Interval: s.interval, Console: s.control.Console,
	})
	if err == nil {
		s.control.Journal, s.host.WritePath, s.host.ReadPath = s.folder.Journal, s.folder.WritePath, s.files().ReadPath
	}
	return err
}

func (s *session) run() ([]lua.LValue, error) {
	if len(s.axes) > 0 {
		return nil, s.sweepByFlags()
	}
	locals := s.vm.NewSession()
	returned, err := s.runScript(locals)
	if !s.interactive && (s.script.path != "" || s.code != nil) || errors.As(err, new(*luavm.Exit)) {
		return returned, cmp.Or(err, s.control.Context().Err())
	}
	if err != nil {
		_, _ = fmt.Fprintln(s.control.Console.Stderr, luavm.Report(err))
	}
	s.control.Journal = nil // what is typed cannot be replayed
	return returned, cmp.Or(s.prompt(locals), s.leftUnfinished(err))
}

// leftUnfinished keeps the checkpoints of a script that the user interrupted to reach the prompt.
func (s *session) leftUnfinished(err error) error {
	if s.folder != nil && errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func (s *session) runScript(locals *luavm.Session) ([]lua.LValue, error) {
	L, arg := s.vm.L, s.vm.L.NewTable()
	L.SetGlobal("arg", arg)
	args := make([]lua.LValue, len(s.script.args))
	for i, word := range s.script.args {
		args[i] = lua.LString(word)
		arg.Append(args[i])
	}
	if s.script.path != "" {
		arg.RawSetInt(0, lua.LString(s.script.path))
		arg.RawSetInt(-1, lua.LString(os.Args[0]))
		s.vm.SearchFirst(filepath.Dir(s.script.path))
	} else if err := s.loadLibrary(); err != nil {
		return nil, err
	}
	for _, code := range s.code {
		if _, err := s.runChunk(locals, []byte(code), "(command line)"); err != nil {
			return nil, err
		}
	}
	if s.script.path == "" {
		return nil, nil
	}
	return s.runChunk(locals, s.script.source, s.script.path, args...)
}

// runChunk leaves the chunk's locals for the prompt, if one follows.
func (s *session) runChunk(locals *luavm.Session, source []byte, name string, args ...lua.LValue) ([]lua.LValue, error) {
	if !s.interactive {
		return s.vm.RunString(string(source), name, args...)
	}
	chunk, err := locals.LoadFile(source, name)
	if err != nil {
		return nil, err
	}
	return luavm.Call(s.vm.L, chunk, args...)
}

func (s *session) loadLibrary() error {
	_, err := s.vm.RunString(`rawset(_G, "sl", rawget(_G, "sl") or require "saddlelab")`, "(start)")
	return err
}

func (s *session) prompt(locals *luavm.Session) error {
	if !s.control.Rearm() {
		return context.Canceled
	}
	if err := s.loadLibrary(); err != nil {
		return err
	}
	p := &repl.Prompt{L: s.vm.L, Session: locals, Control: s.control, Input: repl.Plain{Reader: s.stdin, Prompts: io.Discard}}
	if run.IsTerminal(os.Stdin) {
		s.control.Console.Note("sl is loaded. help() lists it, Tab completes, Ctrl-D leaves.")
		p.Input = repl.Plain{Reader: s.stdin, Prompts: os.Stderr}
		if run.IsTerminal(os.Stdout) {
			p.Input = cmp.Or(p.NewEditor(), p.Input)
		}
	}
	return p.Run()
}

// finish flushes the script's files and completes the record.
func (s *session) finish(err error) error {
	err = s.also(err, s.vm.Close())
	if s.folder == nil {
		return err
	}
	err = s.also(err, s.folder.Finish(err, s.parameters()))
	if errors.Is(err, context.Canceled) && (s.script.path != "" || s.code != nil) {
		return resumable{err}
	}
	return err
}

// also returns the first of two errors, and prints the second if there are both.
func (s *session) also(first, second error) error {
	if first != nil && second != nil {
		s.control.Console.Warn(second.Error())
	}
	return cmp.Or(first, second)
}
