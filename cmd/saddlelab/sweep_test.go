//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
	"testing"
)

func TestSweepWritesItsTable(t *testing.T) {
	l := newSweepLab(t)
	const want = `a,how,scale,third,echo,error
1,well,2,0.6666666666666666,well,
1,'=A1,2,0.6666666666666666,'=A1,
3,well,2,2,well,
3,'=A1,2,2,'=A1,
`
	flags := []string{"--sweep", "a=1:3:2", "--sweep", "how=well,=A1", "--set", "scale=2"}
	l.equal(l.expect(l.launch(append(flags, "--out", "o", "--jobs", "3")...), 0), want)
	l.equal(l.read("o/results.csv"), want)
	l.contains(l.read("o/run.json"), "results.csv")

	l.write("tmp/kept", "")
	p := l.command(l.words(flags...)...)
	p.Env = append(os.Environ(), "TMPDIR="+l.path("tmp"))
	l.equal(l.expect(l.start(p), 0), want)
	if entries, _ := os.ReadDir(l.path("tmp")); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}

	l.expect(l.launch("--out", "o", "--sweep", "a=5"), 0, "previous-sweep")
	l.equal(l.read("o/previous-sweep/results.csv"), want)
	second := l.read("o/results.csv")
	l.expect(l.launch("--out", "o", "--sweep", "a=6"), 0, "previous-sweep")
	l.equal(l.read("o/previous-sweep/results.csv"), second)
	l.equal(l.read("o/previous-sweep-1/results.csv"), want)
}

func TestFailedCasesCostTheirRowsAndAreResumed(t *testing.T) {
	l := newSweepLab(t)
	flags := []string{"--out", "o", "--sweep", "a=1,2", "--sweep", "how=error,kill,exit"}
	l.expect(l.launch(flags...), 1, "3 of 6 cases failed")
	l.wantErrors("o", "", "", "", "case.lua:5: no luck", "killed by signal 9", "os.exit(3)")

	l.expect(l.launch("--resume", "--out", "o", "--sweep", "a=1,3", "--sweep", "how=error,kill,exit"), 1, "parameters have changed")
	l.cure()
	l.expect(l.launch(append(flags, "--resume")...), 0)
	l.wantErrors("o", "", "", "", "", "", "")
	l.wantAttempts(3, 6)

	l.write("case.lua", caseScript+"-- edited")
	l.expect(l.launch(append(flags, "--resume")...), 1, "script has changed")
}

func TestStoppedSweepLeavesNoProcess(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			if signal == syscall.SIGKILL && runtime.GOOS != "linux" {
				t.Skip("only Linux tells a process of its parent's death")
			}
			l := newSweepLab(t)
			flags := []string{"--out", "o", "--jobs", "2", "--sweep", "a=1:4:4", "--set", "how=hang"}
			p := l.launch(flags...)
			l.awaitSleepers(2)
			l.expect(l.launch(append(flags, "--resume")...), 1, "another run")
			l.must(p.Process.Signal(signal))
			if <-p.ended; signal == syscall.SIGINT {
				l.expect(p, 130)
				l.wantErrors("o", "", "interrupted", "interrupted", "not run")
			}
			l.awaitNoProcesses()
			l.cure()
			l.expect(l.launch(append(flags, "--resume")...), 0)
			l.wantAttempts(1, 2, 2, 1)
		})
	}
}

func TestSweepFromLua(t *testing.T) {
	l := newSweepLab(t)
	l.write("in/helper.lua", `return 1`)
	l.write("in/each.lua", `local sl = require "saddlelab"
		local p = sl.params{ y = 0, x = 0, n = { 1 }, shift = 0 }
		assert(p.x < 2 or p.y < 20, "too far")
		if p.x == 2 then io.stderr:write("warning: near\n") end
		local u = sl.load("start.npz")
		return { sum = p.x + p.y + p.shift + u:mean() + require "helper", deep = { p.n, 1 / 0 }, u = u, word = arg[1] }`)
	l.write("in/main.lua", `local sl = require "saddlelab"
		sl.save("start.npz", sl.grid{ n = 2, length = 1 }:field(100))
		local rows = sl.sweep{ script = "each.lua", over = { y = { 10, 20 }, x = "1:2:2" }, params = { shift = 0.5 }, args = "--help" }
		for _, row in ipairs(rows) do print(row.params.y, row.params.x, row.value and row.value.sum, row.error) end
		local value = sl.sweep{ script = "each.lua", over = { n = { { 4, 5 } } } }[1].value
		print(value.deep[1][2], value.deep[2], type(value.u), rows[1].value.word)`)
	const want = "10\t1\t112.5\tnil\n10\t2\t113.5\tnil\n20\t1\t122.5\tnil\n20\t2\tnil\tin/each.lua:3: too far\n5\tinf\tstring\t--help\n"
	for _, flags := range [][]string{{"--out", "o"}, {"--out", "o", "--resume"}} {
		l.equal(l.expect(l.start(l.command(append(flags, "in/main.lua")...)), 0, "1 of 4 cases failed", "1 of 4 cases printed warnings"), want)
	}
	l.wantErrors("o", "", "", "", "in/each.lua:3")
	l.wantErrors("o/sweep-2", "")
	l.write("in/helper.lua", `return 2`)
	l.fails(1, "helper.lua has changed", "--out", "o", "--resume", "in/main.lua")
}

func TestScriptThatSweepsItselfEnds(t *testing.T) {
	l := newSweepLab(t)
	l.write("s.lua", `local sl = require "saddlelab"; sl.params{ a = 0 }; sl.sweep{ script = "s.lua", over = { a = { 1 } } }`)
	l.fails(0, "its own script", "--out", "o", "s.lua")
}

func TestSweepExample(t *testing.T) {
	l := newSweepLab(t)
	l.contains(l.run("--out", "o", "--example", "nucleation_sweep"), "0.6\t0.0004495", "0.7\t0.008462")
	l.contains(l.read("o/nucleation_sweep.png")[:4], "PNG")
}

func TestClusterWithoutSlurm(t *testing.T) {
	l := newSweepLab(t)
	p := l.command(l.words("--cluster", "slurm", "--sweep", "a=1")...)
	p.Env = append(os.Environ(), "PATH="+l.dir)
	l.expect(l.start(p), 1, "sbatch is not on the PATH")
}
