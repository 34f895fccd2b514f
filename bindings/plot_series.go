package bindings

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/plots"
)

func plotStyleParams() []api.Param {
	colorType := api.Type{Name: "string", Want: `a colour such as "red" or "#0072b2"`, Convert: func(v lua.LValue) (any, error) {
		if v.Type() != lua.LTString {
			return nil, api.ErrMismatch
		}
		c, err := plots.ParseColor(v.String())
		return &c, err
	}}
	return []api.Param{
		{Name: "style", Type: api.Enum(plots.LineStyles()...), Doc: "Of each series that has none of its own; likewise the next three."},
		{Name: "marker", Type: api.Enum(plots.Markers()...), Doc: "Drawn at each point. Short lists of numbers get one unasked."},
		{Name: "color", Type: colorType, Doc: "A name from CSS, or `\"#rrggbb\"`."},
		{Name: "line_width", Type: api.Positive, Doc: "In points."},
	}
}

// restyle fills in what a style leaves open.
func restyle(s plots.Style, from interface{ Value(string) any }) plots.Style {
	return plots.Style{
		Line: cmp.Or(s.Line, api.Get[string](from, "style")), Marker: cmp.Or(s.Marker, api.Get[string](from, "marker")),
		Color: cmp.Or(s.Color, api.Get[*color.RGBA](from, "color")), Width: cmp.Or(s.Width, api.Get[float64](from, "line_width")),
	}
}

// seriesReader reads the data of one curve, or of one per coupled field. It returns nil for a
// value that is no such data, and may then be a styled series or a list.
type seriesReader func(lua.LValue) ([]plots.Series, error)

const seriesNesting = 3

func (read seriesReader) all(v lua.LValue, depth int) ([]plots.Series, error) {
	if series, err := read(v); series != nil || err != nil {
		return series, err
	}
	things, names, several := plotNamed(v)
	if depth > seriesNesting || v.Type() != lua.LTTable {
		return nil, fmt.Errorf("cannot draw %s as a curve: give a 1D field, a result, a list of numbers or { x = ..., y = ... }", api.Describe(v))
	}
	if !several || hasPlotMember(v, "x", "y", "field", "result") {
		return read.styled(v.(*lua.LTable), depth)
	}
	var all []plots.Series
	for i, thing := range things {
		series, err := read.all(thing, depth+1)
		if err != nil {
			return nil, fmt.Errorf("series %d: %w", i+1, err)
		}
		all = append(all, nameSeries(series, names[i])...)
	}
	return all, nil
}

func nameSeries(series []plots.Series, name string) []plots.Series {
	for i := range series {
		if name != "" && series[i].Label != "" {
			series[i].Label = ", " + series[i].Label
		}
		series[i].Label = name + series[i].Label
	}
	return series
}

// splitPlotTable parts the entries of a table that have names from those at 1, 2 and so on.
func splitPlotTable(table *lua.LTable) (named *lua.LTable, listed []lua.LValue) {
	named = &lua.LTable{Metatable: lua.LNil}
	for key, value := range api.Pairs(table) {
		if key == lua.LNumber(len(listed)+1) {
			listed = append(listed, value)
		} else {
			named.RawSet(key, value)
		}
	}
	return named, listed
}

// styled reads { y }, { x, y } or { x = ..., y = ... }, with a label and a style.
func (read seriesReader) styled(table *lua.LTable, depth int) ([]plots.Series, error) {
	named, data := splitPlotTable(table)
	keys := []api.Param{{Name: "x", Type: api.Any}, {Name: "y", Type: api.Any}, {Name: "field", Type: api.Any},
		{Name: "result", Type: api.Any}, {Name: "label", Type: plotText}}
	converted, err := api.Struct(append(keys, plotStyleParams()...)...).Convert(named)
	if err != nil {
		return nil, err
	}
	given := converted.(*api.Values)
	if len(data) > 0 && data[0].Type() == lua.LTNumber {
		data = []lua.LValue{plotListOf(data)}
	}
	x := given.Raw("x")
	if len(data) == 2 && x == lua.LNil {
		x, data = data[0], data[1:]
	}
	for _, key := range []string{"y", "field", "result"} {
		if given.Has(key) {
			data = append(data, given.Raw(key))
		}
	}
	if len(data) != 1 {
		return nil, errors.New("a series needs one set of values: write { x = ..., y = ... } or { u, label = ... }")
	}
	series, err := read.all(data[0], depth+1)
	if err != nil {
		return nil, err
	}
	for i := range series {
		s := &series[i]
		s.Style = restyle(s.Style, given)
		if x == lua.LNil {
			continue
		}
		if s.Field != nil && s.Field.IsCurve() {
			s.Field, s.Y = nil, s.Field.Values
		}
		if field, ok := toPlotField(x); ok {
			s.X = field.Values
		} else if s.X, ok = plotNumbers(x); !ok {
			return nil, fmt.Errorf("x must be a list of numbers or a 1D field, got %s", api.Describe(x))
		}
	}
	return nameSeries(series, given.String("label")), nil
}

func plotListOf(values []lua.LValue) *lua.LTable {
	list := &lua.LTable{Metatable: lua.LNil}
	for _, v := range values {
		list.Append(v)
	}
	return list
}

func (read seriesReader) withOptions(thing lua.LValue, o plotOptions) ([]plots.Series, error) {
	series, err := read.all(thing, 0)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(series))
	if names, err = o.labelled(names); err != nil {
		return nil, err
	}
	for i := range series {
		series[i].Label, series[i].Style = cmp.Or(names[i], series[i].Label), restyle(series[i].Style, o)
	}
	return series, nil
}

func readCurves(v lua.LValue) ([]plots.Series, error) {
	if y, ok := plotNumbers(v); ok {
		return []plots.Series{{Y: y}}, nil
	}
	if entries, ok := api.Entries(v); ok {
		var pairs plots.Series
		for _, entry := range entries {
			pair, ok := plotNumbers(entry)
			if !ok || len(pair) != 2 {
				return nil, nil
			}
			pairs.X, pairs.Y = append(pairs.X, pair[0]), append(pairs.Y, pair[1])
		}
		return []plots.Series{pairs}, nil
	}
	if _, isField := toPlotField(v); !isField && !isPlotResult(v) {
		return nil, nil
	}
	state, err := toPlotState(v)
	if err != nil || state.Fields == nil {
		return []plots.Series{{Y: state.Point}}, err
	}
	series := make([]plots.Series, len(state.Fields))
	for k := range series {
		if series[k].Field = &state.Fields[k]; len(series) > 1 {
			series[k].Label = fmt.Sprintf("$u_{%d}$", k+1)
		}
	}
	return series, nil
}

func buildLinesPlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	series, err := seriesReader(readCurves).withOptions(thing, o)
	if err != nil {
		return plots.Figure{}, err
	}
	return plots.Lines(series, o.figure())
}
