package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"saddlelab/internal/suggest"
)

const mostThreads = 4096

// options is the command line.
type options struct {
	flags *flag.FlagSet
	// words are the script and its arguments, or with --example only the arguments.
	words []string
	sweepOptions

	code                       []string
	out, example, showExample  string
	seed                       uint64
	threads                    int
	interval                   time.Duration
	interactive, quiet, resume bool
	help, examples, version    bool
}

// declare adds the flags. A word in backquotes names the flag's value in the help.
func (o *options) declare(f *flag.FlagSet) {
	f.Func("e", "run `CODE` before the script; may be repeated", func(code string) error {
		o.code = append(o.code, code)
		return nil
	})
	f.BoolVar(&o.interactive, "i", false, "enter the prompt after the script, with its locals")
	f.Func("out", "write files, checkpoints and a record of the run in `DIR`", nonEmpty(&o.out))
	f.BoolVar(&o.resume, "resume", false, "go on with the run in the folder of --out")
	f.Func("checkpoint-interval", "save a running method every `SECONDS` (default: about 10)", func(text string) error {
		seconds, err := strconv.ParseFloat(text, 64)
		if err != nil || !(seconds >= 0) {
			return errors.New("give a number of seconds, 0 or more")
		}
		o.interval = time.Duration(min(seconds, 1e9) * float64(time.Second))
		return nil
	})
	f.Func("seed", "start math.random and unseeded noise from `N` (default 0)", func(text string) (err error) {
		if o.seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("give a whole number, 0 or more")
		}
		return nil
	})
	f.Func("threads", "use `N` threads (default: every core); results do not change", func(text string) (err error) {
		if o.threads, err = strconv.Atoi(text); err != nil || o.threads < 1 || o.threads > mostThreads {
			return fmt.Errorf("give a whole number from 1 to %d", mostThreads)
		}
		return nil
	})
	o.declareSet(f)
	o.declareSweep(f)
	f.BoolVar(&o.quiet, "quiet", false, "show no progress and no notes")
	f.BoolVar(&o.examples, "examples", false, "list the built-in examples")
	f.Func("example", "run the example `NAME` in the working folder", nonEmpty(&o.example))
	f.Func("show-example", "print the source of the example `NAME`", nonEmpty(&o.showExample))
	f.BoolVar(&o.version, "version", false, "print the version and commit")
	f.BoolVar(&o.help, "help", false, "print this help")
}

func nonEmpty(target *string) func(string) error {
	return func(text string) error {
		if text == "" || strings.HasPrefix(text, "--") {
			return errors.New("give a name")
		}
		*target = text
		return nil
	}
}

func parseFlags(words []string) (*options, error) {
	o := &options{flags: flag.NewFlagSet("saddlelab", flag.ContinueOnError), interval: -1}
	o.flags.SetOutput(io.Discard)
	o.declare(o.flags)
	err := o.flags.Parse(words)
	o.words, o.help = o.flags.Args(), o.help || errors.Is(err, flag.ErrHelp)
	switch {
	case o.help && o.example != "":
		o.help, o.words = false, []string{"--help"}
	case o.help:
	case err != nil:
		return nil, o.explain(err)
	case o.resume && o.out == "":
		return nil, usagef("--resume needs the --out folder of the run")
	}
	return o, nil
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// explain rewords an error of package flag, which writes every flag with one dash.
func (o *options) explain(err error) error {
	if name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: -"); ok {
		var known []string
		o.flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
		if nearest := suggest.Nearest(name, known); nearest != "" {
			return usagef("unknown flag %s; did you mean %s?", dashed(name), dashed(nearest))
		}
		return usagef("unknown flag %s", dashed(name))
	}
	if name, ok := strings.CutPrefix(err.Error(), "flag needs an argument: -"); ok {
		return usagef("%s needs a value", dashed(name))
	}
	return usagef("%s", strings.Replace(err.Error(), " for flag -", " for --", 1))
}

// misplaced returns the first argument of the script that is one of our long flags, or "".
func (o *options) misplaced(args []string) string {
	for _, word := range args {
		word, _, _ = strings.Cut(word, "=")
		if name, ok := strings.CutPrefix(word, "--"); ok && name != "help" && o.flags.Lookup(name) != nil {
			return word
		}
	}
	return ""
}
