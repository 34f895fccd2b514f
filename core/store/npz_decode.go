package store

import (
	"encoding/json"
	"errors"
	"slices"

	"saddlelab/core/grid"
	"saddlelab/core/internal/lattice"
)

var errContents = errors.New("its table of contents is damaged")

type decoder struct {
	archive *archive
	grid    *grid.Grid
}

func (d decoder) decodeContents(contents string) (any, error) {
	var root layout
	if json.Unmarshal([]byte(contents), &root) != nil {
		return nil, errContents
	}
	items, err := d.decode(root, nil)
	if err != nil {
		return nil, err
	}
	return items[0], nil
}

// decode returns the items that fill an array of the given shape. It allocates only for data
// that it has read.
func (d decoder) decode(l layout, shape []int) ([]any, error) {
	switch l.Type {
	case "number", "integer", "boolean":
		values, err := d.archive.numbers(l.Array, shape)
		return mapped(values, func(x float64) any {
			switch l.Type {
			case "integer":
				return int(x)
			case "boolean":
				return x != 0
			}
			return x
		}), err
	case "text":
		if shape == nil {
			text, err := d.archive.text(l.Array)
			return []any{text}, err
		}
	case "field":
		if d.grid != nil {
			return d.decodeFields(l, shape)
		}
	case "list":
		return d.decodeLists(l, shape)
	case "record":
		return d.decodeRecords(l, shape)
	case "mixed":
		return d.decodeMixed(l, shape)
	}
	return nil, errContents
}

func (d decoder) decodeFields(l layout, shape []int) (items []any, err error) {
	values, err := d.archive.numbers(l.Array, slices.Concat(shape, d.grid.Shape()))
	if err != nil {
		return nil, err
	}
	var edges lattice.Edges
	if l.Walls != "" {
		walls, err := d.archive.numbers(l.Walls, []int{d.grid.Dim(), wallColumns})
		if err != nil {
			return nil, err
		}
		for a := range d.grid.Dim() {
			row := walls[wallColumns*a:]
			edges[a] = lattice.Edge{Parity: lattice.Parity(row[0]), Low: row[1], High: row[2]}
			if parity := edges[a].Parity; float64(parity) != row[0] || parity > lattice.Uniform {
				return nil, errContents
			}
		}
	}
	for part := range slices.Chunk(values, d.grid.Size()) {
		field, err := d.grid.Field(part)
		if err != nil {
			return nil, err
		}
		items = append(items, field.WithEdges(edges))
	}
	return items, nil
}

func (d decoder) decodeLists(l layout, shape []int) (items []any, err error) {
	if l.Length == 0 && shape == nil {
		return []any{[]any{}}, nil
	}
	if l.Length < 1 || len(l.Parts) != 1 || len(shape) == maxListDepth {
		return nil, errContents
	}
	entries, err := d.decode(l.Parts[0], slices.Concat(shape, []int{l.Length}))
	for list := range slices.Chunk(entries, l.Length) {
		items = append(items, list)
	}
	return items, err
}

func (d decoder) decodeRecords(l layout, shape []int) ([]any, error) {
	if len(l.Parts) == 0 && shape != nil {
		return nil, errContents
	}
	entries := make([][]Entry, 1)
	for p, part := range l.Parts {
		column, err := d.decode(part, shape)
		if err != nil {
			return nil, err
		}
		if p == 0 {
			entries = make([][]Entry, len(column))
		}
		for i, data := range column {
			entries[i] = append(entries[i], Entry{part.Key, data})
		}
	}
	return mapped(entries, func(e []Entry) any { return Record{l.Class, e} }), nil
}

func (d decoder) decodeMixed(l layout, shape []int) (items []any, err error) {
	count := 1.0
	for _, n := range shape {
		count *= float64(n)
	}
	if count != float64(len(l.Parts)) {
		return nil, errContents
	}
	for _, part := range l.Parts {
		item, err := d.decode(part, nil)
		if err != nil {
			return nil, err
		}
		items = append(items, item...)
	}
	return items, nil
}
