package bindings

import (
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/suggest"
	"saddlelab/plots"
)

// panelDefaults are the options of sl.plot.panels that each panel inherits, if it has them.
func panelDefaults() []api.Param {
	return slices.Concat(plotAxisParams(), plotImageParams())
}

func panelsKind() plotKind {
	return plotKind{
		name: "panels", build: buildPanels, luaType: "table",
		doc: "Draws several pictures side by side, with one colour bar for their fields. A panel is a field, a result, a path, a\n" +
			"landscape or a branch, or else `{ kind, thing, option = ... }`, where `kind` names a function of `sl.plot`.\n" +
			"The options of axes and images given here are the defaults of every panel.",
		example: `sl.plot.panels({ saddle, { "convergence", saddle, title = "IMF" } }, "figure.pdf", { width = 6.5 })`,
		thing:   "A list of panels, or a table of panels by title.",
		options: slices.Concat(plotTilingParams(), []api.Param{
			{Name: "titles", Type: api.List[string](plotText), Doc: "A title for each panel, in order."},
			{Name: "letters", Type: api.Boolean, Doc: "`false` leaves out the marks (a), (b) and so on."},
		}, panelDefaults()),
	}
}

// guessPlotKind names the picture that suits a value.
func guessPlotKind(v lua.LValue) string {
	if entries, ok := api.Entries(v); ok && len(entries) > 0 {
		v = entries[0]
	}
	switch {
	case hasPlotMember(v, "images"):
		return "path"
	case hasPlotMember(v, "states"):
		return "landscape"
	case hasPlotMember(v, "points"):
		return "branch"
	case v.Type() == lua.LTUserData, isPlotResult(v) && !hasPlotMember(v, "point"):
		return "field"
	}
	return "lines"
}

// readPanel splits a panel into the name of its kind, its thing and its options.
func readPanel(v lua.LValue, kinds []string) (kind string, thing lua.LValue, options *lua.LTable, err error) {
	options, listed := plotListOf(nil), []lua.LValue{v}
	if table, ok := v.(*lua.LTable); ok && !isPlotResult(v) && !hasPlotMember(v, "images", "states", "points") {
		options, listed = splitPlotTable(table)
	}
	take := func(key string) lua.LValue {
		value := options.RawGetString(key)
		options.RawSetString(key, lua.LNil)
		return value
	}
	if kind = lua.LVAsString(take("kind")); len(listed) > 0 && listed[0].Type() == lua.LTString {
		kind, listed = listed[0].String(), listed[1:]
		if len(listed) == 2 && listed[1].Type() == lua.LTTable { // { kind, thing, options }, as in a call
			for key, value := range api.Pairs(listed[1].(*lua.LTable)) {
				options.RawSet(key, value)
			}
			listed = listed[:1]
		}
	}
	for _, name := range kinds {
		if kind == "" && len(listed) == 0 && hasPlotMember(options, name) {
			kind, listed = name, []lua.LValue{take(name)}
		}
	}
	switch {
	case len(listed) == 0 && kind == "" && hasPlotMember(v, "y"):
		return "lines", v, plotListOf(nil), nil
	case len(listed) == 0:
		return "", nil, nil, errors.New(`there is nothing to draw: write a panel as { "field", u, title = ... }`)
	case len(listed) == 1 && listed[0].Type() != lua.LTNumber:
		thing = listed[0]
	default:
		thing = plotListOf(listed)
	}
	if kind == "" {
		kind = guessPlotKind(thing)
	}
	if !slices.Contains(kinds, kind) {
		err = fmt.Errorf("unknown kind of panel %q%s", kind, suggest.Hint(kind, kinds))
	}
	return kind, thing, options, err
}

func buildPanel(c *api.Call, v lua.LValue, title string, parent plotOptions) (plots.Figure, error) {
	kinds := plotKinds()
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.name)
	}
	name, thing, options, err := readPanel(v, names)
	if err != nil {
		return plots.Figure{}, err
	}
	kind := kinds[slices.Index(names, name)]
	declared := append([]api.Param{plotTitleParam()}, kind.options...)
	for _, p := range panelDefaults() {
		if declaresParam(declared, p.Name) && !hasPlotMember(options, p.Name) {
			options.RawSetString(p.Name, parent.values.Raw(p.Name))
		}
	}
	if !hasPlotMember(options, "title") {
		options.RawSetString("title", lua.LString(title))
	}
	values, err := api.Struct(declared...).Convert(options)
	if err != nil {
		return plots.Figure{}, err
	}
	return kind.build(c, thing, plotOptions{values.(*api.Values), declared})
}

func buildPanels(c *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	panels, titles, ok := plotNamed(thing)
	if !ok || isPlotResult(thing) {
		return notPlottable("a list of panels", thing)
	}
	given := api.Get[[]string](o, "titles")
	if len(given) > len(titles) {
		return plots.Figure{}, fmt.Errorf("there are %d titles, but only %d to name", len(given), len(titles))
	}
	copy(titles, given)
	figures := make([]plots.Figure, len(panels))
	for i, panel := range panels {
		var err error
		if figures[i], err = buildPanel(c, panel, titles[i], o); err != nil {
			return plots.Figure{}, fmt.Errorf("panel %d: %w", i+1, err)
		}
	}
	return plots.Panels(figures, o.figure())
}
