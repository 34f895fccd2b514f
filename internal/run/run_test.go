package run

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"saddlelab/core/problem"
)

func TestRecordFormat1IsRead(t *testing.T) {
	earlier, err := readRecord(filepath.Join("testdata", "format1", recordName))
	if err != nil {
		t.Fatal(err)
	}
	f := &Folder{path: filepath.Join("testdata", "format1"), outputs: map[string]bool{}}
	f.readLedger(earlier)
	if _, ours := f.outputs["u.npy"]; !ours || len(earlier.Modules) != 1 || earlier.Modules[0].Copy != "run.source/m.lua" {
		t.Errorf("read the outputs %v and the modules %v", f.outputs, earlier.Modules)
	}
	for want, change := range map[string]func(*record){
		"":                        func(r *record) { r.Settings, r.Threads = []string{"b=2", "a=0", "a=1"}, 7 },
		"parameters have changed": func(r *record) { r.Settings = []string{"a=1"} },
		"script has changed":      func(r *record) { r.Script = nil },
	} {
		later := *earlier
		change(&later)
		if got := later.difference(earlier); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestProgressEstimatesFromThisAttempt(t *testing.T) {
	start := time.Unix(0, 0)
	a := activity{name: "sl.flow", started: start, firstAt: start, first: problem.Step{Done: 0.5},
		step: problem.Step{Iteration: 12, Done: 0.6, Residual: 0.00123, Energy: 1.5}}
	const want = "sl.flow 30s, 60%, 2m0s left: cycle 12, residual 1.2e-03, energy 1.5"
	if got := a.describe(start.Add(30 * time.Second)); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestGarbageFollowsTheCostOfCollecting(t *testing.T) {
	for _, c := range []struct {
		live, scanned uint64
		want          int
	}{{0, 0, 400}, {1 << 20, 1 << 20, 400}, {4 << 30, 1 << 20, 12}, {1 << 30, 1 << 30, 100}} {
		if got := growthPercent(c.live, c.scanned); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
