package sweep

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
)

// Row is the outcome of one case.
type Row struct {
	// Params has the swept parameters and then the others.
	Params Table
	// Value is what the script returned, unless Error says why it did not.
	Value Value
	Error string
	// Folder holds the case's files.
	Folder string
}

// entries spreads what the script returned over columns.
func (r Row) entries() Table {
	if table, isTable := r.Value.Data.(Table); isTable || r.Value.Data == nil {
		return table
	}
	return Table{{Value{"value"}, r.Value}}
}

// WriteCSV writes a column per parameter, a column per returned key in order of first
// appearance, and the error.
func WriteCSV(w io.Writer, rows []Row) error {
	var header []string
	for _, p := range rows[0].Params {
		header = append(header, p.Key.String())
	}
	keys := returnedKeys(rows)
	columns := make(map[string]int, len(keys))
	taken := map[string]bool{"error": true}
	for i, name := range header {
		if taken[name] {
			header[i] = "params." + name
		}
		taken[header[i]] = true
	}
	for _, key := range keys {
		name := key.String()
		for taken[name] {
			name = "value." + name
		}
		taken[name], columns[key.literal()] = true, len(header)
		header = append(header, name)
	}
	header = append(header, "error")

	out := csv.NewWriter(w)
	record := make([]string, len(header))
	for i, name := range header {
		record[i] = cell(Value{name})
	}
	_ = out.Write(record) // Error reports it below.
	for _, row := range rows {
		clear(record)
		for i, p := range row.Params {
			record[i] = cell(p.Value)
		}
		for _, entry := range row.entries() {
			if column, shown := columns[entry.Key.literal()]; shown {
				record[column] = cell(entry.Value)
			}
		}
		record[len(record)-1] = cell(Value{row.Error})
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

// returnedKeys leaves out a key that only repeats the parameter of its name.
func returnedKeys(rows []Row) []Value {
	var keys []Value
	informs := map[string]bool{}
	for _, row := range rows {
		for _, entry := range row.entries() {
			informative, seen := informs[entry.Key.literal()]
			if !seen {
				keys = append(keys, entry.Key)
			}
			informs[entry.Key.literal()] = informative || !slices.ContainsFunc(row.Params, func(p Entry) bool {
				return p.Key.literal() == entry.Key.literal() && p.Value.literal() == entry.Value.literal()
			})
		}
	}
	return slices.DeleteFunc(keys, func(key Value) bool { return !informs[key.literal()] })
}

// cell puts an apostrophe before text that a spreadsheet would evaluate.
func cell(v Value) string {
	text, isText := v.Data.(string)
	if start := strings.TrimLeft(text, " \t\r\n"); isText && start != "" && strings.ContainsAny(start[:1], "=+-@") {
		return "'" + text
	}
	return v.String()
}
