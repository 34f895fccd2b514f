package slurm

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"saddlelab/internal/atomicfile"
	"saddlelab/internal/sweep"
)

const (
	arrayPrefix   = "array-"
	recordFile    = "array.json"
	scriptFile    = "batch.sh"
	formatVersion = 1
)

// array is one submission. Its folder holds this record, the batch script, and each task's log
// and exit code.
type array struct {
	Version int `json:"version"`
	// Cases has the sweep's case, counted from 0, for each index of the array.
	Cases  []int `json:"cases"`
	folder string
}

func (a *array) name() string { return filepath.Base(a.folder) }

// readArrays returns the submissions that have been made from a sweep's folder.
func readArrays(sweepFolder string) ([]*array, error) {
	parent := filepath.Join(sweepFolder, sweep.RunnerFolder)
	entries, err := os.ReadDir(parent)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var arrays []*array
	for _, entry := range entries {
		a := &array{folder: filepath.Join(parent, entry.Name())}
		text, err := os.ReadFile(filepath.Join(a.folder, recordFile))
		if err != nil {
			continue // The record is written before sbatch is called.
		}
		if json.Unmarshal(text, a) != nil || a.Version != formatVersion {
			return nil, fmt.Errorf("%s is damaged or from a later version; cancel its jobs and remove it", a.folder)
		}
		arrays = append(arrays, a)
	}
	return arrays, nil
}

// writeArray prepares the cases and writes the folder of a new submission.
func writeArray(sweepFolder string, tasks []sweep.Task, threads int) (*array, error) {
	a := &array{Version: formatVersion, folder: filepath.Join(sweepFolder, sweep.RunnerFolder, arrayPrefix+rand.Text()[:12])}
	workdir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	threadsWord := `"${SLURM_CPUS_PER_TASK:-1}"`
	if threads > 0 {
		threadsWord = strconv.Itoa(threads)
	}
	var script strings.Builder
	fmt.Fprintf(&script, scriptStart, quote(workdir))
	for index, task := range tasks {
		command, err := task.Prepare()
		if err != nil {
			return nil, err
		}
		name, value, _ := strings.Cut(command.Variable, "=")
		fmt.Fprintf(&script, "%d) folder=%s\n  %s=%s %s --threads %s", index, quote(task.Folder()), name, quote(value), quote(command.Program), threadsWord)
		for _, word := range command.Args {
			script.WriteString(" " + quote(word))
		}
		script.WriteString(caseEnd)
		a.Cases = append(a.Cases, task.Index)
	}
	fmt.Fprintf(&script, scriptEnd, quote(a.folder))

	record, err := json.Marshal(a)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(a.folder, 0o777); err != nil {
		return nil, err
	}
	if err := atomicfile.WriteBytes(filepath.Join(a.folder, scriptFile), []byte(script.String())); err != nil {
		return nil, err
	}
	return a, atomicfile.WriteBytes(filepath.Join(a.folder, recordFile), append(record, '\n'))
}

// sbatch reads no #SBATCH line after the first command, so no value can pass for one.
const (
	scriptStart = `#!/bin/sh
# Outlast SIGTERM, so that the case has time to save a checkpoint.
stopped=
trap 'stopped=yes' TERM
CR=$(printf '\r')
cd %s &&
case "$SLURM_ARRAY_TASK_ID" in
`
	caseEnd   = ` >"$folder/` + sweep.StdoutFile + `" 2>"$folder/` + sweep.StderrFile + "\" ;;\n"
	scriptEnd = `esac
code=$?
[ -z "$stopped" ] || rm -f "$folder/` + sweep.ReportFile + `"
echo "$code" >%s/"$SLURM_ARRAY_TASK_ID.exit"
exit "$code"
`
)

// quote makes one word for sh. Carriage returns are spelled out, since sbatch refuses a script
// with DOS line ends.
func quote(word string) string {
	return "'" + strings.NewReplacer("'", `'\''`, "\r", `'"$CR"'`).Replace(word) + "'"
}

// logPattern is the value of sbatch's --output. A backslash would turn its patterns off, and
// cannot be escaped.
func (a *array) logPattern() string {
	if strings.Contains(a.folder, `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(a.folder, "%", "%%"), "%a.log")
}

// outcome explains a task that has ended in the given state. It is not certain if the task
// left no trace, which may yet appear on a shared file system.
func (a *array) outcome(index int, state string) (failure string, certain bool) {
	stem := filepath.Join(a.folder, strconv.Itoa(index))
	log, logErr := os.ReadFile(stem + ".log")
	if state == "" {
		state = stateInLog(string(log))
	}
	if cause, _ := ended(state); cause != "" {
		return cause, true
	}
	text, _ := os.ReadFile(stem + ".exit")
	if code, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil {
		return sweep.ExitFailure(code), true
	}
	switch {
	case state == "" && logErr != nil:
		return "cancelled before it started", false
	case logErr != nil:
		return "the Slurm task left no files; the folder of --out must be shared with the compute nodes", false
	}
	return "the Slurm task was killed", false
}
