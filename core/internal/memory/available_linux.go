package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func available() float64 {
	limit := availableIn(os.DirFS("/"))
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var r unix.Rlimit
		if unix.Getrlimit(resource, &r) == nil {
			limit = min(limit, float64(r.Cur))
		}
	}
	return limit
}

// availableIn returns what the machine has free plus what this process holds already,
// or the limit of a control group around the process if that is less.
func availableIn(root fs.FS) float64 {
	limit := math.Inf(1)
	if free, ok := kilobytes(root, "proc/meminfo", "MemAvailable:"); ok {
		held, _ := kilobytes(root, "proc/self/status", "RssAnon:")
		limit = 1024 * (free + held)
	}
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		// A line is hierarchy:controllers:path, with no controllers in version 2.
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(parts) < 3:
		case parts[1] == "":
			limit = min(limit, groupLimit(root, "sys/fs/cgroup", parts[2], "memory.max"))
		case strings.Contains(parts[1], "memory"):
			limit = min(limit, groupLimit(root, "sys/fs/cgroup/memory", parts[2], "memory.limit_in_bytes"))
		}
	}
	return limit
}

// groupLimit returns the least limit of a control group and its ancestors.
func groupLimit(root fs.FS, mount, group, file string) float64 {
	limit := math.Inf(1)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		text := strings.TrimSpace(read(root, path.Join(mount, group, file)))
		if bytes, err := strconv.ParseFloat(text, 64); err == nil {
			limit = min(limit, bytes)
		}
		if group == "/" {
			return limit
		}
	}
}

func kilobytes(root fs.FS, file, key string) (float64, bool) {
	for line := range strings.Lines(read(root, file)) {
		if words := strings.Fields(line); len(words) >= 2 && words[0] == key {
			size, err := strconv.ParseFloat(words[1], 64)
			return size, err == nil
		}
	}
	return 0, false
}

// read returns a file's text, which is empty if it cannot be read.
func read(root fs.FS, file string) string {
	data, _ := fs.ReadFile(root, file)
	return string(data)
}
