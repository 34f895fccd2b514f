package bindings

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/search"
	"saddlelab/internal/phrase"
)

func (lib *library) transitionsModule() api.Module {
	return api.Module{
		Name: "transitions", Title: "Transitions",
		Doc: "From a saddle to its minima, its path, its branch and the whole landscape. A call that stops early returns\n" +
			"what it has, with `converged = false`, and prints one warning.",
		Funcs:   []api.Func{lib.descendFunc(), lib.pathFunc(), lib.landscapeFunc(), lib.followFunc()},
		Classes: []*api.Class{pathClass(), landscapeClass(), branchClass()},
	}
}

// transitionOptions is methodOptions for a method whose cycle is the given thing.
func transitionOptions(cycle string, own ...api.Param) []api.Param {
	options := methodOptions(append(own, countOption)...)
	for i, option := range options {
		switch option.Name {
		case "max_iterations":
			options[i].Doc = "The most cycles to take. A cycle is " + cycle + "."
		case "tol":
			options[i].Doc = "The bound on the residual of each stationary state. The default is that of the searches."
		}
	}
	return options
}

// verdictFields documents verdictRecord.
func verdictFields(converged string, statuses ...search.Status) []api.Param {
	var names []string
	for _, status := range slices.Concat([]search.Status{search.Converged}, statuses, []search.Status{search.MaxIterations, search.Stopped}) {
		names = append(names, string(status))
	}
	return []api.Param{
		{Name: "status", Type: api.Enum(names...), Doc: "How the method ended."},
		{Name: "converged", Type: api.Boolean, Doc: converged},
		{Name: "advice", Type: api.String, Optional: true, Doc: "If not, the cause and what to try."},
	}
}

// verdictRecord returns the entries that say how a method ended, and warns if it has not converged.
func (lib *library) verdictRecord(c *api.Call, status search.Status, advice string) api.Record {
	lib.warnUnconverged(c, &search.Result{Status: status, Advice: advice})
	record := api.Record{{Key: "status", Value: status}, {Key: "converged", Value: status == search.Converged}}
	if advice != "" {
		record = append(record, api.Pair{Key: "advice", Value: advice})
	}
	return record
}

// results turns the results of searches into a script's.
func (s *system) results(L *lua.LState, list []*search.Result) []api.Instance {
	instances := make([]api.Instance, len(list))
	for i, r := range list {
		instances[i] = s.result(L, r)
	}
	return instances
}

// earlierTolerance returns the tolerance of a state that is given as a result, and whether it is one.
func earlierTolerance(v lua.LValue) (tol float64, isResult bool) {
	if table, ok := v.(*lua.LTable); ok && table.RawGetString("status") != lua.LNil {
		return float64(lua.LVAsNumber(table.RawGetString("tol"))), true
	}
	return 0, false
}

// countedEntries writes "3 states" for the list under a key, which a script may have changed.
func countedEntries(table *lua.LTable, key, noun string) string {
	entries, _ := api.Entries(table.RawGetString(key))
	return phrase.Counted(len(entries), noun)
}

// transitionSummary starts a summary with the table's status.
func transitionSummary(describe func(table *lua.LTable) string) func(any) string {
	return func(self any) string {
		table := self.(*lua.LTable)
		return fmt.Sprintf("%s: %s", table.RawGetString("status"), describe(table))
	}
}
