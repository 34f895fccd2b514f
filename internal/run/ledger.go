package run

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The ledger adds to run.json while a run lasts, so that a kill loses nothing: a line of JSON for
// each output and module. It has the format of the run.json beside it.
const ledgerName = "files"

type entry struct {
	Output string `json:"output,omitempty"`
	Module *File  `json:"module,omitempty"`
}

func (f *Folder) enter(e entry) error {
	line, err := json.Marshal(e)
	if err == nil {
		_, err = f.ledger.Write(append([]byte{'\n'}, line...)) // the last line may have been cut short
	}
	return err
}

// readLedger adds to an earlier record what it had no time to list.
func (f *Folder) readLedger(earlier *record) {
	data, _ := os.ReadFile(f.join(checkpointName, ledgerName))
	for line := range bytes.Lines(data) {
		var e entry
		if json.Unmarshal(line, &e) != nil {
			continue
		}
		if e.Module == nil {
			f.outputs[e.Output] = false
		} else if !slices.Contains(earlier.Modules, *e.Module) {
			earlier.Modules = append(earlier.Modules, *e.Module)
		}
	}
}

// Loaded keeps a copy of a module, unless it is the script's own output or a temporary file.
// A module beside the script is recorded by its relative path, so that the two can move together.
func (f *Folder) Loaded(path string, contents []byte) error {
	path = absolute(path)
	if key, inside := within(f.root, path); inside && f.outputs[key] {
		return nil
	}
	if filepath.Dir(path) == filepath.Clean(os.TempDir()) && strings.HasPrefix(filepath.Base(path), "lua_") {
		return nil
	}
	module := File{Path: path, SHA256: hashBytes(contents)}
	name := filepath.Base(path)
	if relative, local := within(f.scriptFolder, path); local {
		module.Path, name = filepath.ToSlash(relative), filepath.ToSlash(relative)
	}
	module.Copy = sourceName + "/" + name
	taken := f.record.Script != nil && f.record.Script.Copy == module.Copy && f.record.Script.SHA256 != module.SHA256
	for _, known := range f.record.Modules {
		if known.Path == module.Path && known.SHA256 == module.SHA256 {
			return nil
		}
		taken = taken || known.Copy == module.Copy
	}
	if taken {
		module.Copy = sourceName + "/" + module.SHA256[:8] + "/" + name
	}
	if err := f.keepCopy(module, contents); err != nil {
		return err
	}
	f.record.Modules = append(f.record.Modules, module)
	return f.enter(entry{Module: &module})
}

// changedModule says which module is no longer as it was, or is empty.
func (f *Folder) changedModule(modules []File) string {
	for _, module := range modules {
		path := filepath.FromSlash(module.Path)
		if !filepath.IsAbs(path) {
			path = filepath.Join(f.scriptFolder, path)
		}
		if key, inside := within(f.root, path); inside && exists(f.join(f.record.Earlier, key)) {
			path = f.join(f.record.Earlier, key)
		}
		if sum, _ := hashFile(path); sum != module.SHA256 {
			return fmt.Sprintf("the module %s has changed (%s is the one that was loaded)", module.Path, module.Copy)
		}
	}
	return ""
}
