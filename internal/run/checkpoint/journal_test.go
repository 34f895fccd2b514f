package checkpoint

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"saddlelab/core/problem"
	"saddlelab/internal/luavm"
)

var update = flag.Bool("update", false, "write the sample of the present format")

var errKilled = errors.New("killed")

type tally struct{ Sum float64 }

type counting struct {
	tally
	X []float64
}

// script makes three calls of a method that counts to ten. Its callback reads the state of some
// steps at once, keeps others for the end and ignores the rest.
type script struct {
	size, killAt int
	input        string
	computed     int
	log          []string
	warnings     []string
}

func (s *script) count(monitor problem.Monitor) (float64, error) {
	var state counting
	if resumed, err := monitor.Restore(&state); err != nil {
		return 0, err
	} else if !resumed {
		state.X = make([]float64, max(s.size, 1))
	}
	for state.X[0] < 10 {
		if err := monitor.Checkpoint(&state); err != nil {
			return 0, err
		}
		if s.computed++; s.computed == s.killAt {
			return 0, errKilled
		}
		state.X[0]++
		state.Sum += state.X[0]
		if _, err := monitor.Report(problem.Step{Iteration: int(state.X[0]), Energy: state.Sum, X: state.X}); err != nil {
			return 0, err
		}
	}
	return state.Sum, nil
}

func (s *script) run(t *testing.T, folder string, interval time.Duration, room int64) error {
	j, err := Open(folder, Settings{Interval: interval, Warn: func(w string) { s.warnings = append(s.warnings, w) }})
	if err != nil {
		return err
	}
	t.Cleanup(func() { _ = j.Close() })
	j.room = room
	var kept []func() []float64
	observe := func(step problem.Step, hold Hold) (Reaction, error) {
		s.log = append(s.log, fmt.Sprint("step ", step.Iteration, step.Energy))
		switch state := hold(); step.Iteration {
		case 3:
			s.log = append(s.log, fmt.Sprint("read ", state()[0]))
		case 6:
			kept = append(kept, state)
		}
		return GoOn, nil
	}
	for range 3 {
		var sum float64
		call := Call{Name: "count", Where: "s.lua:1", Fingerprint: func() string { return s.input }, Result: &sum, Observe: observe}
		call.Run = func(monitor problem.Monitor) (err error) {
			sum, err = s.count(monitor)
			return err
		}
		if err := j.Run(call, problem.Monitor{}); err != nil {
			return err
		}
		s.log = append(s.log, fmt.Sprint("sum ", sum))
	}
	for _, state := range kept {
		s.log = append(s.log, fmt.Sprint("kept ", state()[0]))
	}
	return nil
}

func killed(t *testing.T, s *script, room int64) (folder string) {
	folder = t.TempDir()
	if err := s.run(t, folder, 0, room); !errors.Is(err, errKilled) {
		t.Fatal(err)
	}
	return folder
}

// resumed checks that the script ends as if it had never stopped, and returns it.
func resumed(t *testing.T, folder string, size int) *script {
	t.Helper()
	s, unbroken := &script{size: size}, &script{}
	if err := errors.Join(s.run(t, folder, time.Hour, allowance), unbroken.run(t, t.TempDir(), time.Hour, allowance)); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(s.log, unbroken.log) || !slices.Contains(s.log, "sum 55") {
		t.Fatalf("got  %q\nwant %q", s.log, unbroken.log)
	}
	return s
}

func TestResumeRepeatsNoStep(t *testing.T) {
	for at := 1; at <= 30; at += 2 {
		if s := resumed(t, killed(t, &script{killAt: at}, allowance), 0); s.computed != 31-at {
			t.Errorf("killed before step %d, it computed %d more", at, s.computed)
		}
	}
}

func TestFormat1IsRead(t *testing.T) {
	const sample = "testdata/format1"
	if *update {
		if err := errors.Join(os.RemoveAll(sample), os.CopyFS(sample, os.DirFS(killed(t, &script{killAt: 18}, allowance)))); err != nil {
			t.Fatal(err)
		}
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(sample)); err != nil {
		t.Fatal(err)
	}
	if s := resumed(t, folder, 0); s.computed != 13 {
		t.Errorf("computed %d steps, want 13", s.computed)
	}
}

func TestDamageCostsOnlyTime(t *testing.T) {
	whole := killed(t, &script{killAt: 18}, allowance)
	for _, name := range []string{"journal", "snapshot-1"} {
		data, err := os.ReadFile(filepath.Join(whole, name))
		if err != nil {
			t.Fatal(err)
		}
		for at := 0; at < len(data); at += 1 + len(data)/40 {
			flipped := slices.Clone(data)
			if at < len(magicPrefix) || at >= len(magic) {
				flipped[at] ^= 0x90
			}
			for _, damaged := range [][]byte{data[:at], flipped} {
				folder := t.TempDir()
				if err := errors.Join(os.CopyFS(folder, os.DirFS(whole)), os.WriteFile(filepath.Join(folder, name), damaged, 0o666)); err != nil {
					t.Fatal(err)
				}
				resumed(t, folder, 0)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, at := range []int{5, 15} {
		err := (&script{input: "other"}).run(t, killed(t, &script{killAt: at}, allowance), 0, allowance)
		if !errors.Is(err, errDiverged) || !luavm.IsFatal(err) {
			t.Errorf("other inputs gave %v", err)
		}
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "journal"), []byte(magicPrefix+"2\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(folder, Settings{}); err == nil || !strings.Contains(err.Error(), "newer format") {
		t.Errorf("a newer format gave %v", err)
	}
	if _, err := parts(&struct{ List []counting }{}); err == nil {
		t.Error("a state that gob would store in part was accepted")
	}
}

func TestIgnoredStatesAreNotStored(t *testing.T) {
	const size = fewBytes/8 + 1
	folder := killed(t, &script{size: size, killAt: 20}, allowance)
	j, err := Open(folder, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if err := j.Close(); err != nil || len(j.earlier[1].states) != 2 {
		t.Errorf("stored the states %v, want those of two steps (%v)", j.earlier[1].states, err)
	}
	resumed(t, folder, size)
}

func TestAFullJournalWarnsOnceAndStaysRight(t *testing.T) {
	s := &script{killAt: 25}
	folder := killed(t, s, -allowance)
	if len(s.warnings) != 1 || !strings.Contains(s.warnings[0], "s.lua:1: count: no checkpoint") {
		t.Errorf("warned %q", s.warnings)
	}
	resumed(t, folder, 0)
}
