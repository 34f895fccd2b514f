package bindings

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestPicturesGoWhereTheHostSays(t *testing.T) {
	s, out := newSession(t), t.TempDir()
	s.host.WritePath = func(name string) (string, error) { return filepath.Join(out, name), nil }
	if _, err := s.RunString(`require "saddlelab.plot".lines({ 1, 2 }, "a.svg")`, "test"); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(out, "a.svg")); err != nil {
		t.Error(err)
	}
	if stray, _ := os.ReadDir("."); len(stray) > 0 {
		t.Errorf("the working folder holds %v", stray)
	}
}

func TestFiguresManualRuns(t *testing.T) {
	manual, err := os.ReadFile("../docs/figures.md")
	if err != nil {
		t.Fatal(err)
	}
	script := ""
	for _, snippet := range regexp.MustCompile("(?s)```lua(.*?)```").FindAllSubmatch(manual, -1) {
		script += string(snippet[1])
	}
	if _, err := newSession(t).RunString(script, "figures.md"); err != nil {
		t.Fatal(err)
	}
	if files, _ := os.ReadDir("."); len(files) != 6 {
		t.Errorf("the manual's six figures gave %v", files)
	}
}
