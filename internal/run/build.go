package run

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
)

// release is the version of saddlelab.
const release = "0.1.0"

// Build identifies the program.
type Build struct {
	Version string `json:"version"`
	// Commit is empty if the Go tool did not record it, and Modified says that the tree differed from it.
	Commit   string `json:"commit"`
	Modified bool   `json:"modified,omitempty"`
	// Executable hashes the head of the program's file, which holds Go's build ID.
	Executable string `json:"executable"`
}

// ThisBuild describes the running program.
func ThisBuild() Build {
	b := Build{Version: release, Executable: executableDigest()}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch setting.Key {
			case "vcs.revision":
				b.Commit = setting.Value
			case "vcs.modified":
				b.Modified = setting.Value == "true"
			}
		}
	}
	return b
}

func (b Build) String() string {
	switch {
	case b.Commit == "":
		return "saddlelab " + b.Version + " (commit not recorded)"
	case b.Modified:
		return "saddlelab " + b.Version + " (commit " + b.Commit + ", modified)"
	}
	return "saddlelab " + b.Version + " (commit " + b.Commit + ")"
}

func (b Build) sameCode(other Build) bool {
	sameCommit := b.Commit != "" && b.Commit == other.Commit && !b.Modified && !other.Modified
	return sameCommit || b.Version == other.Version && b.Executable == other.Executable
}

func executableDigest() string {
	path, _ := os.Executable()
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	head := make([]byte, 32<<10)
	n, _ := io.ReadFull(file, head)
	return hashBytes(head[:n])[:16]
}

// processor names the model where the system tells it cheaply, and otherwise the architecture.
func processor() string {
	if file, err := os.Open("/proc/cpuinfo"); err == nil {
		defer file.Close()
		for lines := bufio.NewScanner(file); lines.Scan() && lines.Text() != ""; {
			if key, model, _ := strings.Cut(lines.Text(), ":"); strings.TrimSpace(key) == "model name" {
				return strings.TrimSpace(model)
			}
		}
	}
	return cmp.Or(os.Getenv("PROCESSOR_IDENTIFIER"), runtime.GOARCH)
}
