//go:build unix

package main

import (
	"crypto/rand"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"saddlelab/internal/testenv"
)

// slurmLab gives its jobs a name of their own.
type slurmLab struct {
	sweepLab
	name string
}

func (l slurmLab) submit(flags ...string) *process {
	return l.launch(append(flags, "--cluster", "slurm", "--sbatch", "--job-name="+l.name)...)
}

func (l slurmLab) slurm(program string, args ...string) []string {
	l.Helper()
	output, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		l.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.Fields(string(output))
}

// startUntil starts a sweep and waits for a note of it.
func (l slurmLab) startUntil(p *process, note string) {
	notes, err := os.Create(l.path("notes"))
	l.must(err)
	defer notes.Close()
	p.Stderr = notes
	l.start(p)
	l.await(note, func() bool { return strings.Contains(l.read("notes"), note) })
}

// tasks returns those in the given states, in order.
func (l slurmLab) tasks(states string) []string {
	return l.slurm("squeue", "--noheader", "--array", "--name="+l.name, "--states="+states, "--format=%i", "--sort=i")
}

// TestSlurm submits only to the cluster of scripts/slurm-loopback, whose MaxArraySize is 4.
func TestSlurm(t *testing.T) {
	if configuration, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.Contains(string(configuration), "ClusterName=loopback") {
		testenv.Missing(t, "the Slurm that scripts/slurm-loopback starts")
	}
	for name, test := range map[string]func(slurmLab){
		"same table": slurmGivesTheSameTable, "example": slurmRunsTheExample, "stopped tasks": slurmReportsStoppedTasks,
		"reattach": slurmReattaches, "interrupt": slurmCancelsOnInterrupt, "refusal": slurmReportsRefusal,
		"full queue": slurmWaitsForRoom,
	} {
		t.Run(name, func(t *testing.T) { test(slurmLab{newSweepLab(t), rand.Text()}) })
	}
}

func slurmGivesTheSameTable(l slurmLab) {
	const out = "it's 100%a $(here)"
	sweep := []string{"--sweep", "a=2", "--sweep", "how=error,kill,exit,=A1,`touch b`;'$(touch c),\"\n#SBATCH --hold\"", "--jobs", "3"}
	l.expect(l.launch(append(sweep, "--out", "local")...), 1)
	l.expect(l.submit(append(sweep, "--out", out, "--sbatch", "--time 5 -p test")...), 1, "an array of 4", "an array of 2")
	l.wantErrors(out, "case.lua:5", "killed by signal 9", "os.exit(3)", "", "", "")
	l.equal(l.read(out+"/results.csv"), l.read("local/results.csv"))
	if l.has("b") || l.has("c") {
		l.Error("a value ran as a command")
	}
}

func slurmRunsTheExample(l slurmLab) {
	l.equal(l.run("--out", "b", "--cluster", "slurm", "--example", "nucleation_sweep"), l.run("--out", "a", "--example", "nucleation_sweep"))
	l.equal(l.read("b/results.csv"), l.read("a/results.csv"))
}

func slurmReportsStoppedTasks(l slurmLab) {
	flags := []string{"--out", "o", "--sweep", "a=1:4:4", "--set", "how=hang", "--jobs", "2", "--sbatch", "--time=5"}
	p := l.submit(flags...)
	l.awaitSleepers(2)
	running, pending := l.tasks("RUNNING"), l.tasks("PENDING")
	l.slurm("scancel", pending[0])
	l.slurm("scancel", running[1])
	l.slurm("scontrol", "update", "JobId="+running[0], "EndTime=now+2") // Slurm looks every 30 s.
	l.expect(p, 1)
	l.wantErrors("o", "", "timed out", "cancelled", "cancelled")
	l.cure()
	l.expect(l.submit(append(flags, "--resume")...), 0, "an array of 3")
	l.wantAttempts(1, 2, 2, 1)
}

func slurmReattaches(l slurmLab) {
	flags := []string{"--out", "o", "--sweep", "a=1:3:3", "--set", "how=hang"}
	p := l.submit(flags...)
	l.awaitSleepers(2)
	l.must(p.Process.Signal(syscall.SIGHUP))
	l.expect(p, 130, "jobs go on")
	l.expect(l.submit(flags...), 1, "still on Slurm")

	flags = append(flags, "--resume")
	l.expect(l.launch(flags...), 1, "still on Slurm")
	p = l.command(l.words(append(flags, "--cluster", "slurm")...)...)
	l.startUntil(p, "reattached")
	l.cure()
	l.expect(p, 0)
	l.wantErrors("o", "", "", "")
	l.wantAttempts(1, 1, 1)
}

func slurmCancelsOnInterrupt(l slurmLab) {
	p := l.submit("--out", "o", "--sweep", "a=2:7:6", "--set", "how=hang", "--jobs", "1")
	l.awaitSleepers(1)
	l.must(p.Process.Signal(syscall.SIGINT))
	l.expect(p, 130, "cancelling")
	if left := l.tasks("PENDING,RUNNING"); len(left) > 0 {
		l.Errorf("left in the queue: %v", left)
	}
	l.awaitNoProcesses()
}

// Limits on a user's jobs need the accounting database, so a wrapper of sbatch imposes one.
func slurmWaitsForRoom(l slurmLab) {
	l.write("bin/sbatch", "#!/bin/sh\n[ -z \"$(squeue -h -t PD,R -n "+l.name+")\" ] || exit 1\nPATH=${PATH#*:} exec sbatch \"$@\"\n")
	l.must(os.Chmod(l.path("bin/sbatch"), 0o755))
	p := l.command(l.words("--out", "o", "--sweep", "a=2:6:5", "--set", "how=hang", "--cluster", "slurm", "--sbatch", "-J"+l.name)...)
	p.Env = append(os.Environ(), "PATH="+l.path("bin")+":"+os.Getenv("PATH"))
	l.startUntil(p, "wait for room")
	l.cure()
	l.expect(p, 0)
	l.wantAttempts(0, 1, 1, 1, 1, 1)
}

func slurmReportsRefusal(l slurmLab) {
	l.expect(l.submit("--out", "o", "--sweep", "a=1", "--sbatch", "--partition=absent"), 1, "nvalid partition")
}
