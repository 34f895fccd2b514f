package bindings

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"strings"
	"testing"

	"saddlelab/core/problem"
)

const nucleusScript = `
	sl = require "saddlelab"
	grid = sl.grid{ n = 100, length = 1 }
	F = sl.models.ginzburg_landau{ grid = grid, metric = "projected" }
	start = (-0.6 * sl.exp(-((grid:coords() - 0.5) / 0.12)^2)):with_mean(0.6)
`

func (s *session) mustRun(t testing.TB, source string) {
	t.Helper()
	if _, err := s.RunString(source, "test"); err != nil {
		t.Fatal(err)
	}
}

func TestHostCanReplayALongCall(t *testing.T) {
	const script = nucleusScript + `local s = sl.imf(F, start); print(s, s.field:min(), s.modes[1]:max(), s.history[2].energy)`
	var stored bytes.Buffer
	first, second := newSession(t), newSession(t)
	first.host.RunLong = func(call LongCall) error {
		if call.Name != "sl.imf" || call.Where != "test:6" || call.Observe != nil {
			t.Errorf("got the call %+v", call)
		}
		return errors.Join(call.Run(problem.Monitor{}), gob.NewEncoder(&stored).Encode(call.Result))
	}
	second.host.RunLong = func(call LongCall) error { return gob.NewDecoder(&stored).Decode(call.Result) }
	first.mustRun(t, script)
	second.mustRun(t, script)
	if got, want := second.stdout.String(), first.stdout.String(); got != want || !strings.HasPrefix(got, "converged") {
		t.Errorf("replayed %q, first ran %q", got, want)
	}
}

func TestFingerprintFollowsEveryInput(t *testing.T) {
	s := newSession(t)
	s.mustRun(t, nucleusScript+`function tilted(h) return sl.energy{ grid = grid, density = function(u) return u^2 + h * u end } end`)
	fingerprint := func(source string) (got string) {
		s.host.RunLong = func(call LongCall) error {
			got = call.Fingerprint()
			return errors.New("not run")
		}
		s.mustRun(t, "pcall(function() "+source+" end)")
		return got
	}
	seen := map[string]string{"": "no call"}
	for _, source := range []string{
		`sl.imf(F, start)`, `sl.gad(F, start)`, `sl.imf(F, start + 1e-15)`, `sl.imf(F, start, { tol = 1e-8 })`,
		`sl.imf(F, start, { tol = 1.0000000000000002e-8 })`, `sl.imf(F:with{ metric = "H-1" }, start)`,
		`sl.imf(F:with{ params = { kappa = 0.05 } }, start)`, `sl.imf(tilted(start), start)`, `sl.imf(tilted(1.001 * start), start)`,
		`sl.imf(sl.models.mueller_brown(), { 0, 1 })`, `sl.imf(sl.models.mueller_brown(), { 1, 0 })`,
	} {
		got := fingerprint(source)
		if other, ok := seen[got]; ok {
			t.Errorf("%s has the fingerprint of %s", source, other)
		}
		if seen[got] = source; fingerprint(source) != got {
			t.Errorf("%s has two fingerprints", source)
		}
	}
}

func TestAFailedSearchWarnsOnce(t *testing.T) {
	s := newSession(t)
	s.mustRun(t, nucleusScript+`sl.imf(F, start, { max_iterations = 1 })`)
	if got := s.stderr.String(); strings.Count(got, "\n") != 1 || !strings.HasPrefix(got, "warning: test:6: sl.imf: ") {
		t.Errorf("standard error has %q", got)
	}
}

func TestHostSeedPicksUnseededNoise(t *testing.T) {
	noise := func(seed uint64) string {
		s := newSession(t)
		s.host.Seed = seed
		s.mustRun(t, nucleusScript+`print(grid:noise(1):at(1))`)
		return s.stdout.String()
	}
	if first, again, other := noise(1), noise(1), noise(2); first != again || first == other {
		t.Errorf("seed 1 gave %q and %q, and seed 2 %q", first, again, other)
	}
}

func BenchmarkNucleusFromLua(b *testing.B) {
	s := newSession(b)
	s.mustRun(b, "function search()"+nucleusScript+"assert(sl.saddle(F, start).converged) end")
	b.ReportAllocs()
	for b.Loop() {
		s.L.Push(s.L.GetGlobal("search"))
		s.L.Call(0, 0)
	}
}

func BenchmarkOpen(b *testing.B) {
	s := newSession(b)
	for b.Loop() {
		Open(s.L, &Host{})
	}
}

func TestInterruptionPassesThroughPcall(t *testing.T) {
	s := newSession(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s.host.Context = func() context.Context { return ctx }
	if _, err := s.RunString(nucleusScript+`pcall(sl.saddle, F, start)`, "test"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want an interruption", err)
	}
}
