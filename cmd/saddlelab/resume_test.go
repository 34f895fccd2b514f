//go:build unix

package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// saves returns a condition that holds once the checkpoints in o have changed so many times.
func (w workspace) saves(count int) func() bool {
	look := func() (state string) {
		for _, name := range []string{"journal", "snapshot-1", "snapshot-2"} {
			if info, err := os.Stat(w.path("o/run.checkpoint/" + name)); err == nil {
				state += fmt.Sprint(name, info.Size(), info.ModTime())
			}
		}
		return state
	}
	last := look()
	return func() bool {
		if state := look(); state != last {
			last, count = state, count-1
		}
		return count <= 0
	}
}

func TestKilledRunsResumeToTheSameEnd(t *testing.T) {
	script, err := filepath.Abs("testdata/methods.lua")
	if err != nil {
		t.Fatal(err)
	}
	for i, method := range strings.Fields("minimize saddle imf splitting gad flow noisy descend rate path follow landscape") {
		for j, args := range [][]string{{script, method}, {script, method, "observed"}} {
			t.Run(strings.Join(args[1:], " "), func(t *testing.T) {
				t.Parallel()
				w, random := newWorkspace(t), rand.New(rand.NewPCG(uint64(i), uint64(j)))
				want := w.run(append([]string{"--out", "unbroken"}, args...)...)
				resume := append([]string{"--out", "o", "--resume"}, args...)
				for kill := range 4 {
					p := w.start(w.command(append([]string{"--checkpoint-interval", "0"}, resume...)...))
					if p.until(w.saves(1 + random.IntN(2+3*kill))) {
						_ = p.Process.Kill()
					}
					if <-p.ended; p.ProcessState.Exited() {
						w.sameText(w.expect(p, 0), want)
						break
					}
				}
				w.sameText(w.run(resume...), want)
				if !maps.Equal(w.outputs("o"), w.outputs("unbroken")) {
					t.Error("the files differ")
				}
			})
		}
	}
}

func (w workspace) sameText(got, want string) {
	w.Helper()
	gotLines, wantLines := strings.Split(got+"(end)", "\n"), strings.Split(want+"(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			w.Fatalf("line %d:\n got %q\nwant %q", i+1, gotLines[max(i-2, 0):i+1], wantLines[max(i-2, 0):i+1])
		}
	}
}

// The flow signals its own process at one step, in the first attempt only.
func TestSignalsSaveAndExit(t *testing.T) {
	for _, signal := range []string{"INT", "TERM"} {
		w := newWorkspace(t)
		w.write("amplitude", "0.1")
		w.write("s.lua", `
			local sl = require "saddlelab"
			local grid = sl.grid{ n = 32, length = 1 }
			local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04 }
			local start, log = grid:noise(io.open("amplitude"):read("*n")), io.open("log", "w")
			print(pcall(sl.flow, F, start, { time = 1, dt = 0.01, temperature = 1e-4, on_step = function(step)
				if step.iteration == 50 and os.getenv("SIGNAL") then os.execute("kill -$SIGNAL $PPID; sleep 0.2") end
				log:write(step.energy, "\n")
			end }))`)
		want := w.run("--out", "unbroken", "s.lua")
		first := w.command("--out", "o", "s.lua")
		first.Env = append(os.Environ(), "SIGNAL="+signal)
		w.equal(w.expect(w.start(first), 130, "interrupted", "--resume"), "")
		w.contains(w.read("o/run.json"), `"interrupted"`)
		if log := w.read("o/log"); !w.has("o/run.checkpoint/snapshot-1") || log == "" || !strings.HasPrefix(w.read("unbroken/log"), log) {
			t.Errorf("no snapshot, or the log is %q", log)
		}
		w.fails(1, "add --resume", "--out", "o", "s.lua")
		w.write("amplitude", "0.2")
		w.equal(w.fails(1, "s.lua:6: sl.flow: cannot resume: its inputs", "--out", "o", "--resume", "s.lua"), "")
		w.write("amplitude", "0.1")
		w.equal(w.run("--out", "o", "--resume", "s.lua"), want)
		w.equal(w.read("o/log"), w.read("unbroken/log"))
	}
}

func TestSignalsEndAnyWait(t *testing.T) {
	for _, wait := range []string{"while true do pcall(math.sin, 1) end", "io.read()"} {
		w := newWorkspace(t)
		p := w.command("--out", "o", "-e", `io.open("ready", "w"); pcall(function() `+wait+` end); print "caught"`)
		_, err := p.StdinPipe()
		w.must(err)
		w.start(p).until(func() bool { return w.has("o/ready") })
		w.fails(1, "another run is using o", "--out", "o", "-e", "")
		w.must(p.Process.Signal(syscall.SIGTERM))
		w.equal(w.expect(p, 130, "interrupted"), "")
	}
}

// The samples hold each method's own state, as a release wrote it.
// They are never made again: a new format gets a new folder.
func TestCheckpointsOfFormat1Resume(t *testing.T) {
	script, err := filepath.Abs("testdata/stored.lua")
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range strings.Fields("saddle gad flow path follow landscape") {
		t.Run(method, func(t *testing.T) {
			w := newWorkspace(t)
			w.must(os.CopyFS(w.path("o"), os.DirFS(filepath.Join("testdata", "checkpoints1", method))))
			p := w.start(w.command("--out", "o", "--resume", script, method))
			w.equal(w.expect(p, 0, "another build"), w.run(script, method))
			if warnings := strings.Count(p.stderr.String(), "warning:"); warnings != 1 {
				t.Errorf("%d warnings:\n%s", warnings, &p.stderr)
			}
		})
	}
}
