package checkpoint

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"saddlelab/core/problem"
	"saddlelab/internal/luavm"
)

// attempt is one call in flight. It is the method's problem.Checkpoints.
type attempt struct {
	Call
	journal       *Journal
	number, depth int
	label         func() *label
	seen          stepLog
	// snapshot is what Restore reads from snapshotFile, which is nil if there is nothing.
	snapshot     record
	snapshotFile *os.File
	started, due time.Time
	// stored is set once the call has a snapshot, and stopped once its callback has said so.
	stored, stopped bool
}

// Run carries out a call, or as much of it as earlier attempts have left. The monitor's OnStep
// sees each step that is computed, before the script does. A nil journal stores nothing.
func (j *Journal) Run(call Call, monitor problem.Monitor) error {
	if j == nil {
		return call.Compute(monitor)
	}
	j.calls, j.depth = j.calls+1, j.depth+1
	defer func() { j.depth-- }()
	a := &attempt{Call: call, journal: j, number: j.calls, depth: j.depth}
	a.label = sync.OnceValue(func() *label { return &label{call.Name, call.Fingerprint()} })
	if call.Observe != nil {
		a.label() // before the callback can change the arguments
	}
	defer a.closeSnapshot()
	if finished, err := a.resume(); finished || err != nil {
		return err
	}
	a.started = time.Now()
	a.due = a.started.Add(j.interval(0))
	monitor.Checkpoints = a
	if err := call.Run(observed(monitor, call, a.observe)); err != nil {
		return err
	}
	a.finish()
	return nil
}

// Compute carries out the call without a journal.
func (call Call) Compute(monitor problem.Monitor) error {
	return call.Run(observed(monitor, call, func(step problem.Step) (bool, error) {
		reaction, err := call.Observe(step, func() func() []float64 {
			x := slices.Clone(step.X)
			return func() []float64 { return x }
		})
		return reaction != Stop, err
	}))
}

func observed(monitor problem.Monitor, call Call, observe func(problem.Step) (bool, error)) problem.Monitor {
	if host := monitor; call.Observe != nil {
		monitor.OnStep = func(step problem.Step) (bool, error) {
			if more, err := host.Report(step); !more || err != nil {
				return false, err
			}
			return observe(step)
		}
	}
	return monitor
}

func (j *Journal) interval(cost time.Duration) time.Duration {
	if j.settings.Interval >= 0 {
		return j.settings.Interval
	}
	return max(defaultInterval, 50*cost)
}

// refuse ends the script, whatever pcall is around the call.
func (a *attempt) refuse(reason error) error {
	return luavm.Fatal(fmt.Errorf("%s: %s: cannot resume: %w", a.Where, a.Name, reason))
}

var errDiverged = errors.New("its inputs are not those of the interrupted run. A data file has changed, " +
	"or the script depends on the clock, the environment or the processor; run it without --resume in another folder")

func (a *attempt) checkLabel(file *os.File, r record) error {
	var stored label
	if err := r.decode(file, &stored); err != nil {
		return a.refuse(err)
	}
	if stored != *a.label() {
		return a.refuse(errDiverged)
	}
	return nil
}

// resume brings the script to where the call's result or snapshot was stored.
func (a *attempt) resume() (finished bool, err error) {
	past, file := a.journal.earlier[a.number], a.journal.file
	if past == nil {
		past = &history{}
	}
	if past.result != nil {
		if err := a.checkLabel(file, *past.result); err != nil {
			return false, err
		}
		if err := past.result.decode(file, new(label), a.Result); err != nil {
			return false, a.refuse(err)
		}
		complete, err := a.replay(past, int(past.result.Index))
		if err == nil && !complete {
			err = a.refuse(fmt.Errorf("%s lacks its steps", file.Name()))
		}
		return true, err
	}
	if err := a.openSnapshot(); err != nil || a.snapshotFile == nil {
		return false, err
	}
	if a.stored, err = a.replay(past, int(a.snapshot.Index)); !a.stored {
		a.closeSnapshot()
	}
	return false, err
}

func (a *attempt) finish() {
	took, interval := time.Since(a.started), a.journal.interval(0)
	if !a.stored && took < min(quickest, interval) {
		return
	}
	err := a.storeSteps()
	if err == nil {
		err = a.journal.append(a.stored || took >= interval, resultRecord, a.number, a.seen.stored, a.label(), a.Result)
	}
	if err != nil {
		a.journal.warn(a.Call, err)
	} else if a.stored {
		_ = os.Remove(a.journal.snapshotPath(a.depth)) // the result takes precedence anyway
	}
}
