package bindings

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// methodOptions returns a method's own options, followed by those that every method takes.
func methodOptions(own ...api.Param) []api.Param {
	return slices.Concat(own, []api.Param{
		{Name: "tol", Type: api.Positive,
			Doc: "The bound on the residual. The default follows the problem's own scale, and stays above its round-off floor."},
		{Name: "max_iterations", Type: api.Count, Doc: "The most outer cycles to take."},
		{Name: "on_step", Type: api.Function.Named("fun(step: saddlelab.step): boolean?"),
			Doc: "Called after each cycle. Returning `false` stops the method."},
	})
}

func stepClass() *api.Class {
	return &api.Class{
		Name: "step", Doc: "What `on_step` gets. It may be kept, and is a valid start.",
		Fields: append([]api.Param{
			{Name: "iteration", Type: api.Count, Doc: "The number of finished cycles."},
			{Name: "energy", Type: api.Number, Doc: "The energy now."},
			{Name: "residual", Type: api.Number, Doc: "The residual now."},
			{Name: "time", Type: api.Number, Optional: true, Doc: "The time, in a flow."},
			{Name: "value", Type: api.Number, Optional: true, Doc: "The parameter, on a branch."},
		}, stateFields()...),
	}
}

// onStep returns the observer that calls the option on_step, or nil if there is none.
// Each of extra adds an entry to the step.
func (s *system) onStep(c *api.Call, extra ...func(problem.Step) api.Pair) observer {
	if !c.Has("on_step") {
		return nil
	}
	return func(step problem.Step) (bool, error) {
		record := s.stepRecord(c.L, step)
		for _, entry := range extra {
			record = append(record, entry(step))
		}
		// The callback stops the method by returning false.
		results, err := c.Invoke(c.Raw("on_step"), api.Instance{Class: "step", Record: record})
		return err == nil && (len(results) == 0 || results[0] != lua.LFalse), err
	}
}

// searchOptions reads the options of methodOptions.
func searchOptions(c *api.Call, monitor problem.Monitor) search.Options {
	return search.Options{Tol: c.Float("tol"), MaxIterations: c.Int("max_iterations"), Count: c.Int("count"), Monitor: monitor}
}

// searchMethod is a search with its own options already read.
type searchMethod func(p problem.Problem, x []float64, options search.Options) (*search.Result, error)

// searchFunc completes the declaration of a function (F, start, options) that returns a result.
// prepare reads the method's own options.
func (lib *library) searchFunc(f api.Func, prepare func(c *api.Call, F *system) (searchMethod, error)) api.Func {
	f.Args = []api.Param{energyArg, startArg}
	f.Options = methodOptions(append(f.Options, countOption)...)
	f.Returns = []api.Param{{Name: "result", Type: resultType}}
	f.Run = func(c *api.Call) (any, error) {
		F := api.Get[*system](c, "F")
		method, err := prepare(c, F)
		if err != nil {
			return nil, err
		}
		r, err := lib.runSearch(c, F, "start", method)
		if err != nil {
			return nil, err
		}
		lib.warnUnconverged(c, r)
		return F.result(c.L, r), nil
	}
	return f
}

var countOption = api.Param{Name: "count", Type: api.Natural, Doc: "The least number of eigenvalues to report."}

// runSearch runs a method from the state in the named argument.
func (lib *library) runSearch(c *api.Call, F *system, start string, method searchMethod) (*search.Result, error) {
	x, err := F.encode(start, c.Raw(start))
	if err != nil {
		return nil, err
	}
	return longCall(lib, c, F.onStep(c), func(monitor problem.Monitor) (*search.Result, error) {
		return method(F.problem(), x, searchOptions(c, monitor))
	})
}
