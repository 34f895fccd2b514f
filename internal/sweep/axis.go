// Package sweep runs a script for every combination of some parameter values, each case in its
// own process and folder, and gathers what the cases return into one table.
package sweep

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"saddlelab/internal/float"
	"saddlelab/internal/params"
)

const maxCases = 1_000_000

// Axis is a parameter to vary. Its values are given one by one, or as the text of a flag, which
// only the parameter's type can interpret.
type Axis struct {
	Name   string
	Values []any
	Text   string
}

// resolve returns the axis's values, which have the type of p.
func (a Axis) resolve(p params.Param) ([]any, error) {
	for _, value := range a.Values {
		if params.Kind(value) != params.Kind(p.Value) {
			return nil, p.Mismatch(params.Format(value) + ", which is " + params.Kind(value))
		}
	}
	if len(a.Values) > 0 {
		return a.Values, nil
	}
	if _, isNumber := p.Value.(float64); isNumber && strings.Contains(a.Text, ":") {
		return evenlySpaced(a)
	}
	if strings.TrimSpace(a.Text) == "" {
		return nil, fmt.Errorf("the sweep over %s has no values", a.Name)
	}
	words, err := splitValues(a.Text, p)
	if err != nil {
		return nil, fmt.Errorf("the sweep over %s: %w", a.Name, err)
	}
	values := make([]any, len(words))
	for i, word := range words {
		if values[i], err = p.Parse(word); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// splitValues cuts at the commas outside double quotes, and for lists outside braces.
func splitValues(text string, p params.Param) ([]string, error) {
	if _, isList := p.Value.([]float64); isList {
		if !strings.HasPrefix(text, "{") {
			return nil, errors.New("put each list in braces, as in '{8,8},{16,16}'")
		}
		return strings.Split(text, "},"), nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.LazyQuotes = true
	records, err := reader.ReadAll()
	if err != nil || len(records) != 1 {
		return nil, errors.New("put double quotes around a value that has a line break")
	}
	return records[0], nil
}

// evenlySpaced reads from:to:count. It works in decimal fractions, so that 0:1:11 has 0.3
// itself and not a neighbour.
func evenlySpaced(a Axis) ([]any, error) {
	malformed := fmt.Errorf("the sweep over %s must be from:to:count, with a whole count of 2 or more; got %q", a.Name, a.Text)
	words := strings.Split(strings.ReplaceAll(a.Text, " ", ""), ":")
	if len(words) != 3 {
		return nil, malformed
	}
	var ends [2]*big.Rat
	for i := range ends {
		x, err := strconv.ParseFloat(words[i], 64)
		if err != nil || !float.Finite(x) {
			return nil, malformed
		}
		ends[i], _ = new(big.Rat).SetString(params.Format(x))
	}
	count, err := strconv.Atoi(words[2])
	if err != nil || count < 1 || count == 1 && ends[0].Cmp(ends[1]) != 0 {
		return nil, malformed
	}
	if count > maxCases {
		return nil, errTooManyCases
	}
	span := new(big.Rat).Sub(ends[1], ends[0])
	values := make([]any, count)
	for i := range values {
		x := big.NewRat(int64(i), int64(max(count-1, 1)))
		values[i], _ = x.Mul(x, span).Add(x, ends[0]).Float64()
	}
	return values, nil
}

var errTooManyCases = fmt.Errorf("the sweep is past the limit of %d cases; split it", maxCases)

// product is every combination of the axes' values, the first axis varying slowest.
type product struct {
	names  []string
	values [][]any
	count  int
}

func newProduct(axes []Axis, declared []params.Param, fixed []params.Setting) (*product, error) {
	if len(axes) == 0 {
		return nil, errors.New("a sweep needs a parameter to vary")
	}
	p := &product{count: 1}
	for _, axis := range axes {
		i, err := params.Find(declared, axis.Name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(p.names, axis.Name) {
			return nil, fmt.Errorf("parameter %s is swept twice; list all its values at once", axis.Name)
		}
		if slices.ContainsFunc(fixed, func(s params.Setting) bool { return s.Name == axis.Name }) {
			return nil, fmt.Errorf("parameter %s is both set and swept; choose one", axis.Name)
		}
		values, err := axis.resolve(declared[i])
		if err != nil {
			return nil, err
		}
		if p.count *= len(values); p.count > maxCases {
			return nil, errTooManyCases
		}
		p.names, p.values = append(p.names, axis.Name), append(p.values, values)
	}
	return p, nil
}

// at returns the values of a case, counted from 0.
func (p *product) at(index int) []params.Param {
	point := make([]params.Param, len(p.names))
	for a, values := range slices.Backward(p.values) {
		point[a] = params.Param{Name: p.names[a], Value: values[index%len(values)]}
		index /= len(values)
	}
	return point
}
