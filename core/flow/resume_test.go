package flow

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"reflect"
	"slices"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
)

// interrupter keeps the last checkpoint, and cancels the run after some chances to write one.
type interrupter struct {
	saved   []byte
	chances int
	cancel  context.CancelFunc
}

func (c *interrupter) Restore(state any) (bool, error) {
	if c.saved == nil {
		return false, nil
	}
	return true, gob.NewDecoder(bytes.NewReader(c.saved)).Decode(state)
}

func (c *interrupter) Due() bool {
	if c.chances--; c.chances == 0 {
		c.cancel()
	}
	return false
}

func (c *interrupter) Save(state any) error {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(state)
	c.saved = buffer.Bytes()
	return err
}

func TestResumedFlowIsBitIdentical(t *testing.T) {
	for name, options := range map[string]Options{
		"adaptive":      {Time: 50, Every: 10, Keep: true},
		"endless":       {},
		"divided":       {Time: 1, Dt: 0.2},
		"noise":         {Time: 0.01, Temperature: 1e-3, Seed: 7},
		"divided noise": {Time: 0.2, Dt: 0.05, Temperature: 1e-3},
	} {
		p, x := mixture(grid.Periodic, energy.HMinus1, 48)
		want := et.Must(Run(p, x, options))
		var got *Result
		stops, checkpoints := -1, &interrupter{}
		for err := context.Canceled; err != nil; stops++ {
			if !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			checkpoints.chances, checkpoints.cancel = 5, cancel
			options.Monitor = problem.Monitor{Context: ctx, Checkpoints: checkpoints}
			got, err = Run(p.Clone(), x, options)
			cancel()
		}
		if stops < 3 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s, after %d stops: energy %v with work %v, want %v with %v", name, stops, got.Energy, got.Work, want.Energy, want.Work)
		}
	}
}

func TestThreadCountChangesNoBit(t *testing.T) {
	defer problem.SetThreads(0)
	for _, temperature := range []float64{0, 1e-6} {
		var ends [][]float64
		for _, threads := range []int{1, 3} {
			problem.SetThreads(threads)
			p, x := mixture(grid.Periodic, energy.Projected, 256, 192)
			ends = append(ends, et.Must(Run(p, x, Options{Time: 0.05, Dt: 0.01, Temperature: temperature})).X)
		}
		if !slices.Equal(ends[0], ends[1]) {
			t.Errorf("the ends differ at temperature %v", temperature)
		}
	}
}
