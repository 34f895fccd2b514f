package bindings

import (
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/branch"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/phrase"
	"saddlelab/internal/suggest"
)

// meanParam is the name under which the mass is a parameter.
const meanParam = "mean"

func (lib *library) followFunc() api.Func {
	return api.Func{
		Name: "follow",
		Doc: "Follows a stationary state as a parameter changes, through folds, until it leaves the interval from its first\n" +
			"value to `to`. The last point lies on that edge. The step that `on_step` gets has the parameter's `value` too.",
		Args: []api.Param{energyArg, {Name: "start", Type: stateType, Doc: "A stationary state of any index."}},
		Options: transitionOptions("a step along the branch",
			api.Param{Name: "param", Type: api.String, Required: true, Doc: "A number among the energy's `params`, or `\"mean\"` for a conserved mass."},
			api.Param{Name: "to", Type: api.Number, Required: true, Doc: "The other end of the interval."},
			api.Param{Name: "field", Type: api.Count, Doc: "With `\"mean\"`, the field whose mean varies. The default is the first that is conserved."},
			api.Param{Name: "max_step", Type: api.Positive, Doc: "The greatest change of the parameter in a step. It is never above a 20th of the interval."},
		),
		Returns: []api.Param{{Name: "branch", Type: api.Shaped("branch")}},
		Example: "local branch = sl.follow(F, nucleus, { param = \"mean\", to = 0.8 })\nprint(branch.folds[1].value)",
		Run:     lib.runFollow,
	}
}

// family returns the problems that the option param ranges over.
func (s *system) family(c *api.Call, x []float64) (family branch.Family, err error) {
	name := c.String("param")
	family.Problem = s.problem()
	if family.From, err = s.param(name); err != nil && name == meanParam && s.functional != nil {
		field, err := s.conservedField(c.Int("field"))
		if err == nil {
			family.From, family.Drift = s.functional.Mean(x, field), s.functional.MeanDirection(field)
		}
		return family, err
	}
	if err != nil && s.functional != nil && suggest.Nearest(name, []string{meanParam, "mass"}) != "" {
		return family, fmt.Errorf("%w; to vary the mass, write param = %q", err, meanParam)
	}
	if err == nil && c.Has("field") {
		err = fmt.Errorf("field has no effect on the parameter %q: leave it out, or use param = %q", name, meanParam)
	}
	family.At = func(value float64) (problem.Problem, error) {
		variant, err := s.withParam(c, name, value)
		if err != nil {
			return nil, err
		}
		return variant.problem(), nil
	}
	return family, err
}

// conservedField returns the field, from 0, that a script numbers from 1, or for 0 the first that is conserved.
func (s *system) conservedField(number int) (int, error) {
	if number > s.unknowns {
		return 0, fmt.Errorf("field is %d, but the energy has %s", number, phrase.Counted(s.unknowns, "field"))
	}
	for field := range s.unknowns {
		if (number == 0 || number == field+1) && s.functional.Metric(field).Conserves() {
			return field, nil
		}
	}
	return 0, errors.New(`the mean is a parameter only where the metric conserves it: use the metric "projected" or "H-1"`)
}

func (lib *library) runFollow(c *api.Call) (any, error) {
	F := api.Get[*system](c, "F")
	x, err := F.encode("start", c.Raw("start"))
	if err != nil {
		return nil, err
	}
	family, err := F.family(c, x)
	if err != nil {
		return nil, err
	}
	observe := F.onStep(c, func(step problem.Step) api.Pair { return api.Pair{Key: "value", Value: step.Value} })
	tol, _ := earlierTolerance(c.Raw("start"))
	found, err := longCall(lib, c, observe, func(monitor problem.Monitor) (*branch.Branch, error) {
		return branch.Follow(family, x, branch.Options{
			Options: searchOptions(c, monitor), To: c.Float("to"), MaxStep: c.Float("max_step"), StartTol: tol, Grid: F.grid,
		})
	})
	if err != nil {
		return nil, err
	}
	points := make([]api.Instance, len(found.Points))
	for i, point := range found.Points {
		points[i] = F.result(c.L, point.Result, api.Pair{Key: "value", Value: point.Value})
	}
	var folds, bifurcations []lua.LValue
	for _, b := range found.Bifurcations {
		kind := "branch_point"
		if b.Fold {
			kind = "fold"
		}
		entry := api.ToLua(c.L, F.result(c.L, b.Result, api.Record{{Key: "value", Value: b.Value}, {Key: "kind", Value: kind},
			{Key: "index_before", Value: b.Before}, {Key: "index_after", Value: b.After}, {Key: "after_point", Value: b.Position}}...))
		if bifurcations = append(bifurcations, entry); b.Fold {
			folds = append(folds, entry)
		}
	}
	return api.Instance{Class: "branch", Record: append(api.Record{
		{Key: "param", Value: c.String("param")},
		{Key: "points", Value: points},
		{Key: "folds", Value: folds},
		{Key: "bifurcations", Value: bifurcations},
	}, lib.verdictRecord(c, found.Status, found.Advice)...)}, nil
}

func branchClass() *api.Class {
	results := api.List[*lua.LTable](resultType)
	return &api.Class{
		Name: "branch", Doc: "What `sl.follow` returns. Each of its results has the parameter's `value` too.",
		Summary: transitionSummary(func(t *lua.LTable) string {
			return fmt.Sprintf("%s in %s, %s, %s in all", countedEntries(t, "points", "point"), t.RawGetString("param"),
				countedEntries(t, "folds", "fold"), countedEntries(t, "bifurcations", "bifurcation"))
		}),
		Fields: append([]api.Param{
			{Name: "param", Type: api.String, Doc: "The parameter's name."},
			{Name: "points", Type: results, Doc: "The states along the branch, the start first."},
			{Name: "folds", Type: results, Doc: "The bifurcations at which it turns back."},
			{Name: "bifurcations", Type: results,
				Doc: "Each change of index, and each tip of a pitchfork, in order. They also have `kind` (`\"fold\"` or `\"branch_point\"`), " +
					"`index_before`, `index_after`, and `after_point`, the place in `points` that they follow."},
		}, verdictFields("The branch has reached an edge of the interval.", search.Stalled)...),
	}
}
