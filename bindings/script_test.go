package bindings

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
)

// session is a Lua state with the library, working in a temporary folder.
type session struct {
	*luavm.VM
	host           Host
	stdout, stderr bytes.Buffer
}

// newSession also puts the given folders on package.path.
func newSession(t testing.TB, folders ...string) *session {
	t.Helper()
	s := &session{}
	s.VM = luavm.New(luavm.Options{Stdout: &s.stdout, Stderr: &s.stderr})
	s.host = Host{Stdout: &s.stdout, Stderr: &s.stderr}
	Open(s.L, &s.host)
	var path []string
	for _, folder := range folders {
		path = append(path, filepath.Join(folder, "?.lua"))
	}
	s.L.SetField(s.L.GetGlobal("package"), "path", lua.LString(strings.Join(path, ";")))
	s.L.SetGlobal("arg", s.L.NewTable())
	t.Chdir(t.TempDir())
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func absoluteGlob(t *testing.T, pattern string) []string {
	t.Helper()
	pattern, err := filepath.Abs(pattern)
	if err != nil {
		t.Fatal(err)
	}
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

// TestScripts runs testdata/scripts/*.lua, each in an empty folder, with testdata/check.lua at hand.
// Two kinds of comment state what a line must do:
//
//	sl.grid{ n = 3.7, length = 1 } --! error: got 3.7
//	local s = sl.imf(F, u, { max_iterations = 1 }) --! warning: max_iterations
//
// The message must contain the text and name that line. A line that must fail holds whole
// statements, and the script goes on after it. Any other warning fails the test, unless its line
// has "--! may warn: text".
func TestScripts(t *testing.T) {
	for _, path := range absoluteGlob(t, "testdata/scripts/*.lua") {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".lua"), func(t *testing.T) { runScript(t, path) })
	}
}

var expectation = regexp.MustCompile(`^(.*?)\s*--! (error|warning|may warn): (.*)$`)

func runScript(t *testing.T, path string) {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	name, lines := filepath.Base(path), strings.Split(string(source), "\n")
	place := func(line int) string { return fmt.Sprintf("%s:%d:", name, line) }
	wanted := map[string]map[int]string{"error": {}, "warning": {}, "may warn": {}}
	for i, line := range lines {
		if m := expectation.FindStringSubmatch(line); m != nil {
			wanted[m[2]][i+1] = strings.TrimSpace(m[3])
			if m[2] == "error" {
				lines[i] = fmt.Sprintf("OUTCOME(%d, pcall(function() %s end));", i+1, m[1])
			}
		}
	}
	s := newSession(t, filepath.Dir(filepath.Dir(path)))
	s.L.SetGlobal("OUTCOME", s.L.NewFunction(func(L *lua.LState) int {
		line, message := L.ToInt(1), L.Get(3).String()
		if want := wanted["error"][line]; L.ToBool(2) {
			t.Errorf("%s no error, want %q", place(line), want)
		} else if !strings.HasPrefix(message, place(line)) || !strings.Contains(message, want) {
			t.Errorf("%s got %q, want that line and %q", place(line), message, want)
		}
		return 0
	}))
	if _, err := s.RunString(strings.Join(lines, "\n"), name); err != nil {
		t.Fatal(err)
	}
	allowed, warned := wanted["may warn"], map[int]bool{}
	maps.Copy(allowed, wanted["warning"])
warnings:
	for warning := range strings.Lines(s.stderr.String()) {
		for line, want := range allowed {
			if strings.Contains(warning, place(line)) && strings.Contains(warning, want) {
				warned[line] = true
				continue warnings
			}
		}
		t.Errorf("unexpected on standard error: %s", warning)
	}
	for line, want := range wanted["warning"] {
		if !warned[line] {
			t.Errorf("%s no warning, want %q", place(line), want)
		}
	}
}
