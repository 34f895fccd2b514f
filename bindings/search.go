package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func (lib *library) searchModule() api.Module {
	return api.Module{
		Name: "search", Title: "Searches",
		Doc: "Each takes an energy, a start and options. A start is a field, a list of fields, a point or an earlier result;\n" +
			"in a metric that conserves mass, it sets the mass. A search that does not converge returns its result all\n" +
			"the same, and prints one warning.",
		Funcs:   []api.Func{lib.saddleFunc(), lib.imfFunc(), lib.gadFunc(), lib.minimizeFunc(), lib.classifyFunc()},
		Classes: []*api.Class{resultClass(), stepClass()},
	}
}

func (lib *library) saddleFunc() api.Func {
	return lib.searchFunc(api.Func{
		Name: "saddle",
		Doc:  "Finds a saddle point of a given index. This is the recommended search: the fastest, and safe from far away.",
		Options: []api.Param{
			{Name: "index", Type: api.Natural, Default: 1, Doc: "The number of unstable directions."},
			{Name: "direction", Type: directionType, Doc: "The way to climb at first, shaped like the state. For a higher index, a list of them."},
		},
		Example: "local s = sl.saddle(F, start)\nprint(s.energy - F(grid:field(start:mean())))  -- the barrier",
	}, func(c *api.Call, F *system) (searchMethod, error) {
		directions, err := F.directions(c.Raw("direction"))
		return func(p problem.Problem, x []float64, options search.Options) (*search.Result, error) {
			if c.Int("index") == 0 {
				return search.Minimize(p, x, options)
			}
			return search.Saddle(p, x, search.SaddleOptions{Options: options, Index: c.Int("index"), Directions: directions})
		}, err
	})
}

func (lib *library) imfFunc() api.Func {
	return lib.searchFunc(api.Func{
		Name: "imf",
		Doc: "Finds a saddle point of index 1 by the iterative minimization formulation. Each cycle finds the lowest mode,\n" +
			"then minimises an auxiliary energy in which that direction is reversed. It converges quadratically from nearby.",
		Options: []api.Param{
			{Name: "alpha", Type: api.Number, Default: 0, Doc: "α in the auxiliary energy."},
			{Name: "beta", Type: api.Number, Default: 2, Doc: "β in the auxiliary energy. α + β must exceed 1."},
			{Name: "inner", Type: api.Enum("newton", splitting), Default: "newton",
				Doc: "The inner solver. Convex splitting is the scheme of Gu, Lin and Zhou, and takes the next three options."},
			{Name: "dt", Type: api.Positive, Doc: "Its time step."},
			{Name: "inner_steps", Type: api.Count, Doc: "Its number of steps in a cycle."},
			{Name: "stabilizer", Type: api.NonNegative, Doc: "The multiple of u that it moves to the implicit side."},
		},
		Example: `local s = sl.imf(F, start, { inner = "convex-splitting", dt = 0.1, inner_steps = 5000 })`,
	}, prepareIMF)
}

const splitting = "convex-splitting"

func prepareIMF(c *api.Call, _ *system) (searchMethod, error) {
	imf := search.IMFOptions{Alpha: c.Float("alpha"), Beta: c.Float("beta")}
	if imf.Alpha+imf.Beta <= 1 {
		return nil, fmt.Errorf("alpha + beta must exceed 1, got %v + %v: try alpha = 0, beta = 2", imf.Alpha, imf.Beta)
	}
	if c.String("inner") == splitting {
		imf.Splitting = &search.Splitting{Dt: c.Float("dt"), Steps: c.Int("inner_steps")}
		if stabilizer, given := c.Value("stabilizer").(float64); given {
			imf.Splitting.Stabilizer = &stabilizer
		}
	}
	for _, name := range []string{"dt", "inner_steps", "stabilizer"} {
		if imf.Splitting == nil && c.Has(name) {
			return nil, fmt.Errorf("%s has no effect on the default inner solver: leave it out, or add inner = %q", name, splitting)
		}
	}
	return func(p problem.Problem, x []float64, options search.Options) (*search.Result, error) {
		imf.Options = options
		return search.IMF(p, x, imf)
	}, nil
}

func (lib *library) gadFunc() api.Func {
	return lib.searchFunc(api.Func{
		Name: "gad",
		Doc: "Finds a saddle point of index 1 by gentlest ascent dynamics. The state flows uphill along a direction v and\n" +
			"downhill along all others, while v relaxes to the lowest mode.",
		Options: []api.Param{
			{Name: "gamma", Type: api.Positive, Default: 1, Doc: "The relaxation time of v relative to that of the state. A small one makes v fast."},
			{Name: "dt", Type: api.Positive, Doc: "The time step. The default follows the problem's scale."},
			{Name: "direction", Type: directionType, Doc: "The first v, shaped like the state. The default is the lowest mode of the start."},
		},
	}, func(c *api.Call, F *system) (method searchMethod, err error) {
		gad := search.GADOptions{Gamma: c.Float("gamma"), Dt: c.Float("dt")}
		if c.Has("direction") {
			gad.Direction, err = F.encodeDirection("direction", c.Raw("direction"))
		}
		return func(p problem.Problem, x []float64, options search.Options) (*search.Result, error) {
			gad.Options = options
			return search.GAD(p, x, gad)
		}, err
	})
}

func (lib *library) minimizeFunc() api.Func {
	return lib.searchFunc(api.Func{
		Name: "minimize",
		Doc:  "Finds a local minimum. It checks that the index is 0, so it does not come to rest on a saddle or a maximum.",
	}, func(*api.Call, *system) (searchMethod, error) { return search.Minimize, nil })
}

func (lib *library) classifyFunc() api.Func {
	return api.Func{
		Name: "classify",
		Doc: "Returns the result for a state as it is: its energy, residual, index and lowest modes. It counts as converged\n" +
			"if the state is stationary, whatever its index.",
		Args: []api.Param{energyArg, {Name: "u", Type: stateType}},
		Options: methodOptions(countOption, api.Param{Name: "max_index", Type: api.Count,
			Doc: "The index past which counting may stop, which leaves `complete` false."}),
		Returns: []api.Param{{Name: "result", Type: resultType}},
		Run: func(c *api.Call) (any, error) {
			F := api.Get[*system](c, "F")
			r, err := lib.runSearch(c, F, "u", func(p problem.Problem, x []float64, options search.Options) (*search.Result, error) {
				options.MaxIndex = c.Int("max_index")
				return search.Classify(p, x, options)
			})
			if err != nil {
				return nil, err
			}
			lib.warnUnconverged(c, r)
			return F.result(c.L, r), nil
		},
	}
}

// directions reads nil, one direction, or a list of directions.
func (s *system) directions(v lua.LValue) ([][]float64, error) {
	if v == lua.LNil {
		return nil, nil
	}
	list, _ := api.Entries(v)
	several := len(list) > 0 && (list[0].Type() == lua.LTTable || (s.functional != nil && s.unknowns == 1))
	if !several {
		direction, err := s.encodeDirection("direction", v)
		return [][]float64{direction}, err
	}
	directions := make([][]float64, len(list))
	for i, entry := range list {
		var err error
		if directions[i], err = s.encodeDirection(fmt.Sprintf("direction %d", i+1), entry); err != nil {
			return nil, err
		}
	}
	return directions, nil
}
