package store

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"saddlelab/core/grid"
	"saddlelab/core/store/internal/npy"
)

// layout says how a set of like items is stored. Lists become leading axes of arrays, so that a
// list of fields is one array, and a list of records has one for each key.
type layout struct {
	// Type is number, integer, boolean, text, field, list, record or mixed.
	Type string `json:"type"`
	// Key is the name under which a record holds these items.
	Key string `json:"key,omitempty"`
	// Array names the member with the values, and Walls that with fields' behaviour at walls, if
	// it is not the grid's own.
	Array string `json:"array,omitempty"`
	Walls string `json:"walls,omitempty"`
	// Length is a list's, and Class a record's.
	Length int    `json:"length,omitempty"`
	Class  string `json:"class,omitempty"`
	// Parts has one layout for a list's entries, one for each key of a record, or one for each
	// item that is mixed with others unlike it.
	Parts []layout `json:"parts,omitempty"`
}

// maxListDepth keeps arrays within NumPy's limit on dimensions.
const maxListDepth = 16

type encoder struct {
	archive *archiveWriter
	grid    *grid.Grid
}

// encode writes items, which fill an array of the given shape.
func (e encoder) encode(name string, items []any, shape []int) (layout, error) {
	if numbers, ok := allOf[float64](items); ok {
		return layout{Type: "number", Array: e.archive.numbers(name, npy.Float, shape, numbers)}, nil
	}
	if integers, ok := allOf[int](items); ok {
		numbers := mapped(integers, func(n int) float64 { return float64(n) })
		return layout{Type: "integer", Array: e.archive.numbers(name, npy.Integer, shape, numbers)}, nil
	}
	if booleans, ok := allOf[bool](items); ok {
		numbers := mapped(booleans, func(b bool) float64 {
			if b {
				return 1
			}
			return 0
		})
		return layout{Type: "boolean", Array: e.archive.numbers(name, npy.Boolean, shape, numbers)}, nil
	}
	if fields, ok := allOf[*grid.Field](items); ok && allLike(fields, sameWalls) {
		return e.encodeFields(name, fields, shape)
	}
	// Empty lists and records are not stacked: every stacked item is then backed by data.
	if lists, ok := allOf[[]any](items); ok && allLike(lists, sameLength) && len(shape) < maxListDepth && (shape == nil || len(lists[0]) > 0) {
		return e.encodeLists(name, lists, shape)
	}
	if records, ok := allOf[Record](items); ok && allLike(records, sameKeys) && (shape == nil || len(records[0].Entries) > 0) {
		return e.encodeRecords(name, records, shape)
	}
	if shape != nil {
		return e.encodeMixed(name, items)
	}
	text, ok := items[0].(string)
	if !ok {
		return layout{}, fmt.Errorf("%s is a %T, which cannot be stored", name, items[0])
	}
	if !utf8.ValidString(text) || strings.HasSuffix(text, "\x00") {
		return layout{}, fmt.Errorf("%s is not UTF-8 text, and NumPy could not hold it exactly", name)
	}
	return layout{Type: "text", Array: e.archive.text(name, text)}, nil
}

func (e encoder) encodeFields(name string, fields []*grid.Field, shape []int) (layout, error) {
	for _, field := range fields {
		if err := e.grid.Match(field.Grid()); err != nil {
			return layout{}, err
		}
	}
	values := mapped(fields, (*grid.Field).Values)
	l := layout{Type: "field", Array: e.archive.numbers(name, npy.Float, slices.Concat(shape, e.grid.Shape()), values...)}
	if walls := wallsOf(fields[0]); slices.ContainsFunc(walls, func(x float64) bool { return x != 0 }) {
		l.Walls = e.archive.numbers(name+"/walls", npy.Float, []int{e.grid.Dim(), wallColumns}, walls)
	}
	return l, nil
}

func (e encoder) encodeLists(name string, lists [][]any, shape []int) (layout, error) {
	length := len(lists[0])
	if length == 0 {
		return layout{Type: "list", Array: e.archive.numbers(name, npy.Float, []int{0})}, nil
	}
	entries, err := e.encode(name, slices.Concat(lists...), slices.Concat(shape, []int{length}))
	return layout{Type: "list", Length: length, Parts: []layout{entries}}, err
}

func (e encoder) encodeRecords(name string, records []Record, shape []int) (layout, error) {
	l := layout{Type: "record", Class: records[0].Class}
	for i, entry := range records[0].Entries {
		if !utf8.ValidString(entry.Key) {
			return layout{}, fmt.Errorf("the key %q is not UTF-8 text", entry.Key)
		}
		key := strings.ReplaceAll(entry.Key, "/", "_")
		if name == "" && key == "grid" {
			key += "_"
		}
		part, err := e.encode(joinName(name, "/", key), mapped(records, func(r Record) any { return r.Entries[i].Data }), shape)
		if err != nil {
			return layout{}, err
		}
		part.Key = entry.Key
		l.Parts = append(l.Parts, part)
	}
	return l, nil
}

func (e encoder) encodeMixed(name string, items []any) (layout, error) {
	l := layout{Type: "mixed"}
	for i, item := range items {
		part, err := e.encode(fmt.Sprintf("%s/%d", name, i+1), []any{item}, nil)
		if err != nil {
			return layout{}, err
		}
		l.Parts = append(l.Parts, part)
	}
	return l, nil
}

// wallColumns counts the parity, the low value and the high value of an axis.
const wallColumns = 3

func wallsOf(field *grid.Field) (walls []float64) {
	edges := field.Edges()
	for _, edge := range edges[:field.Grid().Dim()] {
		walls = append(walls, float64(edge.Parity), edge.Low, edge.High)
	}
	return walls
}

func sameWalls(a, b *grid.Field) bool {
	return slices.Equal(mapped(wallsOf(a), math.Float64bits), mapped(wallsOf(b), math.Float64bits))
}

func sameLength(a, b []any) bool { return len(a) == len(b) }

func sameKeys(a, b Record) bool {
	return a.Class == b.Class && slices.EqualFunc(a.Entries, b.Entries, func(x, y Entry) bool { return x.Key == y.Key })
}

func allLike[T any](items []T, like func(a, b T) bool) bool {
	return !slices.ContainsFunc(items[1:], func(item T) bool { return !like(item, items[0]) })
}

func mapped[From, To any](items []From, f func(From) To) []To {
	result := make([]To, len(items))
	for i, item := range items {
		result[i] = f(item)
	}
	return result
}
