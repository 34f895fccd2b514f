package checkpoint

import (
	"errors"
	"runtime"
	"slices"
	"weak"

	"saddlelab/core/problem"
)

// step is a step that the script saw, without its state.
type step struct {
	Step              problem.Step
	HasState, Stopped bool
}

// stepLog holds the steps that are not yet in the journal. Of their states, a replay needs those
// that the script has read, and those that it still holds and so may read yet.
type stepLog struct {
	stored int
	steps  []step
	read   []*state
	held   []weak.Pointer[state]
	// readBytes and heldBytes are the sizes of the states in the two lists.
	readBytes, heldBytes int
	// failure ends the log for good, since a replay cannot pass a gap.
	failure error
}

type state struct {
	step int
	x    []float64
	// settled is set once the state is in the list read or in the journal.
	settled bool
}

const (
	// Above these sizes, the log is written without waiting for a snapshot.
	mostSteps, mostReadBytes = 1 << 16, 8 << 20
	// Below this size, storing held states is cheaper than finding out which have been dropped.
	fewBytes = 1 << 20
)

func (a *attempt) observe(s problem.Step) (bool, error) {
	log := &a.seen
	reaction, err := a.Observe(s, func() func() []float64 { return log.hold(s.X) })
	a.stopped = reaction == Stop
	if err != nil || reaction == Unseen || log.failure != nil {
		return !a.stopped, err
	}
	hasState := s.X != nil
	s.X = nil
	log.steps = append(log.steps, step{s, hasState, a.stopped})
	if len(log.steps) >= mostSteps || log.readBytes >= mostReadBytes {
		if err := a.storeSteps(); err != nil {
			a.journal.warn(a.Call, err)
		}
	}
	return !a.stopped, nil
}

func (log *stepLog) hold(x []float64) func() []float64 {
	held := &state{step: log.stored + len(log.steps), x: slices.Clone(x), settled: log.failure != nil}
	if !held.settled {
		log.held, log.heldBytes = append(log.held, weak.Make(held)), log.heldBytes+8*len(x)
	}
	return func() []float64 {
		log.settle(held)
		return held.x
	}
}

func (log *stepLog) settle(s *state) {
	if s != nil && !s.settled {
		s.settled = true
		log.read = append(log.read, s)
		log.readBytes, log.heldBytes = log.readBytes+8*len(s.x), log.heldBytes-8*len(s.x)
	}
}

// storeSteps writes the states first, so that steps in the journal always have theirs.
func (a *attempt) storeSteps() error {
	log := &a.seen
	if len(log.steps) == 0 || log.failure != nil {
		return log.failure
	}
	if log.heldBytes > fewBytes {
		runtime.GC()
	}
	for _, pointer := range log.held {
		log.settle(pointer.Value())
	}
	var err error
	for i := 0; i < len(log.read) && err == nil; i++ {
		err = a.journal.append(false, stateRecord, a.number, log.read[i].step, &log.read[i].x)
	}
	if err == nil {
		err = a.journal.append(log.readBytes > 0, stepsRecord, a.number, log.stored, &log.steps)
	}
	*log = stepLog{stored: log.stored + len(log.steps), failure: err}
	return err
}

// replay shows the script its first count steps again, if the journal has them all.
func (a *attempt) replay(past *history, count int) (complete bool, err error) {
	var steps []step
	for _, r := range past.steps {
		var batch []step
		if err := r.decode(a.journal.file, &batch); err != nil {
			return false, a.refuse(err)
		}
		if int(r.Index) <= len(steps) {
			steps = append(steps[:r.Index], batch...)
		}
	}
	if len(steps) < count {
		return false, nil
	}
	for i, s := range steps[:count] {
		if s.HasState {
			s.Step.X = []float64{}
		}
		reaction, err := a.Observe(s.Step, func() func() []float64 {
			return func() []float64 { return a.storedState(past, i) }
		})
		if err != nil {
			return false, err
		}
		// The converse is allowed: a callback that stopped at a time limit does not when replayed.
		if reaction == Stop && !s.Stopped {
			return false, a.refuse(errors.New("on_step now stops at a step where it went on before"))
		}
	}
	a.seen.stored = count
	return true, nil
}

// storedState runs when the script reads a field, and so raises its errors in Lua's way.
func (a *attempt) storedState(past *history, step int) (x []float64) {
	r, ok := past.states[step]
	if !ok {
		panic(a.refuse(errors.New("the script now reads the state of a step that it ignored before: " +
			"on_step must not depend on the clock")))
	}
	if err := r.decode(a.journal.file, &x); err != nil {
		panic(a.refuse(err))
	}
	return x
}
