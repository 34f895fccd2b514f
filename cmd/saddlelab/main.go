// Command saddlelab runs Lua scripts that find transition states of free energies.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"saddlelab/core/problem"
	"saddlelab/internal/luavm"
	"saddlelab/internal/params"
	"saddlelab/internal/run"
	"saddlelab/internal/sweep"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake on the command line.
type usageError struct{ error }

// resumable is the interruption of a run that has a folder.
type resumable struct{ error }

func (e resumable) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	run.UseHugePage()
	run.TuneCollector()
	os.Exit(report(command(os.Args[1:])))
}

func command(words []string) (err error) {
	defer func() {
		if recovered := recover(); recovered != nil {
			err = luavm.Bug(recovered)
		}
	}()
	o, err := parseFlags(words)
	if err != nil {
		return err
	}
	if answered, err := inform(os.Stdout, o); answered {
		return err
	}
	s, err := findScript(o)
	if err != nil {
		return err
	}
	problem.SetThreads(o.threads)
	switch o.sweepCase, err = sweep.CurrentCase(); {
	case err != nil:
		return err
	case o.sweepCase != nil:
		return runCase(o, s)
	case s.wantsHelp():
		return printScriptHelp(o, s)
	}
	if err := cmp.Or(o.checkSettings(s), o.checkSweep(s)); err != nil {
		return err
	}
	_, err = execute(o, s)
	return err
}

// report prints an error and returns the exit code.
func report(err error) int {
	var exit *luavm.Exit
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.Code
	case errors.As(err, &resumable{}):
		fmt.Fprintln(os.Stderr, "saddlelab: interrupted; to go on, give the same command with --resume")
		return run.ExitInterrupted
	}
	fmt.Fprintln(os.Stderr, "saddlelab:", luavm.Report(err))
	switch {
	case errors.Is(err, context.Canceled):
		return run.ExitInterrupted
	case errors.As(err, &usageError{}):
		fmt.Fprintln(os.Stderr, "Try 'saddlelab --help'.")
		return exitUsage
	case errors.As(err, &params.UsageError{}):
		return exitUsage
	}
	return exitFailure
}
