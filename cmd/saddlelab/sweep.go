package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"saddlelab/core/problem"
	"saddlelab/internal/run"
	"saddlelab/internal/slurm"
	"saddlelab/internal/sweep"
)

// sweepByFlags carries out --sweep in place of the script.
func (s *session) sweepByFlags() error {
	rows, err := s.sweep(s.control.Context(), s.script, sweep.Request{Axes: s.axes, Settings: s.settings, Out: s.out})
	if err != nil {
		return err
	}
	if err := sweep.WriteCSV(s.control.Console.Stdout, rows); err != nil {
		return err
	}
	if warning := sweep.Warned(rows); warning != "" {
		s.control.Console.Warn(warning)
	}
	if failure := sweep.Failed(rows); failure != "" {
		return errors.New(failure)
	}
	return nil
}

// sweepByCall carries out sl.sweep.
func (s *session) sweepByCall(ctx context.Context, request sweep.Request) ([]sweep.Row, error) {
	if err := s.mayCompute(); err != nil {
		return nil, err
	}
	script, err := s.findSwept(request.Script)
	if err != nil {
		return nil, err
	}
	if s.sweepCase != nil && bytes.Equal(script.source, s.script.source) {
		return nil, errors.New("a case cannot sweep its own script, which would never end; put the case in a script of its own")
	}
	script.args = request.Args
	switch s.sweeps++; {
	case s.out == "" || filepath.IsAbs(request.Out):
	case request.Out == "" && s.sweeps > 1:
		request.Out = filepath.Join(s.out, fmt.Sprint("sweep-", s.sweeps))
	default:
		request.Out = filepath.Join(s.out, request.Out)
	}
	return s.sweep(ctx, script, request)
}

// findSwept looks where files are read, and then beside the calling script. An example's
// neighbours are the other examples.
func (s *session) findSwept(name string) (script, error) {
	if example, err := findExample(name); s.script.embedded && err == nil {
		return example, nil
	}
	path := name
	if s.folder != nil {
		path = s.host.ReadPath(name)
	}
	beside := filepath.Join(filepath.Dir(s.script.path), name)
	if _, err := os.Stat(path); err != nil && !filepath.IsAbs(name) {
		path = beside
	}
	return findScript(&options{words: []string{path}})
}

// sweepSpec says how another process runs a script.
func (o *options) sweepSpec(s script) (sweep.Spec, error) {
	spec := sweep.Spec{Script: []string{"--", s.path}, Source: s.source, Args: s.args, Seed: o.seed}
	if s.embedded {
		spec.Script = []string{"--example", s.path, "--"}
	} else if info, err := os.Stat(s.path); err != nil || !info.Mode().IsRegular() {
		return spec, usagef("the script must be in a file, which other processes can read")
	}
	if o.interval >= 0 {
		spec.Script = slices.Insert(spec.Script, 0, "--checkpoint-interval", fmt.Sprint(o.interval.Seconds()))
	}
	var err error
	spec.Program, err = os.Executable()
	return spec, err
}

func (s *session) sweep(ctx context.Context, script script, request sweep.Request) (rows []sweep.Row, err error) {
	spec, err := s.sweepSpec(script)
	if err != nil {
		return nil, err
	}
	spec.Axes, spec.Settings, spec.Folder, spec.Resume = request.Axes, request.Settings, request.Out, s.resume
	spec.Note = func(message string) { s.control.Console.Note("%s", message) }
	spec.Stale = func(folder string) string { return run.ChangedModule(folder, script.path) }
	spec.WritePath = func(path string) (string, error) { return path, nil }
	if s.folder != nil {
		spec.WritePath = s.folder.WritePath
		if len(s.axes) == 0 {
			spec.Inputs = s.out
		}
	}
	if spec.Runner, err = s.runner(request, spec.Note); err != nil {
		return nil, err
	}
	_, isLocal := spec.Runner.(sweep.Local)
	if spec.Folder == "" {
		parent := "." // Other nodes do not share this one's temporary folder.
		if isLocal {
			parent = ""
		}
		if spec.Folder, err = os.MkdirTemp(parent, "saddlelab-sweep-"); err != nil {
			return nil, err
		}
		defer func() { s.tidyTemporary(spec.Folder, rows) }()
	} else if isLocal || !s.resume {
		if err := slurm.CheckIdle(ctx, spec.Folder); err != nil {
			return nil, err
		}
	}
	var done func()
	spec.Progress, done = s.control.Console.ShowCases()
	defer done()
	return sweep.Run(ctx, spec)
}

func (s *session) runner(request sweep.Request, note func(string)) (sweep.Runner, error) {
	jobs := cmp.Or(request.Jobs, s.jobs)
	if cmp.Or(request.Cluster, s.cluster) != onSlurm {
		return sweep.Local{Jobs: jobs, Cores: problem.Threads()}, nil
	}
	options, err := slurm.ParseOptions(request.Sbatch)
	return slurm.Runner{
		Options: append(options, s.sbatch...), Jobs: jobs, Threads: s.threads, Detach: s.control.Terminated, Note: note,
	}, cmp.Or(err, slurm.CheckInstalled())
}

// tidyTemporary removes the folder of a sweep without --out, unless it has more than the table.
func (s *session) tidyTemporary(folder string, rows []sweep.Row) {
	saved := slices.ContainsFunc(rows, func(row sweep.Row) bool { return run.HasOutputs(row.Folder) })
	if saved || sweep.Failed(rows) != "" || sweep.Warned(rows) != "" {
		s.control.Console.Note("the cases' files are in %s; --out chooses the folder", folder)
		return
	}
	_ = os.RemoveAll(folder) // What is left holds nothing of value.
}
