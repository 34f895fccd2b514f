package bindings

import (
	"errors"
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/grid"
	"saddlelab/plots"
)

// plotMember is t[key], or nil if t is no table. Pictures read tables by their keys alone, so
// that they take loaded, edited and hand-made ones too.
func plotMember(t lua.LValue, key string) lua.LValue {
	if table, ok := t.(*lua.LTable); ok {
		return table.RawGetString(key)
	}
	return lua.LNil
}

func hasPlotMember(t lua.LValue, keys ...string) bool {
	for _, key := range keys {
		if plotMember(t, key) != lua.LNil {
			return true
		}
	}
	return false
}

func isPlotResult(v lua.LValue) bool {
	return hasPlotMember(v, "fields", "point", "history") || hasPlotMember(v, "field") && hasPlotMember(v, "energy", "time")
}

func plotNumberAt(t lua.LValue, key string) float64 {
	if n, ok := plotMember(t, key).(lua.LNumber); ok {
		return float64(n)
	}
	return math.NaN()
}

// plotNumbers reads a list of numbers, finite or not. A nil or false in it becomes NaN.
func plotNumbers(v lua.LValue) ([]float64, bool) {
	const longestGap = 1 << 20
	table, ok := v.(*lua.LTable)
	if !ok {
		return nil, false
	}
	numbers := []float64{}
	for key, value := range api.Pairs(table) {
		position, _ := key.(lua.LNumber)
		number, isNumber := value.(lua.LNumber)
		i := int(min(position, lua.LNumber(len(numbers)+longestGap)))
		if i < 1 || lua.LNumber(i) != position || !isNumber && value != lua.LFalse {
			return nil, false
		}
		for len(numbers) < i {
			numbers = append(numbers, math.NaN())
		}
		if isNumber {
			numbers[i-1] = float64(number)
		}
	}
	return numbers, true
}

func toPlotField(v lua.LValue) (plots.Field, bool) {
	u, ok := api.Unwrap[*grid.Field](v)
	if !ok {
		return plots.Field{}, false
	}
	field := plots.Field{Values: u.Values()}
	for i := range u.Grid().Dim() {
		a := u.Grid().Axis(i)
		field.Axes = append(field.Axes, plots.Axis{N: a.N, Origin: a.Origin, Length: a.Length, Periodic: a.Boundary == grid.Periodic})
	}
	return field, true
}

// toPlotState reads a field, a list of coupled fields, a point, or the state of a result.
func toPlotState(v lua.LValue) (plots.State, error) {
	given := v
	for _, key := range []string{"point", "field", "fields"} {
		if hasPlotMember(given, key) {
			v = plotMember(given, key)
		}
	}
	if point, ok := plotNumbers(v); ok && len(point) > 0 {
		return plots.State{Point: point}, nil
	}
	entries, isList := api.Entries(v)
	if !isList || len(entries) == 0 {
		entries = []lua.LValue{v}
	}
	var state plots.State
	for _, entry := range entries {
		field, ok := toPlotField(entry)
		if !ok {
			return state, fmt.Errorf("expected a field or a result, got %s", api.Describe(entry))
		}
		state.Fields = append(state.Fields, field)
	}
	return state, nil
}

// plotList converts each entry of a list, which may be nil, and names the entry in an error.
func plotList[T any](name string, list lua.LValue, convert func(lua.LValue) (T, error)) ([]T, error) {
	entries, ok := api.Entries(list)
	if !ok && list != lua.LNil {
		return nil, fmt.Errorf("%s must be a list, got %s", name, api.Describe(list))
	}
	out := make([]T, len(entries))
	for i, entry := range entries {
		var err error
		if out[i], err = convert(entry); err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", name, i+1, err)
		}
	}
	return out, nil
}

// plotNamed splits a list, or a table of things by name, into its things and their names.
func plotNamed(v lua.LValue) (things []lua.LValue, names []string, ok bool) {
	if things, ok = api.Entries(v); ok {
		return things, make([]string, len(things)), true
	}
	table, ok := v.(*lua.LTable)
	for key, value := range api.Pairs(table) {
		ok = ok && key.Type() == lua.LTString && (value.Type() == lua.LTTable || value.Type() == lua.LTUserData)
		things, names = append(things, value), append(names, key.String())
	}
	return things, names, ok
}

// labelled replaces the first names by the option "labels".
func (o plotOptions) labelled(names []string) ([]string, error) {
	labels := api.Get[[]string](o, "labels")
	if len(labels) > len(names) {
		return nil, fmt.Errorf("there are %d labels, but only %d to name", len(labels), len(names))
	}
	copy(names, labels)
	return names, nil
}

func buildFieldPlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	things, names, several := plotNamed(thing)
	if _, numbers := plotNumbers(thing); !several || numbers || isPlotResult(thing) {
		things, names = []lua.LValue{thing}, []string{""}
	}
	states := make([]plots.State, len(things))
	for i, v := range things {
		var err error
		if states[i], err = toPlotState(v); err == nil && states[i].Fields == nil {
			err = errors.New("a point or a list of numbers is not a field: draw it with sl.plot.lines, or make a field with grid:field")
		}
		if err != nil && len(things) > 1 {
			err = fmt.Errorf("entry %d: %w", i+1, err)
		}
		if err != nil {
			return plots.Figure{}, err
		}
	}
	if len(states) == 1 && len(states[0].Fields) > 1 && o.Value("labels") != nil {
		names = make([]string, len(states[0].Fields))
	} else if len(states) == 1 && names[0] == "" && o.Value("labels") == nil {
		names = nil
	}
	names, err := o.labelled(names)
	if err != nil {
		return plots.Figure{}, err
	}
	return plots.Fields(states, names, o.figure())
}
