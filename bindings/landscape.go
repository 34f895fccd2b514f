package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/landscape"
	"saddlelab/core/problem"
)

func (lib *library) landscapeFunc() api.Func {
	kind := api.Enum("translation", string(landscape.Reflection), string(landscape.Rotation), string(landscape.Sign))
	return api.Func{
		Name: "landscape",
		Doc: "Returns the graph of the stationary states that searches reach, downward and upward, from a start. The start\n" +
			"need not be stationary. States that differ by a translation count as one.",
		Args: []api.Param{energyArg, startArg},
		Options: transitionOptions("one search",
			api.Param{Name: "max_index", Type: api.Natural, Doc: "The highest index of any state but the start. The default is no limit."},
			api.Param{Name: "max_states", Type: api.Count, Default: 100, Doc: "The most states to return. If there are more, the status says so."},
			api.Param{Name: "symmetries", Type: api.OneOrList[string](kind),
				Doc: "What else makes two states one, if the energy has it: mirroring axes, turning by right angles, or negating fields."},
		),
		Returns: []api.Param{{Name: "landscape", Type: api.Shaped("landscape")}},
		Example: "local landscape = sl.landscape(F, grid:field(0), { symmetries = { \"sign\" } })\n" +
			"for _, state in ipairs(landscape.states) do print(state) end",
		Run: lib.runLandscape,
	}
}

func (lib *library) runLandscape(c *api.Call) (any, error) {
	F := api.Get[*system](c, "F")
	x, err := F.encode("start", c.Raw("start"))
	if err != nil {
		return nil, err
	}
	options := landscape.Options{HighestIndex: -1, MaxStates: c.Int("max_states"), Grid: F.grid}
	if c.Has("max_index") {
		options.HighestIndex = c.Int("max_index")
	}
	for _, kind := range api.Get[[]string](c, "symmetries") {
		if kind != "translation" {
			options.Symmetries = append(options.Symmetries, landscape.Symmetry(kind))
		}
	}
	found, err := longCall(lib, c, F.onStep(c), func(monitor problem.Monitor) (*landscape.Landscape, error) {
		options.Options = searchOptions(c, monitor)
		return landscape.Explore(F.problem(), x, options)
	})
	if err != nil {
		return nil, err
	}
	for _, kind := range found.Absent {
		lib.host.warn(c, "the energy has no %s symmetry, with this grid and mass, so none was used: leave it out of symmetries", kind)
	}
	edges, failures := make([]api.Record, len(found.Edges)), make([]api.Record, len(found.Failures))
	for i, edge := range found.Edges {
		edges[i] = api.Record{{Key: "from", Value: edge.From + 1}, {Key: "to", Value: edge.To + 1}}
	}
	for i, f := range found.Failures {
		direction := "down"
		if f.Upward {
			direction = "up"
		}
		failures[i] = api.Record{{Key: "from", Value: f.From + 1}, {Key: "direction", Value: direction},
			{Key: "method", Value: f.Method}, {Key: "status", Value: f.Status}, {Key: "advice", Value: f.Advice}}
		if f.Method == landscape.Saddle {
			failures[i] = append(failures[i], api.Pair{Key: "index", Value: f.Index})
		}
	}
	return api.Instance{Class: "landscape", Record: append(api.Record{
		{Key: "states", Value: F.results(c.L, found.States)},
		{Key: "edges", Value: edges},
		{Key: "failures", Value: failures},
		{Key: "searches", Value: found.Searches},
	}, lib.verdictRecord(c, found.Status, found.Advice)...)}, nil
}

func landscapeClass() *api.Class {
	return &api.Class{
		Name: "landscape", Doc: "What `sl.landscape` returns.",
		Summary: transitionSummary(func(t *lua.LTable) string {
			return fmt.Sprintf("%s, %s, %s", countedEntries(t, "states", "state"), countedEntries(t, "edges", "edge"), countedEntries(t, "failures", "failure"))
		}),
		Fields: append([]api.Param{
			{Name: "states", Type: api.List[*lua.LTable](resultType), Doc: "The stationary states, by ascending energy."},
			{Name: "edges", Type: api.Table.Named("{ from: integer, to: integer }[]"), Doc: "Downhill connections, by place in `states`."},
			{Name: "failures", Type: api.Table.Named("{ from: integer, direction: string, method: string, index?: integer, status: string, advice: string }[]"),
				Doc: "The searches that ended on no state: where each began, whether it went `\"up\"` or `\"down\"`, " +
					"its method (`\"flow\"`, `\"ray\"` or `\"saddle\"`), the index that a saddle search sought, and why it failed."},
			{Name: "searches", Type: api.Natural, Doc: "The number of searches made."},
		}, verdictFields("Every search from every state was made: no budget cut it short.", landscape.MaxStates)...),
	}
}
