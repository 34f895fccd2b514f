// Package store saves and loads fields and results, exact to the last bit. The extension of a
// file's name picks its format, and a write replaces an earlier file only once it is complete.
//
// Data is a *grid.Field, a float64, an int, a bool, a string, a []any of data or a Record.
// An npz file holds any data whose fields share one grid, a vti file any fields, and the other
// formats one field or a table of numbers.
package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"saddlelab/core/grid"
	"saddlelab/internal/atomicfile"
)

// Record is named data, in order. Class says what it is, such as "result", and may be empty.
type Record struct {
	Class   string
	Entries []Entry
}

// Entry is a key of a Record with its data.
type Entry struct {
	Key  string
	Data any
}

// Options settle what a file from another program leaves open.
type Options struct {
	// Name picks an array of an npz file, or a column of a text file.
	Name string
	// Decimal is the decimal mark of a text file, "." or ",".
	Decimal string
}

// format is a kind of file. A write-only one has no read.
type format struct {
	write func(w io.Writer, data any) error
	read  func(file *io.SectionReader, g *grid.Grid, options Options) (any, error)
}

func formatOf(path string) (format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".npy":
		return format{writeNPY, readNPY}, nil
	case ".npz":
		return format{writeNPZ, readNPZ}, nil
	case ".csv":
		return format{textWriter(","), readText}, nil
	case ".txt", ".dat":
		return format{textWriter(" "), readText}, nil
	case ".tsv":
		return format{textWriter("\t"), readText}, nil
	case ".vti":
		return format{write: writeVTI}, nil
	}
	return format{}, fmt.Errorf("cannot tell the format of %q: end its name in .npy, .npz, .csv, .tsv, .txt, .dat or .vti", path)
}

// Save writes data to a file. Equal data gives equal bytes.
func Save(path string, data any) error {
	f, err := formatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return f.write(w, data) })
}

// Load reads a file. The grid may be nil for an npz file that Save wrote; if it is given, the
// file must fit it.
func Load(path string, g *grid.Grid, options Options) (any, error) {
	f, err := formatOf(path)
	if err != nil {
		return nil, err
	}
	data, err := f.load(path, g, options)
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", path, err)
	}
	return data, nil
}

func (f format) load(path string, g *grid.Grid, options Options) (any, error) {
	if f.read == nil {
		return nil, errors.New("vti files are only written; save an npz to load it again")
	}
	// Opening a named pipe would wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() == 0 {
		return nil, errors.New("the file is empty")
	}
	return f.read(io.NewSectionReader(file, 0, info.Size()), g, options)
}

var errNoGrid = errors.New("it does not hold a grid; give one after the file's name")

// state returns the fields that stand for data: itself, its list, or a result's state.
func state(data any) []*grid.Field {
	switch data := data.(type) {
	case *grid.Field:
		return []*grid.Field{data}
	case []any:
		fields, _ := allOf[*grid.Field](data)
		return fields
	case Record:
		for _, entry := range data.Entries {
			if entry.Key == "field" || entry.Key == "fields" {
				return state(entry.Data)
			}
		}
	}
	return nil
}

func oneField(data any) (*grid.Field, error) {
	fields := state(data)
	if len(fields) != 1 {
		return nil, errors.New("this format holds one field, or a list of numbers or of equal rows; use .npz for anything else")
	}
	return fields[0], nil
}

// allOf returns the items as Ts, if there are some and each is one.
func allOf[T any](items []any) ([]T, bool) {
	var typed []T
	for _, item := range items {
		t, ok := item.(T)
		if !ok {
			return nil, false
		}
		typed = append(typed, t)
	}
	return typed, len(typed) > 0
}
