package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/energy"
	"saddlelab/core/grid"
)

var (
	metricType  = api.Enum(string(energy.L2), string(energy.Projected), string(energy.HMinus1))
	metricsType = api.OneOrList[string](metricType).Named(metricType.Name + "|string[]")
)

func energyModule() api.Module {
	returns := []api.Param{{Name: "F", Type: energyType}}
	params := api.Param{Name: "params", Type: energyParamsType,
		Doc: "Named numbers, fields or other values, which the function gets as `p`. `F:with` and `sl.follow` can vary them. " +
			"Reading a name that is not there is an error."}
	return api.Module{
		Name: "energy", Title: "Energies",
		Classes: []*api.Class{energyClass(), symbolClass()},
		Funcs: []api.Func{{
			Name: "energy",
			Doc: "Makes the energy that is the integral of a density. The density is called once, with symbols for the\n" +
				"unknowns, and its exact gradient and Hessian follow from what it does with them.",
			Options: []api.Param{
				{Name: "grid", Type: gridType, Required: true, Doc: "Where the fields live."},
				{Name: "density", Type: api.Function, Required: true,
					Doc: "`function(u, p)`, or `function(u, v, ..., p)` with several fields. It may use arithmetic, pointwise " +
						"functions, operators, numbers and fixed fields."},
				params,
				{Name: "metric", Type: metricsType, Default: "L2",
					Doc: "The dynamics: Allen-Cahn, projected Allen-Cahn or Cahn-Hilliard. The last two keep the mass of the start. " +
						"A list gives each field its own."},
				{Name: "fields", Type: api.Count, Default: 1, Doc: "The number of unknown fields."},
			},
			Advice:  paramsAdvice,
			Returns: returns,
			Example: "local F = sl.energy{ grid = grid, metric = \"projected\", params = { kappa = 0.04 },\n" +
				"  density = function(u, p) return p.kappa^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4 end }",
			Run: newEnergy,
		}, {
			Name: "potential",
			Doc:  "Makes an energy on R^dim. Its states are lists of numbers, and every method takes it.",
			Options: []api.Param{
				{Name: "dim", Type: api.Count, Required: true, Doc: "The number of coordinates."},
				{Name: "value", Type: api.Function, Required: true,
					Doc: "`function(x, p)`, where x is a list of symbols. It may use arithmetic and pointwise functions."},
				params,
			},
			Advice:  paramsAdvice,
			Returns: returns,
			Example: "local V = sl.potential{ dim = 2, value = function(x) return (x[1]^2 - 1)^2 + x[2]^2 end }",
			Run: func(c *api.Call) (any, error) {
				return recipe{
					unknowns: c.Int("dim"), function: api.Get[*lua.LFunction](c, "value"), params: api.Get[energyParams](c, "params"),
				}.build(c)
			},
		}},
	}
}

func metricsOption(c *api.Call) (metrics []energy.Metric) {
	for _, name := range api.Get[[]string](c, "metric") {
		metrics = append(metrics, energy.Metric(name))
	}
	return metrics
}

func newEnergy(c *api.Call) (any, error) {
	r := recipe{
		grid: api.Get[*grid.Grid](c, "grid"), metrics: metricsOption(c), unknowns: c.Int("fields"),
		function: api.Get[*lua.LFunction](c, "density"), params: api.Get[energyParams](c, "params"),
	}
	if err := r.checkArguments(); err != nil {
		return nil, err
	}
	return r.build(c)
}
