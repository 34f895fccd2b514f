package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestRemoveLeftoversSparesOtherFiles(t *testing.T) {
	dir := t.TempDir()
	leftover, err := createTemporary(dir + string(filepath.Separator))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(leftover.Close(), WriteBytes(filepath.Join(dir, ".tmp-mine"), nil)); err != nil {
		t.Fatal(err)
	}
	RemoveLeftovers(dir)
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 || entries[0].Name() != ".tmp-mine" {
		t.Errorf("left %v, %v", entries, err)
	}
}
