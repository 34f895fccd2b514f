package problem

import "context"

// Step reports the progress of a method.
type Step struct {
	// Iteration counts finished cycles or time steps, from 1.
	Iteration        int
	Energy, Residual float64
	// Time is the simulated time of a flow.
	Time float64
	// Value is the parameter on a branch.
	Value float64
	// Done is the finished fraction of the work, or 0 where that is not known.
	Done float64
	// X is the current state, valid during the call. It is nil where a method has no single state.
	X []float64
}

// Checkpoints stores a method's progress. A state is a pointer to a struct whose exported fields
// hold all that the method needs to go on exactly as if it had never stopped.
type Checkpoints interface {
	// Restore fills state, which must be zero, from the last snapshot and reports whether there was one.
	Restore(state any) (bool, error)
	// Due reports whether it is time for another snapshot.
	Due() bool
	// Save replaces the snapshot.
	Save(state any) error
}

// Monitor connects a running method to its caller. The zero value does nothing.
// Its callbacks run on the goroutine that called the method.
type Monitor struct {
	// Context interrupts the method, which then returns the context's error.
	Context context.Context
	// OnStep is called after each cycle. Returning false stops the method with a result.
	OnStep      func(Step) (bool, error)
	Checkpoints Checkpoints
}

// Err returns the reason for an interruption, or nil.
func (m Monitor) Err() error {
	if m.Context == nil {
		return nil
	}
	return m.Context.Err()
}

// Inner returns the monitor for a method that runs inside another: it can only be interrupted.
func (m Monitor) Inner() Monitor {
	return Monitor{Context: m.Context}
}

// Report passes a step to OnStep and returns whether to go on.
func (m Monitor) Report(step Step) (bool, error) {
	if m.OnStep == nil {
		return true, nil
	}
	return m.OnStep(step)
}

// Restore loads the last snapshot into the zero value at state and reports whether there was one.
func (m Monitor) Restore(state any) (bool, error) {
	if m.Checkpoints == nil {
		return false, nil
	}
	return m.Checkpoints.Restore(state)
}

// Checkpoint marks a point from which state is enough to go on. It saves the state when a
// snapshot is due or the run was interrupted, and returns the error that must end the method.
func (m Monitor) Checkpoint(state any) error {
	interrupted := m.Err()
	if m.Checkpoints != nil && (interrupted != nil || m.Checkpoints.Due()) {
		if err := m.Checkpoints.Save(state); err != nil {
			return err
		}
	}
	return interrupted
}
