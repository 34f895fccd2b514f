package bindings

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"saddlelab/bindings/internal/manual"
)

var update = flag.Bool("update", false, "rewrite the generated files")

func TestGeneratedFiles(t *testing.T) {
	lib := &library{host: &Host{}}
	for name, want := range map[string]string{
		"docs/reference.md":       manual.Reference(lib.modules(), map[string]string{"models": "models.md"}),
		"docs/models.md":          manual.Page(lib.modelsModule()),
		"lua/types/saddlelab.lua": manual.Definitions(lib.modules(), lib.helpFunc()),
	} {
		path := filepath.Join("..", name)
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		got, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("%s is stale: run go generate ./bindings", name)
		}
	}
}
