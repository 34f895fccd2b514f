package run

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"saddlelab/internal/atomicfile"
)

const recordFormat = 1

// How a run stands. One that was killed stays running.
const (
	running     = "running"
	finished    = "finished"
	failed      = "failed"
	interrupted = "interrupted"
)

// Inputs are what decides a run's results.
type Inputs struct {
	// Script is absent from a run of -e or of the prompt.
	Script *File `json:"script,omitempty"`
	// Code lists the arguments of -e.
	Code      []string `json:"code,omitempty"`
	Arguments []string `json:"arguments"`
	// Settings lists the arguments of --set.
	Settings []string `json:"settings"`
	Seed     uint64   `json:"seed"`
}

// File is a path with the hash of its contents.
type File struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	// Copy is where code is kept, within the run's folder.
	Copy string `json:"copy,omitempty"`
}

// record is run.json.
type record struct {
	Format int `json:"format"`
	Build
	Inputs
	Parameters map[string]any `json:"parameters"`
	Modules    []File         `json:"modules"`
	Processor  string         `json:"processor"`
	Platform   string         `json:"platform"`
	Threads    int            `json:"threads"`
	Status     string         `json:"status"`
	Error      string         `json:"error,omitempty"`
	Started    time.Time      `json:"started"`
	Ended      time.Time      `json:"ended,omitzero"`
	Resumed    int            `json:"resumed"`
	// Earlier is the folder that gets what this run replaces.
	Earlier string `json:"earlier"`
	Outputs []File `json:"outputs"`
}

func readRecord(path string) (*record, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r record
	if err := json.Unmarshal(data, &r); r.Format > recordFormat {
		return nil, fmt.Errorf("%s is from a newer saddlelab (format %d): use that one, or another --out", path, r.Format)
	} else if err != nil || r.Format < 1 || !filepath.IsLocal(r.Earlier) {
		return nil, fmt.Errorf("%s is not the record of a saddlelab run: move it away, or use another --out", path)
	}
	return &r, nil
}

func (r *record) write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(r)
	})
}

// difference says why this run cannot continue an earlier one, or is empty.
func (r *record) difference(earlier *record) string {
	switch {
	case (r.Script == nil) != (earlier.Script == nil), r.Script != nil && r.Script.SHA256 != earlier.Script.SHA256:
		if earlier.Script == nil {
			return "it was started without a script"
		}
		return fmt.Sprintf("the script has changed (%s is the one that was started)", earlier.Script.Copy)
	case !sameWords(r.Code, earlier.Code):
		return changed("the code of -e has", earlier.Code, r.Code)
	case !sameWords(r.Arguments, earlier.Arguments):
		return changed("the arguments have", earlier.Arguments, r.Arguments)
	case !sameWords(effective(r.Settings), effective(earlier.Settings)):
		return changed("the parameters have", earlier.Settings, r.Settings)
	case r.Seed != earlier.Seed:
		return fmt.Sprintf("the seed has changed from %d to %d", earlier.Seed, r.Seed)
	}
	return ""
}

// sameWords allows for JSON, which holds only valid UTF-8.
func sameWords(a, b []string) bool {
	return slices.EqualFunc(a, b, func(x, y string) bool { return slices.Equal([]rune(x), []rune(y)) })
}

// effective returns the last setting of each name, in the order of the names.
func effective(settings []string) []string {
	last := map[string]string{}
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		last[name] = setting
	}
	return slices.Sorted(maps.Values(last))
}

func changed(subject string, from, to []string) string {
	return fmt.Sprintf("%s changed from %q to %q", subject, from, to)
}

func hashBytes(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}
