package luavm

import (
	"flag"
	"os"
	"os/exec"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the expected values in testdata: from lua5.1, but ours for dialect.txt")

const (
	driver = "testdata/driver.lua"
	arrow  = "  ==> "
)

func ourAnswers(t *testing.T, path string) []string {
	var out strings.Builder
	vm := New(Options{Stdout: &out})
	if _, err := vm.RunFile(driver, lua.LString(path)); err != nil {
		t.Fatalf("after %d lines: %v", strings.Count(out.String(), "\n"), err)
	}
	return strings.Split(out.String(), "\n")
}

func referenceAnswers(t *testing.T, path string) []string {
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "lua5.1"), driver, path).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(string(out), "\n")
}

// checkAnswers compares answers with what follows the arrow on each line of a file of snippets.
func checkAnswers(t *testing.T, path string, answers []string, rewrite bool) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var rewritten strings.Builder
	for i, line := range strings.Split(strings.TrimSpace(string(data)), "\n") {
		snippet, want, _ := strings.Cut(line, arrow)
		if rewritten.WriteString(snippet); answers[i] != "" {
			rewritten.WriteString(arrow + answers[i])
		}
		if rewritten.WriteString("\n"); answers[i] != want && !rewrite {
			t.Errorf("%s:%d: %s\n got %s\nwant %s", path, i+1, snippet, answers[i], want)
		}
	}
	if rewrite {
		if err := os.WriteFile(path, []byte(rewritten.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSnippetsAgreeWithLua51(t *testing.T) {
	for _, path := range []string{"testdata/language.txt", "testdata/library.txt"} {
		t.Run("reference", func(t *testing.T) { checkAnswers(t, path, referenceAnswers(t, path), *update) })
		t.Run("ours", func(t *testing.T) { checkAnswers(t, path, ourAnswers(t, path), false) })
	}
}

func TestDeliberateDifferences(t *testing.T) {
	const path = "testdata/dialect.txt"
	checkAnswers(t, path, ourAnswers(t, path), *update)
}
