//go:build unix

package sweep

import (
	"os"
	"os/signal"
	"syscall"
)

func interrupt(leader *os.Process) error { return syscall.Kill(-leader.Pid, syscall.SIGTERM) }

// shareTermination passes SIGTERM on to the commands that a case has started. The signal for its
// sweep's death reaches the case alone.
func shareTermination() {
	if syscall.Getpgrp() != os.Getpid() {
		return
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals)
		_ = syscall.Kill(0, syscall.SIGTERM)
	}()
}

func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // The group is usually empty.
}

func exitCode(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return state.ExitCode()
}
