package bindings

import (
	"cmp"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/plots"
)

// historyReader reads one quantity from histories. The first history fixes what is left open.
type historyReader struct {
	quantity string
	timed    bool
}

func (h *historyReader) read(v lua.LValue) ([]plots.Series, error) {
	if _, isField := toPlotField(v); isField || isPlotResult(v) && !hasPlotMember(v, "history") {
		return nil, fmt.Errorf("%s has no history: give the result of a search", api.Describe(v))
	}
	if isPlotResult(v) {
		v = plotMember(v, "history")
	}
	if y, ok := plotNumbers(v); ok {
		return []plots.Series{{Y: y}}, nil
	}
	records, ok := api.Entries(v)
	if !ok || slices.ContainsFunc(records, func(r lua.LValue) bool { return isPlotResult(r) || !hasPlotMember(r, "residual", "energy") }) {
		return nil, nil
	}
	if h.timed = h.timed || hasPlotMember(records[0], "time"); h.quantity == "" && (h.timed || !hasPlotMember(records[0], "residual")) {
		h.quantity = "energy"
	}
	h.quantity = cmp.Or(h.quantity, "residual")
	var series plots.Series
	for _, record := range records {
		series.Y = append(series.Y, plotNumberAt(record, h.quantity))
		if hasPlotMember(records[0], "time") {
			series.X = append(series.X, plotNumberAt(record, "time"))
		}
	}
	return []plots.Series{series}, nil
}

func buildConvergencePlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	reader := historyReader{quantity: api.Get[string](o, "y")}
	series, err := seriesReader(reader.read).withOptions(thing, o)
	if err != nil {
		return plots.Figure{}, err
	}
	options := o.figure()
	if reader.quantity == "energy" {
		options.Y.Label, options.Y.Log = cmp.Or(options.Y.Label, new("energy")), cmp.Or(options.Y.Log, plots.Off)
	}
	if reader.timed {
		options.X.Label = cmp.Or(options.X.Label, new("time"))
	}
	return plots.Convergence(series, options)
}
