package bindings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestExamples runs every example in an empty folder. Each must be short, converge and draw a picture.
func TestExamples(t *testing.T) {
	const longest = 40
	for _, path := range absoluteGlob(t, "../scripts/examples/*.lua") {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".lua"), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if lines := strings.Count(string(source), "\n"); lines >= longest {
				t.Errorf("has %d lines, want under %d", lines, longest)
			}
			if strings.Contains(string(source), "sl.sweep") {
				return // It needs the command, whose tests run it.
			}
			s := newSession(t, filepath.Dir(path))
			if _, err := s.RunFile(path); err != nil {
				t.Fatal(err)
			}
			if s.stderr.Len() > 0 {
				t.Errorf("wrote to standard error: %s", &s.stderr)
			}
			if pictures, _ := filepath.Glob("*.png"); len(pictures) == 0 {
				t.Error("drew no picture")
			}
		})
	}
}
