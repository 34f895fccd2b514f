package bindings

import (
	"saddlelab/bindings/internal/api"
	"saddlelab/core/flow"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func (lib *library) flowModule() api.Module {
	return api.Module{Name: "flow", Title: "Dynamics", Funcs: []api.Func{{
		Name: "flow",
		Doc: "Follows the gradient flow in the energy's metric, with or without thermal noise. The result has `time`, and so\n" +
			"have the entries of its `history` and the steps that `on_step` gets. Its status is `\"converged\"` if it ends in a\n" +
			"minimum, and `\"finished\"`, without a warning, if it only reaches its time.",
		Args: []api.Param{energyArg, startArg},
		Options: methodOptions(
			api.Param{Name: "time", Type: api.Positive, Doc: "How long to run. Without it, the flow runs until it comes to rest."},
			api.Param{Name: "dt", Type: api.Positive,
				Doc: "A fixed step, in place of error control. It is still divided where it is unstable or leaves the density's domain."},
			api.Param{Name: "accuracy", Type: api.Positive,
				Doc: "The error allowed in a step without noise, as a fraction of the distance that it moves. The default is 1e-4."},
			api.Param{Name: "every", Type: api.Positive,
				Doc: "An interval of time. `on_step` is called only at its multiples and at the end; without `on_step`, those states " +
					"and the start are returned as `snapshots`."},
			api.Param{Name: "temperature", Type: api.NonNegative, Doc: "T in du = -M δF dt + sqrt(2 T M) dW, in units of energy."},
			api.Param{Name: "seed", Type: api.Integer, Doc: "The same seed gives the same noise. Without one, it follows from `--seed`."},
			countOption,
		),
		Returns: []api.Param{{Name: "result", Type: resultType}},
		Example: "local run = sl.flow(F, grid:noise(0.01), { time = 10, every = 2 })\n" +
			"for _, s in ipairs(run.snapshots) do print(s.time, s.energy, s.field:max()) end",
		Run: lib.runFlow,
	}}}
}

func (lib *library) runFlow(c *api.Call) (any, error) {
	F := api.Get[*system](c, "F")
	x, err := F.encode("start", c.Raw("start"))
	if err != nil {
		return nil, err
	}
	options := flow.Options{
		Time: c.Float("time"), Dt: c.Float("dt"), Accuracy: c.Float("accuracy"), Temperature: c.Float("temperature"),
		Every: c.Float("every"), Keep: c.Has("every") && !c.Has("on_step"),
	}
	if options.Temperature > 0 {
		options.Seed = lib.seed(c)
	}
	r, err := longCall(lib, c, F.onFlowStep(c, options), func(monitor problem.Monitor) (*flow.Result, error) {
		options.Options = searchOptions(c, monitor)
		return flow.Run(F.problem(), x, options)
	})
	if err != nil {
		return nil, err
	}
	// A flow that its callback stops, at a first passage say, has done what was asked.
	if r.Status != flow.Finished && r.Status != search.Stopped {
		lib.warnUnconverged(c, &r.Result)
	}

	extra := []api.Pair{{Key: "time", Value: r.Time}}
	if options.Keep {
		snapshots := make([]api.Record, len(r.Snapshots))
		for i, s := range r.Snapshots {
			snapshots[i] = append(F.stateRecord(c.L, s.X), api.Pair{Key: "time", Value: s.Time}, api.Pair{Key: "energy", Value: s.Energy})
		}
		extra = append(extra, api.Pair{Key: "snapshots", Value: snapshots})
	}
	result := F.result(c.L, &r.Result, extra...)
	for _, entry := range result.Record {
		if history, ok := entry.Value.([]api.Record); ok && entry.Key == "history" {
			for i := range history {
				history[i] = append(history[i], api.Pair{Key: "time", Value: r.Times[i]})
			}
		}
	}
	return result, nil
}

// onFlowStep is onStep with the time, and only at the times of the option every.
func (s *system) onFlowStep(c *api.Call, options flow.Options) observer {
	observe := s.onStep(c, func(step problem.Step) api.Pair { return api.Pair{Key: "time", Value: step.Time} })
	if observe == nil || options.Every == 0 {
		return observe
	}
	return func(step problem.Step) (bool, error) {
		if !options.IsSnapshot(step.Time) {
			return true, nil
		}
		return observe(step)
	}
}
