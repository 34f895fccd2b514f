package store

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"saddlelab/core/grid"
	"saddlelab/core/store/internal/npy"
	"saddlelab/internal/suggest"
)

const (
	formatVersion  = 1
	versionMember  = "format_version"
	contentsMember = "contents"
)

// writeNPZ writes the version, the grid, the data's arrays, and the contents: the layout, as
// JSON, by which the arrays are put together again.
func writeNPZ(w io.Writer, data any) error {
	a := &archiveWriter{zip: zip.NewWriter(w), names: map[string]bool{contentsMember: true}}
	a.numbers(versionMember, npy.Integer, nil, []float64{formatVersion})
	e := encoder{archive: a}
	if fields := collectFields(nil, "", data); len(fields) > 0 {
		e.grid = fields[0].Grid()
		writeGrid(a, e.grid)
	}
	root, err := e.encode(topName(data), []any{data}, nil)
	if err != nil {
		return err
	}
	contents, err := json.Marshal(root)
	if err != nil {
		return err
	}
	delete(a.names, contentsMember)
	if a.text(contentsMember, string(contents)); a.err != nil {
		return a.err
	}
	return a.zip.Close()
}

// topName names the arrays of data that has no key.
func topName(data any) string {
	switch data.(type) {
	case Record:
		return ""
	case *grid.Field:
		return "field"
	}
	if len(state(data)) > 0 {
		return "fields"
	}
	return "values"
}

func joinName(parent, separator, key string) string {
	if parent == "" {
		return key
	}
	return parent + separator + key
}

func readNPZ(file *io.SectionReader, given *grid.Grid, options Options) (any, error) {
	a, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	if a.members[versionMember] == nil || a.members[contentsMember] == nil {
		return readOneArray(a, given, options.Name)
	}
	version, err := a.numbers(versionMember, nil)
	if err != nil {
		return nil, err
	}
	if version[0] != formatVersion {
		return nil, fmt.Errorf("its format version is %v, and this saddlelab reads version %d; upgrade", version[0], formatVersion)
	}
	g, err := readGrid(a)
	if err != nil {
		return nil, err
	}
	if g != nil && given != nil && !g.Equal(given) {
		return nil, fmt.Errorf("it has its own grid (%v), which is not the one given (%v); load it without one, and resample", g, given)
	}
	if given != nil {
		g = given
	}
	if options.Name != "" {
		return readOneArray(a, g, options.Name)
	}
	contents, err := a.text(contentsMember)
	if err != nil {
		return nil, err
	}
	return decoder{a, g}.decodeContents(contents)
}

// readOneArray reads a field from a file such as numpy.savez writes.
func readOneArray(a *archive, g *grid.Grid, name string) (field any, err error) {
	names := a.names()
	switch {
	case len(names) == 0:
		return nil, errors.New("it holds no arrays")
	case name == "" && len(names) > 1:
		return nil, fmt.Errorf("it holds the arrays %.200s; choose one with { name = ... }", strings.Join(names, ", "))
	case name == "":
		name = names[0]
	case a.members[name] == nil:
		return nil, fmt.Errorf("it has no array %q%s", name, suggest.Hint(name, names))
	}
	err = a.read(name, func(r io.Reader, header npy.Header) (err error) {
		field, err = readField(r, header, g)
		return err
	})
	return field, err
}
