// Package testenv seeds the tests, and finds the outside programs that they check against.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Missing skips the test, or fails it when CI=true, where everything is installed.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI needs %s", what)
	}
	if !testing.Verbose() {
		announce(fmt.Sprintf("skipped %s: it needs %s\n", t.Name(), what))
	}
	t.Skipf("skipped: this test needs %s", what)
}

// announce shows a line even under go test ./..., which hides the output of a package that
// passes. It writes to that command's own standard error, or else to the terminal.
func announce(line string) {
	parent := fmt.Sprintf("/proc/%d/", os.Getppid())
	path := "/dev/tty"
	if name, _ := os.ReadFile(parent + "comm"); string(name) == "go\n" {
		// A regular file has an offset of its own for each writer, and would be garbled.
		if info, err := os.Stat(parent + "fd/2"); err == nil && !info.Mode().IsRegular() {
			path = parent + "fd/2"
		}
	}
	if out, err := os.OpenFile(path, os.O_WRONLY, 0); err == nil {
		_, _ = out.WriteString(line)
		_ = out.Close()
	}
}

// Program returns the path of a program that the test needs.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Python returns an interpreter that has the given module.
func Python(t testing.TB, module string) string {
	t.Helper()
	probe := "import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)"
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", probe, module).Run() == nil {
			return python
		}
	}
	Missing(t, "Python with "+module)
	return ""
}
