// Command saddlelab runs Lua scripts that find transition states of free energies.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"saddlelab/core/problem"
	"saddlelab/internal/luavm"
	"saddlelab/internal/run"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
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
	}
	fmt.Fprintln(os.Stderr, "saddlelab:", luavm.Report(err))
	switch {
	case errors.Is(err, context.Canceled):
		return run.ExitInterrupted
	case errors.As(err, &usageError{}):
		fmt.Fprintln(os.Stderr, "Try 'saddlelab --help'.")
		return exitUsage
	}
	return exitFailure
}
