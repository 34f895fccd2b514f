package energytest

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"sync/atomic"
	"testing"

	"saddlelab/core/problem"
)

// fuse is a context that is cancelled once it has been asked often enough, and so in mid-work.
// It also keeps a checkpoint.
type fuse struct {
	context.Context
	left  atomic.Int64
	saved []byte
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func (f *fuse) Due() bool { return false }

func (f *fuse) Save(state any) (err error) {
	f.saved, err = encode(state)
	return err
}

func (f *fuse) Restore(state any) (bool, error) {
	if f.saved == nil {
		return false, nil
	}
	return true, gob.NewDecoder(bytes.NewReader(f.saved)).Decode(state)
}

func encode(value any) ([]byte, error) {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(value)
	return buffer.Bytes(), err
}

// CheckRepeatable fails the test unless a method gives the same bits on one thread, on three, and
// when it is interrupted and resumed again and again.
func CheckRepeatable[T any](t *testing.T, run func(problem.Monitor) (T, error)) {
	t.Helper()
	defer problem.SetThreads(0)
	problem.SetThreads(1)
	const plenty = 1 << 60
	f := &fuse{Context: t.Context()}
	f.left.Store(plenty)
	want := Must(encode(Must(run(problem.Monitor{Context: f}))))
	polls := plenty - f.left.Load()

	problem.SetThreads(3)
	if !bytes.Equal(Must(encode(Must(run(problem.Monitor{})))), want) {
		t.Error("the result depends on the number of threads")
	}
	// The fuse grows, so that even the longest piece of work gets done, but never outlasts a whole run.
	for length := polls / 16; length < polls; length += polls/16 + 1 {
		f.left.Store(length)
		got, err := run(problem.Monitor{Context: f, Checkpoints: f})
		if errors.Is(err, context.Canceled) {
			continue
		}
		if !bytes.Equal(Must(encode(Must(got, err))), want) {
			t.Error("a resumed run differs from an unbroken one")
		}
		return
	}
	t.Error("the checkpoints saved no work")
}
