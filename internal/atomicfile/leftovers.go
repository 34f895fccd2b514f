package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
)

// RemoveLeftovers deletes the temporary files of writes in dir that were killed.
// No write may be under way there.
func RemoveLeftovers(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		random, ok := strings.CutPrefix(entry.Name(), temporaryPrefix)
		if ok && len(random) >= 26 && strings.Trim(random, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") == "" { // as rand.Text writes
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
