package bindings

import (
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/problem"
	"saddlelab/core/rate"
	"saddlelab/internal/float"
)

var rateMethodType = api.Enum(string(rate.Dense), string(rate.Stochastic))

func (lib *library) rateModule() api.Module {
	return api.Module{Name: "rate", Title: "Rates", Classes: []*api.Class{rateClass()}, Funcs: []api.Func{{
		Name: "rate",
		Doc: "Returns the Kramers-Langer rate of escape from a minimum through a saddle, for the dynamics of `sl.flow` with\n" +
			"noise. Translations are integrated out, so it is the rate for the whole box.",
		Args: []api.Param{energyArg, {Name: "minimum", Type: stateType}, {Name: "saddle", Type: stateType}},
		Options: []api.Param{
			{Name: "temperature", Type: api.Positive, Required: true, Doc: "T, in units of energy."},
			{Name: "method", Type: rateMethodType, Doc: "How to find the determinants. The default is dense up to 4500 unknowns."},
			{Name: "samples", Type: api.Count,
				Doc: "The number of random probes of the stochastic method. The default aims at an error of 2%, with at most 256."},
			{Name: "seed", Type: api.Integer, Doc: "Chooses the probes. Without one, they follow from `--seed`."},
		},
		Returns: []api.Param{{Name: "rate", Type: api.Shaped("escape")}},
		Example: "local k = sl.rate(F, uniform, nucleus, { temperature = 5e-5 })\nprint(k.barrier, k.prefactor, k.rate)",
		Run:     lib.runRate,
	}}}
}

func rateClass() *api.Class {
	return &api.Class{
		Name: "escape", Doc: "What `sl.rate` returns: rate = prefactor × exp(-barrier / temperature).",
		Summary: func(self any) string { return summarizeRate(self.(*lua.LTable)) },
		Fields: []api.Param{
			{Name: "barrier", Type: api.Number, Doc: "The saddle's energy less the minimum's."},
			{Name: "prefactor", Type: api.Number, Doc: "In escapes per unit of time."},
			{Name: "rate", Type: api.Number, Doc: "Likewise. It is 0 where it is too small for a number."},
			{Name: "log_prefactor", Type: api.Number, Doc: "The natural logarithm of the prefactor."},
			{Name: "log_rate", Type: api.Number, Doc: "That of the rate, which is always finite."},
			{Name: "error", Type: api.Number, Doc: "The standard error of both logarithms: the relative error of the rate. It is 0 for the dense method."},
			{Name: "temperature", Type: api.Number, Doc: "As given."},
			{Name: "eigenvalue", Type: api.Number, Doc: "The saddle's negative eigenvalue, in the metric."},
			{Name: "zero_modes", Type: api.Natural, Doc: "The number of the saddle's translations that were integrated out."},
			{Name: "method", Type: rateMethodType, Doc: "The method used."},
			{Name: "samples", Type: api.Natural, Doc: "The number of probes used."},
			{Name: "note", Type: api.String, Optional: true,
				Doc: "Where the formula needs care: a low barrier, the cut-off in 2D and 3D, or a state that the grid pins."},
		},
	}
}

func (lib *library) runRate(c *api.Call) (any, error) {
	F := api.Get[*system](c, "F")
	minimum, err := F.encode("minimum", c.Raw("minimum"))
	if err != nil {
		return nil, err
	}
	saddle, err := F.encode("saddle", c.Raw("saddle"))
	if err != nil {
		return nil, err
	}
	options := rate.Options{
		Temperature: c.Float("temperature"), Method: rate.Method(c.String("method")), Samples: c.Int("samples"), Seed: lib.seed(c),
	}
	options.MinimumTol, _ = earlierTolerance(c.Raw("minimum"))
	options.SaddleTol, _ = earlierTolerance(c.Raw("saddle"))
	if F.functional != nil {
		for _, points := range F.grid.Shape() {
			options.Axes += min(points-1, 1)
		}
	}
	r, err := longCall(lib, c, nil, func(monitor problem.Monitor) (*rate.Result, error) {
		options.Monitor = monitor
		return rate.Kramers(F.problem(), minimum, saddle, options)
	})
	if err != nil {
		return nil, err
	}
	record := api.Record{
		{Key: "barrier", Value: r.Barrier}, {Key: "prefactor", Value: r.Prefactor}, {Key: "rate", Value: r.Rate},
		{Key: "log_prefactor", Value: r.LogPrefactor}, {Key: "log_rate", Value: r.LogRate}, {Key: "error", Value: r.LogError},
		{Key: "temperature", Value: options.Temperature}, {Key: "eigenvalue", Value: r.Eigenvalue},
		{Key: "zero_modes", Value: r.Translations}, {Key: "method", Value: r.Method}, {Key: "samples", Value: r.Samples},
	}
	if len(r.Notes) > 0 {
		record = append(record, api.Pair{Key: "note", Value: strings.Join(r.Notes, "; ")})
	}
	return api.Instance{Class: "escape", Record: record}, nil
}

func summarizeRate(escape *lua.LTable) string {
	number := func(key string) float64 { return float64(lua.LVAsNumber(escape.RawGetString(key))) }
	// exponential writes a number from its logarithm, in case it is out of range.
	exponential := func(key string) string {
		if x := math.Exp(number(key)); x > 1e-300 && x < 1e300 {
			return float.Format(x, 5)
		}
		return "exp(" + float.Format(number(key), 7) + ")"
	}
	text := "rate " + exponential("log_rate")
	if spread := number("error"); spread > 0 {
		text += fmt.Sprintf(" ± %.2g%%", 100*spread)
	}
	text += ", barrier " + float.Format(number("barrier"), 10) + ", prefactor " + exponential("log_prefactor")
	if note, ok := escape.RawGetString("note").(lua.LString); ok {
		text += " (" + string(note) + ")"
	}
	return text
}
