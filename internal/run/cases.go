package run

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"
)

// What a sweep needs to know about the runs that are its cases, and about its own.

// ChangedModule says which module of the run in a folder is no longer as it was, or is empty.
func ChangedModule(folder, scriptPath string) string {
	earlier, err := readRecord(filepath.Join(folder, recordName))
	if err != nil {
		return ""
	}
	f := &Folder{path: folder, root: absolute(folder), scriptFolder: absolute(filepath.Dir(scriptPath)), record: *earlier}
	return f.changedModule(earlier.Modules)
}

// HasOutputs reports whether the run in a folder may have written files.
func HasOutputs(folder string) bool {
	r, err := readRecord(filepath.Join(folder, recordName))
	return err != nil || len(r.Outputs) > 0
}

// Terminated reports whether there has been a signal other than Ctrl-C.
func (c *Control) Terminated() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.terminated
}

// ShowCases displays a bar, which update moves, until done.
func (c *Console) ShowCases() (update func(over, total int), done func()) {
	const width = 24
	_, done = c.show("sweep")
	var started time.Time
	var resumed int
	return func(over, total int) {
		if started.IsZero() {
			started, resumed = time.Now(), over
		}
		filled := width * over / total
		bar := fmt.Sprintf("sweep [%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat("-", width-filled), over, total)
		if over > resumed {
			left := time.Since(started) / time.Duration(over-resumed) * time.Duration(total-over)
			bar += fmt.Sprintf(", %v left, after", left.Round(time.Second))
		}
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if c.activity != nil {
			c.activity.name = bar
		}
	}, done
}
