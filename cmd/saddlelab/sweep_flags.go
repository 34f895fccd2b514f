package main

import (
	"errors"
	"flag"
	"strconv"
	"strings"

	"saddlelab/internal/params"
	"saddlelab/internal/slurm"
	"saddlelab/internal/sweep"
)

const (
	onSlurm = "slurm"
	onLocal = "local"
)

// sweepOptions is the command line's part for parameters and sweeps.
type sweepOptions struct {
	settings []params.Setting
	axes     []sweep.Axis
	jobs     int
	cluster  string
	sbatch   []string
	// sweepCase is nil unless a sweep started this process.
	sweepCase *sweep.Case
}

func (o *options) declareSweep(f *flag.FlagSet) {
	f.Func("sweep", "run a case for each of `NAME=A,B,C` or NAME=FROM:TO:COUNT; may be repeated", func(word string) error {
		setting, err := params.ParseSetting(word)
		o.axes = append(o.axes, sweep.Axis{Name: setting.Name, Text: setting.Text})
		return err
	})
	f.Func("jobs", "run `N` cases of a sweep at a time (default: one for each core)", func(text string) (err error) {
		if o.jobs, err = strconv.Atoi(text); err != nil || o.jobs < 1 {
			return errors.New("give a whole number, 1 or more")
		}
		return nil
	})
	f.Func("cluster", "run the cases of a sweep as job arrays on `slurm`", func(text string) error {
		if o.cluster = text; text != onSlurm && text != onLocal {
			return errors.New("give slurm or local")
		}
		return nil
	})
	f.Func("sbatch", "pass `OPTION` to sbatch, such as --time=30; may be repeated", func(text string) error {
		options, err := slurm.ParseOptions([]string{text})
		o.sbatch = append(o.sbatch, options...)
		return err
	})
}

// checkSweep refuses flags that would have no effect, or could have none.
func (o *options) checkSweep(s script) error {
	sweeps := len(o.axes) > 0
	code := strings.Join(o.code, "\n") + string(s.source)
	switch {
	case sweeps && (s.path == "" || o.code != nil || o.interactive):
		return usagef("--sweep needs a script, without -e or -i")
	case sweeps && o.sbatch != nil && o.cluster != onSlurm:
		return usagef("--sbatch needs --cluster slurm")
	case o.cluster == onSlurm && !sweeps && code != "" && !o.interactive && !strings.Contains(code, "sweep"):
		return usagef("--cluster needs --sweep, or a script that calls sl.sweep")
	case o.cluster == onSlurm:
		return slurm.CheckInstalled()
	}
	return nil
}
