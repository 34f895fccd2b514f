// Package params gives a script's parameters their values: the defaults of sl.params, replaced
// by --set.
package params

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Param is a named float64, string, bool or []float64.
type Param struct {
	Name  string
	Value any
}

// Setting is a value as it was typed, before a default has given it a type.
type Setting struct {
	Name, Text string
}

// ParseSetting reads name=value.
func ParseSetting(word string) (Setting, error) {
	name, text, found := strings.Cut(word, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
		return Setting{}, errors.New("write name=value, with no spaces around the =")
	}
	return Setting{name, text}, nil
}

func (s Setting) String() string { return s.Name + "=" + s.Text }

// Parse reads text as a value of the parameter's type.
func (p Param) Parse(text string) (any, error) {
	var value any
	ok := true
	switch p.Value.(type) {
	case float64:
		value, ok = parseNumber(text)
	case bool:
		parsed, err := strconv.ParseBool(strings.TrimSpace(text))
		value, ok = parsed, err == nil
	case []float64:
		value, ok = parseList(text)
	default:
		value = text
	}
	if !ok {
		return nil, p.Mismatch(strconv.Quote(text))
	}
	return value, nil
}

// Mismatch is the error for a value of another type than the default.
func (p Param) Mismatch(got string) error {
	return fmt.Errorf("parameter %s must be %s, like its default %s; got %s", p.Name, Kind(p.Value), Format(p.Value), got)
}

func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && !math.IsNaN(x)
}

func parseList(text string) ([]float64, bool) {
	list := []float64{}
	if text = strings.Trim(text, "{} "); text == "" {
		return list, true
	}
	for word := range strings.SplitSeq(text, ",") {
		x, ok := parseNumber(word)
		if !ok {
			return nil, false
		}
		list = append(list, x)
	}
	return list, true
}

// Kind names the type of a value.
func Kind(value any) string {
	switch value.(type) {
	case float64:
		return "a number"
	case bool:
		return "true or false"
	case []float64:
		return "a list of numbers"
	}
	return "text"
}

// Format writes a value so that Parse reads it back exactly.
func Format(value any) string {
	switch v := value.(type) {
	case float64:
		if size := math.Abs(v); size >= 1e-4 && size < 1e16 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+"))
	case []float64:
		words := make([]string, len(v))
		for i, x := range v {
			words[i] = Format(x)
		}
		return "{" + strings.Join(words, ", ") + "}"
	}
	return fmt.Sprint(value)
}
