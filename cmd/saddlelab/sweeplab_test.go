//go:build unix

package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// caseScript leaves a mark for each attempt in the folder arg[1], and misbehaves as told unless
// a is 1 or that folder has the file "cured".
const caseScript = `local sl = require "saddlelab"
local p = sl.params{ a = 0, how = "well", scale = 1 }
os.execute(("echo $PPID >>%s/attempts-%d"):format(arg[1], p.a))
if p.a ~= 1 and not io.open(arg[1] .. "/cured") then
  if p.how == "error" then error("no luck") end
  if p.how == "kill" then os.execute("kill -9 $PPID") end
  if p.how == "exit" then os.exit(3) end
  if p.how == "hang" then
    os.execute(("cd %s; echo $$ >>sleepers; while [ -e sleepers -a ! -e cured ]; do sleep 0.1; done"):format(arg[1]))
  end
end
return { third = p.scale * p.a / 3, echo = p.how }
`

// sweepLab is a working folder with case.lua.
type sweepLab struct {
	workspace
	marks string
}

func newSweepLab(t *testing.T) sweepLab {
	t.Parallel()
	l := sweepLab{newWorkspace(t), t.TempDir()}
	l.write("case.lua", caseScript)
	return l
}

func (l sweepLab) words(flags ...string) []string {
	return append(slices.Clone(flags), "case.lua", l.marks)
}

func (l sweepLab) launch(flags ...string) *process { return l.start(l.command(l.words(flags...)...)) }

func (l sweepLab) wantAttempts(want ...int) {
	l.Helper()
	for i, attempts := range want {
		if got := len(l.pids("attempts-" + strconv.Itoa(i+1))); got != attempts {
			l.Errorf("a = %d ran %d times, want %d", i+1, got, attempts)
		}
	}
}

func (l sweepLab) cure() {
	if err := os.WriteFile(filepath.Join(l.marks, "cured"), nil, 0o666); err != nil {
		l.Error(err)
	}
}

// pids returns the processes that have left a mark.
func (l sweepLab) pids(pattern string) (pids []int) {
	paths, _ := filepath.Glob(filepath.Join(l.marks, pattern))
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		for _, word := range strings.Fields(string(text)) {
			pid, _ := strconv.Atoi(word)
			pids = append(pids, pid)
		}
	}
	return pids
}

func (l sweepLab) await(what string, happened func() bool) {
	l.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (l sweepLab) awaitSleepers(n int) {
	l.Helper()
	l.await("the cases to start", func() bool { return len(l.pids("sleepers")) >= n })
}

func (l sweepLab) awaitNoProcesses() {
	l.Helper()
	alive := func(pid int) bool {
		status, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/status")
		return syscall.Kill(pid, 0) == nil && !strings.Contains(string(status), "zombie")
	}
	l.await("the cases to end", func() bool { return !slices.ContainsFunc(l.pids("*"), alive) })
}

// wantErrors checks that each row's error starts as given, or is empty.
func (l sweepLab) wantErrors(folder string, want ...string) {
	l.Helper()
	table, err := csv.NewReader(strings.NewReader(l.read(folder + "/results.csv"))).ReadAll()
	if err != nil || !slices.EqualFunc(table[1:], want, func(row []string, want string) bool {
		got := row[len(row)-1]
		return strings.HasPrefix(got, want) && (got == "") == (want == "")
	}) {
		l.Errorf("got %q, %v; want the errors %q", table, err, want)
	}
}
