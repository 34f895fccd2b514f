package store

import "slices"

// table is numbers that belong to no grid, in C order.
type table struct {
	// shape has one entry for a plain list, and otherwise counts rows and columns.
	shape  []int
	names  []string // of the columns, if the rows were records
	values []float64
}

// tableOf reads a list of numbers, of lists of equally many numbers, or of records. Of those it
// keeps the keys that hold a number in every one. A result on R^n stands for its point.
func tableOf(data any) (t table, ok bool) {
	if result, ok := data.(Record); ok {
		data = result.get("point")
	}
	list, _ := data.([]any)
	if values, ok := numbersOf(list); ok {
		return table{shape: []int{len(values)}, values: values}, true
	}
	rows, _ := allOf[[]any](list)
	if records, ok := allOf[Record](list); ok {
		t.names, rows = columnsOf(records)
	}
	for _, row := range rows {
		values, ok := numbersOf(row)
		if !ok || len(row) != len(rows[0]) {
			return table{}, false
		}
		t.shape, t.values = []int{len(rows), len(row)}, append(t.values, values...)
	}
	return t, len(rows) > 0
}

func columnsOf(records []Record) (names []string, rows [][]any) {
	rows = make([][]any, len(records))
	for _, entry := range records[0].Entries {
		if slices.ContainsFunc(records, func(r Record) bool { _, ok := numberOf(r.get(entry.Key)); return !ok }) {
			continue
		}
		names = append(names, entry.Key)
		for i, record := range records {
			rows[i] = append(rows[i], record.get(entry.Key))
		}
	}
	return names, rows
}

// get returns the data of a key, or nil.
func (r Record) get(key string) any {
	if i := slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Key == key }); i >= 0 {
		return r.Entries[i].Data
	}
	return nil
}

// numbersOf returns the items as numbers, if there are some and each is one.
func numbersOf(items []any) (values []float64, ok bool) {
	values = make([]float64, len(items))
	for i, item := range items {
		if values[i], ok = numberOf(item); !ok {
			break
		}
	}
	return values, ok
}

func numberOf(data any) (float64, bool) {
	if n, ok := data.(int); ok {
		return float64(n), true
	}
	x, ok := data.(float64)
	return x, ok
}
