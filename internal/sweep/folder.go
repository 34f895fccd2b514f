package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/gofrs/flock"

	"saddlelab/internal/atomicfile"
)

const (
	manifestFile   = "sweep.json"
	lockFile       = ".sweep.lock"
	previousFolder = "previous-sweep"
	// RunnerFolder, in the sweep's folder, is for the Runner's own records.
	RunnerFolder = "slurm"
)

// manifest is everything that a sweep's rows depend on.
type manifest struct {
	Version    int      `json:"version"`
	ScriptHash string   `json:"script_sha256"`
	Args       []string `json:"arguments"`
	Seed       uint64   `json:"seed"`
	// Params has every parameter, with a list of values for those that are swept.
	Params Table `json:"parameters"`
}

func (p *plan) manifest() manifest {
	m := manifest{Version: formatVersion, ScriptHash: hash(p.Source), Args: append([]string{}, p.Args...), Seed: p.Seed}
	for a, name := range p.cases.names {
		m.Params = append(m.Params, Entry{Value{name}, valueOf(p.cases.values[a])})
	}
	m.Params = append(m.Params, tableOf(p.fixed())...)
	return m
}

func (p *plan) lockFolder() (unlock func(), err error) {
	if err := os.MkdirAll(p.folder, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(p.folder, lockFile), flock.SetPermissions(0o666))
	// Some shared file systems have no locks.
	if locked, err := lock.TryLock(); !locked && err == nil {
		return nil, fmt.Errorf("another sweep is using %s; wait for it, or use another folder", p.Folder)
	}
	return func() { _ = lock.Unlock() }, nil
}

// openFolder checks that a resumed sweep is the same, or else makes room for a new one.
func (p *plan) openFolder() error {
	text, err := json.Marshal(p.manifest())
	if err != nil {
		return err
	}
	path := filepath.Join(p.folder, manifestFile)
	earlier, err := os.ReadFile(path)
	switch {
	case err == nil && p.Resume:
		if err := compareManifests(earlier, text); err != nil {
			return fmt.Errorf("cannot resume the sweep in %s: %w; restore that, or start again without --resume", p.Folder, err)
		}
		return nil
	case err == nil:
		if err := p.setAside(); err != nil {
			return err
		}
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	if entries, _ := os.ReadDir(filepath.Join(p.folder, casesFolder)); len(entries) > 0 {
		return fmt.Errorf("%s has a folder %q that is not from a sweep; choose another --out", p.Folder, casesFolder)
	}
	return atomicfile.WriteBytes(path, append(text, '\n'))
}

// setAside keeps the last sweep and those before it, so that forgetting --resume loses nothing.
func (p *plan) setAside() error {
	previous := filepath.Join(p.folder, previousFolder)
	if err := numberAway(previous); err != nil {
		return err
	}
	if err := os.Mkdir(previous, 0o777); err != nil {
		return err
	}
	for _, name := range []string{resultsFile, casesFolder, RunnerFolder, manifestFile} {
		if err := os.Rename(filepath.Join(p.folder, name), filepath.Join(previous, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	p.Note("moved the earlier sweep to " + filepath.Join(p.Folder, previousFolder))
	return nil
}

// numberAway renames a path, if it exists, to the first of path-1, path-2 and so on that is free.
func numberAway(path string) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for n := 1; ; n++ {
		target := fmt.Sprint(path, "-", n)
		if _, err := os.Lstat(target); err != nil {
			return os.Rename(path, target)
		}
	}
}

func compareManifests(earlier, current []byte) error {
	if bytes.Equal(bytes.TrimSpace(earlier), current) {
		return nil
	}
	var was, now manifest
	switch {
	case errors.Join(json.Unmarshal(earlier, &was), json.Unmarshal(current, &now)) != nil || was.Version != now.Version:
		return errors.New(manifestFile + " is damaged or from a later version")
	case was.ScriptHash != now.ScriptHash:
		return errors.New("the script has changed")
	case !slices.Equal(was.Args, now.Args):
		return fmt.Errorf("the script's arguments were %q", was.Args)
	case was.Seed != now.Seed:
		return fmt.Errorf("the seed was %d", was.Seed)
	case !reflect.DeepEqual(was.Params, now.Params):
		return fmt.Errorf("the parameters have changed: they were %.300s", Value{was.Params})
	}
	return nil
}
