// Package run is what surrounds a script: its folder of outputs, progress, signals and memory.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"

	"saddlelab/core/problem"
	"saddlelab/internal/atomicfile"
	"saddlelab/internal/float"
	"saddlelab/internal/run/checkpoint"
)

// What a run keeps in its folder, besides the script's outputs.
const (
	recordName     = "run.json"
	sourceName     = "run.source"
	checkpointName = "run.checkpoint"
	earlierName    = "run.earlier"
)

// Plan describes a run that is about to start.
type Plan struct {
	// Inputs.Script is filled from ScriptPath and Source, unless the path is empty.
	Inputs
	ScriptPath string
	Source     []byte
	Resume     bool
	// Interval is that of checkpoint.Settings.
	Interval time.Duration
	Console  *Console
}

// Folder is the folder of --out while a run uses it. It is the script's luavm.Files.
type Folder struct {
	Journal *checkpoint.Journal

	// path is as the user gave it. root and scriptFolder are absolute.
	path, root, scriptFolder string
	console                  *Console
	record                   record
	lock                     *flock.Flock
	ledger                   *os.File
	// outputs holds the files of this run: true once this attempt has written them.
	outputs map[string]bool
	noted   bool
}

// Open prepares a folder for a run, or says why it cannot be used.
func Open(path string, plan Plan) (*Folder, error) {
	f := &Folder{
		path: path, root: absolute(path), scriptFolder: absolute(filepath.Dir(plan.ScriptPath)),
		console: plan.Console, outputs: map[string]bool{},
		record: record{
			Format: recordFormat, Build: ThisBuild(), Inputs: plan.Inputs, Status: running, Started: now(),
			Processor: processor(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Threads: problem.Threads(),
			Parameters: map[string]any{}, Modules: []File{}, Outputs: []File{},
		},
	}
	f.record.Arguments, f.record.Settings = append([]string{}, plan.Arguments...), append([]string{}, plan.Settings...)
	if plan.ScriptPath != "" {
		f.record.Script = &File{plan.ScriptPath, hashBytes(plan.Source), sourceName + "/" + filepath.Base(plan.ScriptPath)}
	}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	if err := f.start(plan); err != nil {
		f.release(false)
		return nil, err
	}
	return f, nil
}

func now() time.Time { return time.Now().UTC().Truncate(time.Second) }

func absolute(path string) string {
	full, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	return full
}

func (f *Folder) join(names ...string) string {
	return filepath.Join(f.path, filepath.Join(names...))
}

func (f *Folder) acquire() error {
	if err := os.MkdirAll(f.join(checkpointName), 0o777); err != nil {
		return fmt.Errorf("cannot use %s for --out: %w", f.path, cmp.Or(errors.Unwrap(err), err))
	}
	f.lock = flock.New(f.join(checkpointName, "lock"), flock.SetPermissions(0o666))
	// Some shared file systems have no locks. A folder that cannot be written fails later.
	if locked, err := f.lock.TryLock(); !locked && err == nil {
		return fmt.Errorf("another run is using %s: wait for it, or use another --out", f.path)
	}
	return nil
}

// release removes the checkpoints if they are done with, and their folder if there are none.
func (f *Folder) release(done bool) {
	if f.Journal != nil {
		_ = f.Journal.Close()
	}
	unused := f.ledger == nil && !exists(f.join(checkpointName, ledgerName))
	if f.ledger != nil {
		_ = f.ledger.Close()
	}
	_ = f.lock.Unlock()
	if done || unused && !checkpoint.Holds(f.join(checkpointName)) {
		_ = os.RemoveAll(f.join(checkpointName))
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (f *Folder) start(plan Plan) error {
	earlier, err := readRecord(f.join(recordName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if plan.Resume && earlier != nil {
		err = f.continueRun(earlier)
	} else {
		err = f.beginRun(plan, earlier)
	}
	if err != nil {
		return err
	}
	if f.ledger, err = os.OpenFile(f.join(checkpointName, ledgerName), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return err
	}
	if f.record.Script != nil {
		if err := f.keepCopy(*f.record.Script, plan.Source); err != nil {
			return err
		}
	}
	settings := checkpoint.Settings{Interval: plan.Interval, Warn: f.console.Warn}
	if f.Journal, err = checkpoint.Open(f.join(checkpointName), settings); err != nil {
		return err
	}
	return f.record.write(f.join(recordName))
}

func (f *Folder) continueRun(earlier *record) error {
	f.readLedger(earlier)
	f.record.Started, f.record.Earlier, f.record.Resumed = earlier.Started, earlier.Earlier, earlier.Resumed+1
	if reason := cmp.Or(f.record.difference(earlier), f.changedModule(earlier.Modules)); reason != "" {
		return fmt.Errorf("cannot resume the run in %s: %s", f.path, reason)
	}
	if !f.record.sameCode(earlier.Build) {
		f.console.Warn(fmt.Sprintf("the run in %s was started by another build, %s: "+
			"it goes on, but may not end on the same bits as an unbroken run", f.path, earlier.Build))
	}
	if earlier.Status == finished {
		f.console.Note("the run in %s has finished; running it again", f.path)
	}
	f.record.Modules, f.record.Outputs = earlier.Modules, earlier.Outputs
	for _, output := range earlier.Outputs {
		f.outputs[filepath.FromSlash(output.Path)] = false
	}
	folders := map[string]bool{".": true, sourceName: true}
	for key := range f.outputs {
		folders[filepath.Dir(key)] = true
	}
	for folder := range folders {
		atomicfile.RemoveLeftovers(f.join(folder))
	}
	return nil
}

// beginRun moves the record of an earlier run aside. Its outputs stay until they are replaced.
func (f *Folder) beginRun(plan Plan, earlier *record) error {
	if earlier != nil && (earlier.Status == running || earlier.Status == interrupted) && checkpoint.Holds(f.join(checkpointName)) {
		return fmt.Errorf("%s holds a run that has not finished: add --resume to go on with it, "+
			"or to start afresh use another --out or delete %s", f.path, f.join(checkpointName))
	}
	if _, inside := within(filepath.Join(f.root, sourceName), absolute(plan.ScriptPath)); inside {
		return fmt.Errorf("%s is the copy of an earlier run's script: repeat that run with another --out", plan.ScriptPath)
	}
	if plan.Resume {
		f.console.Note("%s holds no run to resume; starting one", f.path)
	}
	for n := 1; f.record.Earlier == "" || exists(f.join(f.record.Earlier)); n++ {
		f.record.Earlier = fmt.Sprint(earlierName, "/", n)
	}
	entries, err := os.ReadDir(f.join(checkpointName))
	for _, entry := range entries {
		if entry.Name() != filepath.Base(f.lock.Path()) {
			err = cmp.Or(err, os.Remove(f.join(checkpointName, entry.Name())))
		}
	}
	if earlier == nil { // a copy without a record is from a run that was killed as it began
		return err
	}
	return cmp.Or(err, f.setAside(sourceName), f.setAside(recordName))
}

// Finish records how the run ended: failure is nil for success.
func (f *Folder) Finish(failure error, parameters map[string]any) error {
	r := &f.record
	r.Status, r.Ended = finished, now()
	if errors.Is(failure, context.Canceled) {
		r.Status = interrupted
	} else if failure != nil {
		r.Status, r.Error = failed, failure.Error()
	}
	for name, value := range parameters {
		if x, ok := value.(float64); ok && !float.Finite(x) {
			value = fmt.Sprint(x) // JSON has no such numbers
		}
		r.Parameters[name] = value
	}
	err := cmp.Or(f.hashOutputs(), r.write(f.join(recordName)))
	f.release(failure == nil && err == nil)
	return err
}

func (f *Folder) keepCopy(file File, contents []byte) error {
	path := f.join(file.Copy)
	if old, err := os.ReadFile(path); err == nil && hashBytes(old) == file.SHA256 {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, contents)
}
