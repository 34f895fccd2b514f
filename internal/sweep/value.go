package sweep

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"saddlelab/internal/params"
)

// Value is plain data from a script: nil, a float64, a string, a bool or a Table. In JSON it
// keeps infinities, NaN and bytes that are not UTF-8.
type Value struct {
	Data any
}

// Table is a Lua table, in its order of iteration.
type Table []Entry

// Entry is a key of a table with its value.
type Entry struct {
	Key   Value `json:"key"`
	Value Value `json:"value"`
}

type storedValue struct {
	Number  *string `json:"number,omitempty"`
	Text    *string `json:"text,omitempty"`
	Bytes   []byte  `json:"bytes,omitempty"`
	Boolean *bool   `json:"boolean,omitempty"`
	Table   Table   `json:"table,omitzero"`
}

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) {
	var stored storedValue
	switch data := v.Data.(type) {
	case float64:
		stored.Number = new(params.Format(data))
	case string:
		if utf8.ValidString(data) {
			stored.Text = &data
		} else {
			stored.Bytes = []byte(data)
		}
	case bool:
		stored.Boolean = &data
	case Table:
		stored.Table = append(Table{}, data...)
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Value) UnmarshalJSON(text []byte) (err error) {
	var stored storedValue
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	switch {
	case stored.Number != nil:
		v.Data, err = strconv.ParseFloat(*stored.Number, 64)
	case stored.Text != nil:
		v.Data = *stored.Text
	case stored.Bytes != nil:
		v.Data = string(stored.Bytes)
	case stored.Boolean != nil:
		v.Data = *stored.Boolean
	case stored.Table != nil:
		v.Data = stored.Table
	}
	return err
}

// String writes the value for a cell: a table as it would be written in Lua.
func (v Value) String() string {
	table, isTable := v.Data.(Table)
	if v.Data == nil {
		return ""
	}
	if !isTable {
		return params.Format(v.Data)
	}
	words := make([]string, len(table))
	for i, entry := range table {
		words[i] = entry.Value.literal()
		if _, named := entry.Key.Data.(string); named {
			words[i] = entry.Key.String() + " = " + words[i]
		} else if position, _ := entry.Key.Data.(float64); position != float64(i+1) {
			words[i] = "[" + entry.Key.String() + "] = " + words[i]
		}
	}
	return "{" + strings.Join(words, ", ") + "}"
}

func (v Value) literal() string {
	if text, isText := v.Data.(string); isText {
		return strconv.Quote(text)
	}
	return v.String()
}

func tableOf(values []params.Param) Table {
	table := Table{}
	for _, p := range values {
		table = append(table, Entry{Value{p.Name}, valueOf(p.Value)})
	}
	return table
}

// valueOf converts the value of a parameter, or a list of such.
func valueOf(data any) Value {
	switch list := data.(type) {
	case []float64:
		return listOf(list)
	case []any:
		return listOf(list)
	}
	return Value{data}
}

func listOf[T any](items []T) Value {
	table := Table{}
	for i, item := range items {
		table = append(table, Entry{Value{float64(i + 1)}, valueOf(item)})
	}
	return Value{table}
}

// params is the inverse of tableOf.
func (t Table) params() ([]params.Param, error) {
	values := make([]params.Param, len(t))
	for i, entry := range t {
		values[i] = params.Param{Name: entry.Key.String(), Value: entry.Value.Data}
		if entries, isList := entry.Value.Data.(Table); isList {
			list := make([]float64, len(entries))
			for j, item := range entries {
				var isNumber bool
				if list[j], isNumber = item.Value.Data.(float64); !isNumber {
					return nil, errors.New("a list among the parameters holds more than numbers")
				}
			}
			values[i].Value = list
		}
	}
	return values, nil
}
