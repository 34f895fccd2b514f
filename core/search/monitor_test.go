package search_test

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"reflect"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// snapshots keeps a checkpoint of every cycle, and restores from a given one.
type snapshots struct {
	from  []byte
	taken [][]byte
}

func keepAll(options search.Options) (*snapshots, search.Options) {
	store := &snapshots{}
	options.Monitor.Checkpoints = store
	return store, options
}

func (s *snapshots) Due() bool { return true }

func (s *snapshots) Restore(state any) (bool, error) {
	if s.from == nil {
		return false, nil
	}
	return true, gob.NewDecoder(bytes.NewReader(s.from)).Decode(state)
}

func (s *snapshots) Save(state any) error {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(state)
	s.taken = append(s.taken, buffer.Bytes())
	return err
}

func identical(t *testing.T, what string, got, want *search.Result) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: %s after %d cycles, residual %g, work %v; want %s after %d, %g, %v", what,
			got.Status, got.Iterations, got.Residual, got.Work, want.Status, want.Iterations, want.Residual, want.Work)
	}
}

func TestResumingFromAnyCycleChangesNothing(t *testing.T) {
	g := box(grid.Periodic, 1, 48)
	starts := map[string]*grid.Field{
		"near":    dip(g, 0.6, 0.6, 0.12, 0.5),
		"minimum": g.Constant(0.6),
		"droplet": dip(g, 0.6, 1.6, 0.12, 0.4),
		"maximum": g.Constant(0.4),
	}
	forEach(t, append(allMethods(), saddle(2)), func(t *testing.T, m method) {
		for name, start := range starts {
			for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
				p, x := pose(et.Energy(g, et.GinzburgLandau(0.04), metric), start)
				limit := search.Options{MaxIterations: 30}
				if m.name == "splitting" {
					limit.MaxIterations = 4
				}
				store, options := keepAll(limit)
				want := et.Must(m.run(p, x, options))
				identical(t, name+" without checkpoints", et.Must(m.run(p, x, limit)), want)
				for _, snapshot := range store.taken {
					options.Monitor.Checkpoints = &snapshots{from: snapshot}
					identical(t, name+" resumed", et.Must(m.run(p.Clone(), x, options)), want)
				}
			}
		}
	})
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	defer problem.SetThreads(0)
	g := box(grid.Periodic, 1, 384, 384)
	e := et.Energy(g, et.GinzburgLandau(0.02), energy.HMinus1)
	var want *search.Result
	for _, threads := range []int{1, 2, 5} {
		problem.SetThreads(threads)
		p, x := pose(e, dip(g, 0.7, 1, 0.06, 0.5))
		got := et.Must(saddle(1).run(p, x, search.Options{}))
		hasStatus(t, got, search.Converged)
		if want == nil {
			want = got
		}
		identical(t, "more threads", got, want)
	}
}

// impatient cancels a context after so many evaluations, and counts those that follow.
type impatient struct {
	problem.Problem
	left   int
	cancel context.CancelFunc
}

func (p *impatient) tick() {
	if p.left--; p.left == 0 {
		p.cancel()
	}
}

func (p *impatient) Hessian(dst, v []float64)  { p.tick(); p.Problem.Hessian(dst, v) }
func (p *impatient) Gradient(dst, x []float64) { p.tick(); p.Problem.Gradient(dst, x) }

func TestInterruptionIsPrompt(t *testing.T) {
	forEach(t, append(allMethods(), paperSplitting(1e9), method{"classify", 0, search.Classify}), func(t *testing.T, m method) {
		for _, after := range []int{1, 5, 20} {
			ctx, cancel := context.WithCancel(t.Context())
			inner, x := nucleus(paperGrid(), energy.HMinus1)
			p := &impatient{inner, after, cancel}
			_, err := m.run(p, x, search.Options{Monitor: problem.Monitor{Context: ctx}})
			if !errors.Is(err, context.Canceled) || p.left < -100 {
				t.Errorf("cancelled after %d evaluations: %d more, and the error %v", after, -p.left, err)
			}
		}
	})
}

func TestOnStepSeesEveryCycleAndMayStop(t *testing.T) {
	forEach(t, allMethods(), func(t *testing.T, m method) {
		p, x := nucleus(paperGrid(), energy.Projected)
		var seen []search.Record
		var options search.Options
		options.Monitor.OnStep = func(step problem.Step) (bool, error) {
			seen = append(seen, search.Record{Energy: step.Energy, Residual: step.Residual})
			et.Near(t, "energy of the step's state", p.Clone().Value(step.X), step.Energy, 1e-15)
			return step.Iteration < 2, nil
		}
		r := et.Must(m.run(p, x, options))
		hasStatus(t, r, search.Stopped)
		if len(seen) != 2 || r.Iterations != 2 || seen[0] != r.History[1] {
			t.Errorf("saw %v of %v", seen, r.History)
		}

		failure := errors.New("the callback failed")
		options.Monitor.OnStep = func(problem.Step) (bool, error) { return true, failure }
		if _, err := m.run(p, x, options); !errors.Is(err, failure) {
			t.Errorf("the error is %v", err)
		}
	})
}
