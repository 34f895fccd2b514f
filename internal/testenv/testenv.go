// Package testenv finds the outside programs that tests check against.
package testenv

import (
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
	t.Skipf("skipped: this test needs %s", what)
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
