package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/path"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

func (lib *library) descendFunc() api.Func {
	return api.Func{
		Name: "descend",
		Doc: "Returns the two minima that a saddle joins, lower energy first. It follows the gradient flow in the energy's\n" +
			"metric from either side of the saddle, along its lowest mode.",
		Args:    []api.Param{energyArg, {Name: "saddle", Type: stateType, Doc: "A stationary state of index 1 or more."}},
		Options: transitionOptions("a step of either flow"),
		Returns: []api.Param{{Name: "lower", Type: resultType}, {Name: "higher", Type: resultType}},
		Example: "local droplet, uniform = sl.descend(F, nucleus)",
		Run: func(c *api.Call) (any, error) {
			F := api.Get[*system](c, "F")
			saddle, err := F.pathEnd(c, "saddle")
			if err != nil {
				return nil, err
			}
			minima, err := longCall(lib, c, F.onStep(c), func(monitor problem.Monitor) ([2]*search.Result, error) {
				return path.Descend(F.problem(), saddle.State, searchOptions(c, monitor))
			})
			if err != nil {
				return nil, err
			}
			if lib.warnUnconverged(c, minima[0]); minima[0].Converged() {
				lib.warnUnconverged(c, minima[1])
			}
			return api.Multiple{F.result(c.L, minima[0]), F.result(c.L, minima[1])}, nil
		},
	}
}

// pathEnd reads the state in the named argument.
func (s *system) pathEnd(c *api.Call, name string) (path.End, error) {
	label := map[string]string{"saddle": "the saddle", "a": "the end a", "b": "the end b"}[name]
	x, err := s.encode(label, c.Raw(name))
	tol, isResult := earlierTolerance(c.Raw(name))
	return path.End{State: path.State{X: x, Tol: tol}, Rough: !isResult}, err
}

func (lib *library) pathFunc() api.Func {
	const endDoc = "A minimum. A field or a point that is not stationary is minimised first."
	return api.Func{
		Name: "path",
		Doc: "Returns a minimum energy path between two minima, in the energy's metric. It aligns them by translation,\n" +
			"relaxes a string between them, refines each summit to a saddle, and checks by the flow that the saddles join up.",
		Args: []api.Param{energyArg, {Name: "a", Type: stateType, Doc: endDoc}, {Name: "b", Type: stateType, Doc: "Likewise."}},
		Options: transitionOptions("a sweep over a string", api.Param{Name: "images", Type: api.Count, Default: 33,
			Doc: "The number of states on the path, ends included. It is raised if the saddles and minima alone are more."}),
		Returns: []api.Param{{Name: "path", Type: api.Shaped("path")}},
		Example: "local path = sl.path(F, stripes, spots)\nprint(path.barrier, #path.saddles)",
		Run:     lib.runPath,
	}
}

func (lib *library) runPath(c *api.Call) (any, error) {
	F := api.Get[*system](c, "F")
	a, err := F.pathEnd(c, "a")
	if err != nil {
		return nil, err
	}
	b, err := F.pathEnd(c, "b")
	if err != nil {
		return nil, err
	}
	found, err := longCall(lib, c, F.onStep(c), func(monitor problem.Monitor) (*path.Path, error) {
		return path.Find(F.problem(), a, b, path.Options{Options: searchOptions(c, monitor), Images: c.Int("images"), Grid: F.grid})
	})
	if err != nil {
		return nil, err
	}
	images := make([]any, len(found.Images))
	for i, x := range found.Images {
		images[i] = F.decode(x)
	}
	return api.Instance{Class: "path", Record: append(api.Record{
		{Key: "images", Value: images},
		{Key: "energies", Value: found.Energies},
		{Key: "arclength", Value: found.Arclength},
		{Key: "saddles", Value: F.results(c.L, found.Saddles)},
		{Key: "minima", Value: F.results(c.L, found.Minima)},
		{Key: "barrier", Value: found.Barrier},
		{Key: "iterations", Value: found.Iterations},
	}, lib.verdictRecord(c, found.Status, found.Advice)...)}, nil
}

func pathClass() *api.Class {
	numbers, results := api.List[float64](api.Number), api.List[*lua.LTable](resultType)
	return &api.Class{
		Name: "path", Doc: "What `sl.path` returns. If the ends could not be joined, its images are those of the first string.",
		Summary: transitionSummary(func(t *lua.LTable) string {
			return fmt.Sprintf("barrier %s, %s, %s", float.Format(float64(lua.LVAsNumber(t.RawGetString("barrier"))), 10),
				countedEntries(t, "saddles", "saddle"), countedEntries(t, "images", "image"))
		}),
		Fields: append([]api.Param{
			{Name: "images", Type: api.Table,
				Doc: "The states from `a` to a translate of `b`, the saddles and minima among them. Each is a field, a list of fields or a point."},
			{Name: "energies", Type: numbers, Doc: "Their energies."},
			{Name: "arclength", Type: numbers, Doc: "Their L² distances from `a`, along the images."},
			{Name: "saddles", Type: results, Doc: "The saddles, in order."},
			{Name: "minima", Type: results, Doc: "The minima between them. The ends are left out."},
			{Name: "barrier", Type: api.Number, Doc: "The highest energy less that of `a`."},
			{Name: "iterations", Type: api.Natural, Doc: "The number of sweeps."},
		}, verdictFields("Every saddle has index 1, and the flows from them join `a` to `b`.", search.WrongIndex, search.Stalled)...),
	}
}
