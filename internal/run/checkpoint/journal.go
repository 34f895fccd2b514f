// Package checkpoint lets a script that is run again from its top skip the work it has done.
//
// Long calls are numbered in the order in which they start. The journal keeps the results of
// those that have finished, and the steps that the script's callbacks saw; a call in flight keeps
// a snapshot. A resumed call first shows its callback the same steps again, so that the script
// comes to the same state. Whatever is missing is computed again, which gives the same answer.
package checkpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"saddlelab/core/problem"
)

// Call is a search, flow, path, branch, landscape or rate that is about to run.
type Call struct {
	// Name is the Lua function, and Where the "file:line" of its call.
	Name, Where string
	// Fingerprint hashes the name and the inputs. It costs a pass over every field among them.
	Fingerprint func() string
	// Run does the work and fills Result. It has no other effect.
	Run func(monitor problem.Monitor) error
	// Observe shows a step to the script, which may make calls of its own. It is nil without
	// a callback. It must reach the step's state through hold only.
	Observe func(step problem.Step, hold Hold) (Reaction, error)
	// Result points to plain data that encoding/gob can write and read.
	Result any
}

// Hold keeps the state of the current step, and returns a function that gives it at any later time.
type Hold func() (state func() []float64)

// Reaction is what the script made of a step.
type Reaction int

// A step that is Unseen did not reach the script.
const (
	Unseen Reaction = iota
	GoOn
	Stop
)

// Settings tune a journal.
type Settings struct {
	// Interval is the time between snapshots. If it is negative, they come every ten seconds,
	// or less often if they would take more than a fiftieth of the time.
	Interval time.Duration
	// Warn hears of trouble that costs checkpoints but need not end the run.
	Warn func(message string)
}

const (
	defaultInterval = 10 * time.Second
	// Quicker calls are computed again rather than stored.
	quickest = 5 * time.Millisecond
	// The journal may hold this many bytes, and more for each second that the run has lasted.
	allowance, allowancePerSecond = 1 << 30, 1 << 20
)

// Journal stores the long calls of one run in a folder. It is for one goroutine.
type Journal struct {
	settings Settings
	folder   string
	file     *os.File
	size     int64
	// room is the allowance at the time opened.
	room    int64
	opened  time.Time
	earlier map[int]*history
	// owners caches snapshotOwner.
	owners []int
	// calls counts the calls so far, and depth those in flight.
	calls, depth int
	warned       map[string]bool
}

// history is what earlier attempts stored about one call.
type history struct {
	steps  []record
	states map[int]record
	result *record
}

// Open reads what an earlier attempt has left in the folder, if anything.
func Open(folder string, settings Settings) (*Journal, error) {
	j := &Journal{
		settings: settings, folder: folder, room: allowance, opened: time.Now(),
		earlier: map[int]*history{}, warned: map[string]bool{},
	}
	file, err := os.OpenFile(j.path(), os.O_RDWR, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return j, nil
	} else if err != nil {
		return nil, err
	}
	records, end, err := scan(file)
	if err == nil {
		err = file.Truncate(end)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	j.file, j.size = file, end
	for _, r := range records {
		j.index(r)
	}
	return j, nil
}

// Holds reports whether a folder has any work that a resumed run could skip.
func Holds(folder string) bool {
	entries, _ := os.ReadDir(folder)
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		return entry.Name() == journalName || strings.HasPrefix(entry.Name(), snapshotPrefix)
	})
}

const journalName, snapshotPrefix = "journal", "snapshot-"

func (j *Journal) path() string { return filepath.Join(j.folder, journalName) }

// snapshotPath gives the calls in flight a file each.
func (j *Journal) snapshotPath(depth int) string {
	return filepath.Join(j.folder, fmt.Sprint(snapshotPrefix, depth))
}

func (j *Journal) index(r record) {
	h := j.earlier[int(r.Call)]
	if h == nil {
		h = &history{states: map[int]record{}}
		j.earlier[int(r.Call)] = h
	}
	switch r.Kind {
	case stepsRecord: // a later attempt repeats the steps after its snapshot
		h.steps = append(slices.DeleteFunc(h.steps, func(old record) bool { return old.Index >= r.Index }), r)
	case stateRecord:
		h.states[int(r.Index)] = r
	case resultRecord:
		h.result = &r
	}
}

// Close leaves the files for a later attempt.
func (j *Journal) Close() error {
	if j.file == nil {
		return nil
	}
	return j.file.Close()
}

var errFull = errors.New("the journal is full")

// append adds a record. Only an essential one may exceed the allowance.
func (j *Journal) append(essential bool, kind uint8, call, index int, pointers ...any) error {
	if !essential && j.size > j.room+int64(time.Since(j.opened).Seconds()*allowancePerSecond) {
		return errFull
	}
	data, err := encode(kind, call, index, pointers...)
	if err == nil && j.file == nil {
		j.file, err = os.OpenFile(j.path(), os.O_RDWR|os.O_CREATE, 0o666)
	}
	if err != nil {
		return err
	}
	if j.size == 0 {
		data = append([]byte(magic), data...)
	}
	if _, err := j.file.WriteAt(data, j.size); err != nil {
		_ = j.file.Truncate(j.size) // only to free the space: the next record starts here anyway
		return err
	}
	j.size += int64(len(data))
	return nil
}

// warn reports a failure to store a call, once for each line of the script.
func (j *Journal) warn(call Call, err error) {
	if j.warned[call.Where] {
		return
	}
	j.warned[call.Where] = true
	if errors.Is(err, errFull) && call.Observe != nil {
		err = fmt.Errorf("%w (let on_step read or keep fewer fields)", err)
	}
	j.settings.Warn(fmt.Sprintf("%s: %s: no checkpoint was made, so --resume would repeat this work: %v", call.Where, call.Name, err))
}
