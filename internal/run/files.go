package run

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"saddlelab/internal/atomicfile"
)

// A resumed script must find the files as it did the first time. So what an earlier attempt wrote
// is hidden until this attempt writes it, and what the run has set aside stands in for it.

func within(folder, path string) (relative string, inside bool) {
	relative, err := filepath.Rel(folder, path)
	return relative, err == nil && filepath.IsLocal(relative) && relative != "."
}

// locate returns where a name points under --out, and its key if that is inside the folder.
func (f *Folder) locate(name string) (path, key string, inside bool) {
	if filepath.IsAbs(name) || name == "" {
		key, inside = within(f.root, name)
		return name, key, inside
	}
	key, inside = within(f.root, filepath.Join(f.root, name))
	return f.join(name), key, inside
}

// current returns the file that holds the contents of a key as this attempt should see them, or "".
func (f *Folder) current(key string) string {
	written, ours := f.outputs[key]
	if aside := f.join(f.record.Earlier, key); !written && !reserved(key) && isFile(aside) {
		return aside
	}
	if (written || !ours) && exists(f.join(key)) {
		return f.join(key)
	}
	return ""
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func reserved(key string) bool {
	first, _, _ := strings.Cut(filepath.ToSlash(key), "/")
	return slices.Contains([]string{recordName, sourceName, checkpointName, earlierName}, first)
}

// ReadPath looks in the run's folder first, and then in the working folder.
func (f *Folder) ReadPath(name string) string {
	path, key, inside := f.locate(name)
	if !inside && exists(path) {
		return path
	} else if inside && f.current(key) != "" {
		return f.current(key)
	}
	if key, inside = within(f.root, absolute(name)); !inside || !exists(name) {
		return name
	}
	// The name leads into the run's folder from the working folder too.
	return cmp.Or(f.current(key), f.join(checkpointName, "absent", key))
}

// WritePath sets aside a file of that name that is not this run's.
func (f *Folder) WritePath(name string) (string, error) {
	path, key, inside := f.locate(name)
	written, ours := f.outputs[key]
	switch info, err := os.Stat(path); {
	case !inside || written:
		return path, nil
	case reserved(key):
		return "", fmt.Errorf("%s is where saddlelab keeps its record of the run: use another name", key)
	case err == nil && !info.Mode().IsRegular():
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	if !ours {
		if err := f.setAside(key); err != nil {
			return "", err
		}
		if err := f.enter(entry{Output: key}); err != nil {
			return "", err
		}
	}
	f.outputs[key] = true
	return path, nil
}

// UpdatePath is WritePath for a file whose contents are needed. Unless it may be created, one
// that exists only in the working folder is changed there.
func (f *Folder) UpdatePath(name string, create bool) (string, error) {
	_, key, inside := f.locate(name)
	if !create && (!inside || f.current(key) == "") {
		return f.ReadPath(name), nil
	}
	fresh := inside && !f.outputs[key]
	path, err := f.WritePath(name)
	if err != nil || !fresh || !f.outputs[key] {
		return path, err
	}
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	original, err := os.Open(f.join(f.record.Earlier, key))
	if errors.Is(err, fs.ErrNotExist) {
		return path, nil
	} else if err != nil {
		return "", err
	}
	defer original.Close()
	return path, atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, original)
		return err
	})
}

func (f *Folder) setAside(key string) error {
	target := f.join(f.record.Earlier, key)
	// The target is there already if a crash of the machine has cost the ledger its last lines.
	if !exists(f.join(key)) || exists(target) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if !f.noted {
		f.noted = true
		f.console.Note("what this run replaces in %s is kept in %s", f.path, f.join(f.record.Earlier))
	}
	return os.Rename(f.join(key), target)
}

func (f *Folder) hashOutputs() error {
	f.record.Outputs = []File{}
	for _, key := range slices.Sorted(maps.Keys(f.outputs)) {
		if info, err := os.Stat(f.join(key)); err != nil || !info.Mode().IsRegular() {
			continue
		}
		sum, err := hashFile(f.join(key))
		if err != nil {
			return err
		}
		f.record.Outputs = append(f.record.Outputs, File{Path: filepath.ToSlash(key), SHA256: sum})
	}
	return nil
}
