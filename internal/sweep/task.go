package sweep

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"saddlelab/internal/params"
)

// The files in a case's folder that take its outcome and its two streams. A Runner removes the
// first if it stopped the case, whose script may have gone on past a command that the signal killed.
const (
	ReportFile = "case.json"
	StdoutFile = "stdout.txt"
	StderrFile = "stderr.txt"
)

// Runner carries out the cases of a sweep.
type Runner interface {
	// Run calls done, from one goroutine at a time, as each task ends. The failure is empty for
	// exit code 0, and stands in the row if the case left no report. Folder is the sweep's.
	// After an interruption Run returns the context's error.
	Run(ctx context.Context, folder string, tasks []Task, done func(task Task, failure string)) error
}

// Task is a case that has yet to succeed.
type Task struct {
	// Index counts the sweep's cases from 0.
	Index int
	plan  *plan
}

// Command is a process to start in the working folder. Its flag --threads is the runner's to add.
type Command struct {
	Program string
	Args    []string
	// Variable is NAME=value, to add to the environment.
	Variable string
}

// Folder returns the absolute path of the case's folder.
func (t Task) Folder() string {
	digits := max(4, len(strconv.Itoa(t.plan.cases.count)))
	return filepath.Join(t.plan.folder, casesFolder, fmt.Sprintf("%0*d", digits, t.Index+1))
}

// Prepare makes the folder ready for an attempt, which goes on from any checkpoints in it.
func (t Task) Prepare() (Command, error) {
	folder := t.Folder()
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return Command{}, err
	}
	if err := os.Remove(filepath.Join(folder, ReportFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Command{}, err
	}
	flags := []string{"--out", folder, "--resume"}
	for _, setting := range t.plan.Settings {
		flags = append(flags, "--set", setting.String())
	}
	for _, p := range t.plan.cases.at(t.Index) {
		flags = append(flags, "--set", p.Name+"="+params.Format(p.Value))
	}
	return t.plan.command(Case{Folder: folder}, flags), nil
}

func (s *Spec) command(c Case, flags []string) Command {
	c.Inputs, c.ScriptHash = s.Inputs, hash(s.Source)
	return Command{s.Program, slices.Concat([]string{"--quiet", "--seed", fmt.Sprint(s.Seed)}, flags, s.Script, s.Args), c.variable()}
}

// ExitFailure describes an exit code as a shell reports it, where 128+n stands for signal n.
func ExitFailure(code int) string {
	const interrupted, killed = 130, 137
	switch {
	case code == 0:
		return ""
	case code == interrupted:
		return "interrupted"
	case code == killed:
		return "killed by signal 9, perhaps for want of memory"
	case code > 128 && code < 128+64:
		return fmt.Sprintf("killed by signal %d", code-128)
	}
	return fmt.Sprintf("ended with exit code %d", code)
}

// firstComplaint returns the first line of a case's standard error that is not a warning.
func firstComplaint(folder string) string {
	text, _ := os.ReadFile(filepath.Join(folder, StderrFile))
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "warning:") {
			return strings.TrimPrefix(strings.TrimSpace(line), "saddlelab: ")
		}
	}
	return ""
}
