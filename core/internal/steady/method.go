package steady

import (
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// Inner returns the options for the searches inside a method: its tolerance, its count of
// eigenvalues and its interruption.
func Inner(options search.Options) search.Options {
	return search.Options{Tol: options.Tol, Count: options.Count, Monitor: options.Monitor.Inner()}
}

// Drive restores a method's progress, or else begins it, and then calls advance until that gives
// a result or an error. There is a checkpoint before each call. A call that is interrupted is undone
// from a shallow copy of progress, so it may add to lists or replace them, but not change their entries.
func Drive[P, R any](monitor problem.Monitor, progress *P, begin func() error, advance func() (*R, error)) (*R, error) {
	resumed, err := monitor.Restore(progress)
	if err == nil && !resumed {
		err = begin()
	}
	if err != nil {
		return nil, err
	}
	for {
		if err := monitor.Checkpoint(progress); err != nil {
			return nil, err
		}
		before := *progress
		result, err := advance()
		if monitor.Err() != nil {
			*progress = before
		} else if result != nil || err != nil {
			return result, err
		}
	}
}
