package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"saddlelab/internal/atomicfile"
	"saddlelab/internal/params"
)

const (
	resultsFile = "results.csv"
	casesFolder = "cases"
)

// Spec describes a sweep.
type Spec struct {
	// Program is the saddlelab binary, Script the words that name the script on its command
	// line, and Source the script's text.
	Program string
	Script  []string
	Source  []byte
	Args    []string
	Seed    uint64
	Axes    []Axis
	// Settings are the same for every case.
	Settings []params.Setting
	// Folder takes results.csv and the cases' folders. Cases also look in Inputs for files to load.
	Folder, Inputs string
	// WritePath is told of results.csv, and returns where to write it.
	WritePath func(path string) (string, error)
	// Resume keeps the cases that have succeeded, unless Stale gives a reason to distrust the
	// run in one's folder.
	Resume bool
	Stale  func(folder string) string
	Runner Runner
	// Progress hears how many cases are over: once at the start, then after each.
	Progress func(done, total int)
	Note     func(message string)
}

// plan is a Spec that has been checked against the script.
type plan struct {
	*Spec
	folder   string
	declared []params.Param
	cases    *product
}

// Run carries out the sweep, writes results.csv and returns its rows. A failed case is a row
// with an error. If the sweep is cut short, the file is still written, and the error returned.
func Run(ctx context.Context, spec Spec) ([]Row, error) {
	p, err := newPlan(ctx, &spec)
	if err != nil {
		return nil, err
	}
	unlock, err := p.lockFolder()
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := p.openFolder(); err != nil {
		return nil, err
	}

	rows := make([]Row, p.cases.count)
	var tasks []Task
	for i := range rows {
		task := Task{i, p}
		if rows[i] = task.row("not run"); rows[i].Error != "" {
			tasks = append(tasks, task)
		} else if reason := p.Stale(task.Folder()); reason != "" {
			return nil, fmt.Errorf("cannot resume the sweep in %s: %s", p.Folder, reason)
		}
	}
	done := len(rows) - len(tasks)
	p.Progress(done, len(rows))
	if len(tasks) > 0 {
		err = p.Runner.Run(ctx, p.folder, tasks, func(task Task, failure string) {
			rows[task.Index] = task.row(failure)
			done++
			p.Progress(done, len(rows))
		})
	}
	if err != nil {
		for _, task := range tasks {
			rows[task.Index] = task.row(rows[task.Index].Error) // Some end unseen.
		}
	}
	return rows, errors.Join(err, p.writeResults(rows))
}

func (p *plan) writeResults(rows []Row) error {
	path, err := p.WritePath(filepath.Join(p.folder, resultsFile))
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return WriteCSV(w, rows) })
}

func newPlan(ctx context.Context, spec *Spec) (p *plan, err error) {
	p = &plan{Spec: spec}
	if p.folder, err = filepath.Abs(spec.Folder); err != nil {
		return nil, err
	}
	defaults, err := spec.Describe(ctx)
	if err != nil {
		return nil, err
	}
	if p.declared, err = (&params.Set{Settings: spec.Settings}).Declare(defaults); err != nil {
		return nil, err
	}
	if p.cases, err = newProduct(spec.Axes, p.declared, spec.Settings); err != nil {
		return nil, params.UsageError{Cause: err}
	}
	return p, nil
}

// Describe runs the script as far as sl.params, and returns its defaults.
func (s *Spec) Describe(ctx context.Context) ([]params.Param, error) {
	folder, err := os.MkdirTemp("", "saddlelab-describe-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	failure := s.command(Case{Folder: folder, Describe: true}, []string{"--out", folder}).run(ctx, folder, 1)
	r, found := readReport(folder)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case !found:
		return nil, fmt.Errorf("the script did not reach sl.params: %s", explain(failure, folder))
	case r.Error != "":
		return nil, errors.New(r.Error)
	}
	table, _ := r.Value.Data.(Table)
	return table.params()
}

// fixed returns the parameters that are not swept.
func (p *plan) fixed() []params.Param {
	return slices.DeleteFunc(slices.Clone(p.declared), func(q params.Param) bool { return slices.Contains(p.cases.names, q.Name) })
}

// Succeeded reports whether the case has its result.
func (t Task) Succeeded() bool {
	r, found := readReport(t.Folder())
	return found && r.Error == ""
}

// row reads the case's report, and falls back on what the runner saw.
func (t Task) row(failure string) Row {
	row := Row{Params: tableOf(append(t.plan.cases.at(t.Index), t.plan.fixed()...)), Folder: t.Folder()}
	if r, found := readReport(row.Folder); found {
		row.Value, row.Error = r.Value, r.Error
	} else {
		row.Error = explain(failure, row.Folder)
	}
	return row
}

// explain adds the process's last words to an exit code that says little.
func explain(failure, folder string) string {
	if failure == "" {
		return "ended without a result"
	}
	if failure == ExitFailure(1) || failure == ExitFailure(2) {
		if complaint := firstComplaint(folder); complaint != "" {
			return failure + ": " + complaint
		}
	}
	return failure
}
