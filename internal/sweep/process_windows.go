package sweep

import (
	"os"
	"syscall"
)

// Cases share the sweep's console, which gives Ctrl-C to each of them and to their children.

func ownGroup() *syscall.SysProcAttr { return nil }

func interrupt(*os.Process) error { return nil }

func shareTermination() {}

func killGroup(*os.Process) {}

func exitCode(state *os.ProcessState) int { return state.ExitCode() }
