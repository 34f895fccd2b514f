package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"saddlelab/internal/suggest"
	"saddlelab/scripts/examples"
)

// script is the program to run. Its path is empty if there is none.
type script struct {
	path   string
	source []byte
	args   []string
	// embedded marks an example, whose path is only a name.
	embedded bool
}

func findScript(o *options) (s script, err error) {
	switch {
	case o.example != "":
		s, err = findExample(o.example)
		s.args = o.words
		return s, err
	case len(o.words) == 0:
		return s, nil
	case o.words[0] == "-":
		source, err := io.ReadAll(os.Stdin)
		return script{path: "stdin", source: source, args: o.words[1:]}, err
	}
	s = script{path: o.words[0], args: o.words[1:]}
	if s.source, err = os.ReadFile(s.path); err != nil {
		return s, fmt.Errorf("cannot read %s: %w%s", s.path, cmp.Or(errors.Unwrap(err), err), missingHint(s.path, err))
	}
	return s, nil
}

func missingHint(path string, err error) string {
	if !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	var scripts []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".lua"); ok {
			scripts = append(scripts, name)
		}
	}
	name := strings.TrimSuffix(filepath.Base(path), ".lua")
	if _, ok := examples.Source(name); ok {
		return "; did you mean --example " + name + "?"
	}
	if nearest := suggest.Nearest(name, scripts); nearest != "" {
		return "; did you mean " + filepath.Join(filepath.Dir(path), nearest+".lua") + "?"
	}
	return ""
}

func findExample(name string) (script, error) {
	name = strings.TrimSuffix(name, ".lua")
	source, ok := examples.Source(name)
	if !ok {
		return script{}, usagef("there is no example %q%s", name, suggest.Hint(name, examples.Names()))
	}
	return script{path: name + ".lua", source: source, embedded: true}, nil
}
