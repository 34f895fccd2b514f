package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/grid"
)

func (lib *library) gridClass() *api.Class {
	numbers := api.List[float64](api.Number)
	return &api.Class{
		Name: "grid", Is: api.Is[*grid.Grid],
		Doc:     "A box of points, made by `sl.grid`. Grids made with the same options are equal, and their fields mix.",
		Summary: func(self any) string { return "grid of " + self.(*grid.Grid).String() },
		Fields: []api.Param{
			{Name: "n", Type: api.List[int](api.Count), Doc: "The number of points along each axis.",
				Get: eachAxis(func(a grid.Axis) any { return a.N })},
			{Name: "length", Type: numbers, Doc: "The sides of the box.", Get: eachAxis(func(a grid.Axis) any { return a.Length })},
			{Name: "origin", Type: numbers, Doc: "Its low corner.", Get: eachAxis(func(a grid.Axis) any { return a.Origin })},
			{Name: "spacing", Type: numbers, Doc: "The distance h between points along each axis.",
				Get: eachAxis(func(a grid.Axis) any { return a.Spacing() })},
			{Name: "bc", Type: api.Table, Doc: "The boundary of each axis, as `sl.grid` takes it.", Get: eachAxis(fromBoundary)},
			{Name: "scheme", Type: api.String, Doc: "`\"spectral\"` or `\"fd2\"`.",
				Get: func(self any) any { return self.(*grid.Grid).Spec().Scheme }},
			{Name: "dim", Type: api.Count, Doc: "The number of axes.", Get: func(self any) any { return self.(*grid.Grid).Dim() }},
			{Name: "volume", Type: api.Number, Doc: "The volume of the box.", Get: func(self any) any { return self.(*grid.Grid).Volume() }},
		},
		Operators: []api.Operator{{Event: "eq", Run: func(c *api.Call) (any, error) {
			other, _ := api.Unwrap[*grid.Grid](c.L.Get(2))
			return c.Self.(*grid.Grid).Equal(other), nil
		}}},
		Methods: []api.Func{{
			Name: "coords", Doc: "Returns the coordinates, as one field for each axis.",
			Returns: []api.Param{{Name: "x", Type: fieldType}, {Name: "y", Type: fieldType}, {Name: "z", Type: fieldType}},
			Run: func(c *api.Call) (any, error) {
				var coords api.Multiple
				for _, x := range c.Self.(*grid.Grid).Coords() {
					coords = append(coords, x)
				}
				return coords, nil
			},
		}, {
			Name: "field", Doc: "Makes a field on the grid.",
			Args: []api.Param{{Name: "values", Type: api.OneOf(anyNumber, api.Function, api.Table, fieldType),
				Doc: "A constant, a `function(x, y, z)`, or nested lists indexed `[i][j][k]`. Arithmetic on " +
					"`grid:coords()` is much faster than a function."}},
			Returns: []api.Param{{Name: "u", Type: fieldType}},
			Run:     makeField,
		}, {
			Name: "noise", Doc: "Makes a field of independent, uniformly distributed values with zero mean.",
			Args: []api.Param{
				{Name: "amplitude", Type: api.NonNegative, Doc: "The bound on their size."},
				{Name: "seed", Type: api.Integer, Optional: true,
					Doc: "The same seed gives the same field. Without one, each call gives the next field of a sequence that `--seed` picks."},
			},
			Returns: []api.Param{{Name: "u", Type: fieldType}},
			Run: func(c *api.Call) (any, error) {
				return c.Self.(*grid.Grid).Noise(c.Float("amplitude"), lib.seed(c)), nil
			},
		}},
	}
}

// seed returns a call's argument "seed", or else the next of a sequence that the host's seed picks.
func (lib *library) seed(c *api.Call) uint64 {
	if c.Has("seed") {
		return uint64(c.Int("seed"))
	}
	// The top bits keep these seeds apart from the small ones that scripts write.
	const unwritten, stride = 1 << 62, 1 << 32
	lib.seedsDrawn++
	return unwritten + lib.host.Seed*(stride+1) + lib.seedsDrawn
}

func eachAxis(get func(grid.Axis) any) func(self any) any {
	return func(self any) any {
		var values []any
		for _, axis := range self.(*grid.Grid).Spec().Axes {
			values = append(values, get(axis))
		}
		return values
	}
}

func makeField(c *api.Call) (any, error) {
	g := c.Self.(*grid.Grid)
	switch values := c.Value("values").(type) {
	case float64:
		return g.Constant(values), nil
	case *grid.Field:
		return values, g.Match(values.Grid())
	case *lua.LFunction:
		return g.Sample(func(position []float64) (float64, error) { return callNumeric(c.L, values, position...) })
	}
	flat, err := flatten(make([]float64, 0, g.Size()), c.Raw("values"), g.Shape(), "values")
	if err != nil {
		return nil, err
	}
	return g.Field(flat)
}

// callNumeric calls a Lua function from numbers to a number. It is not protected, for speed.
func callNumeric(L *lua.LState, fn *lua.LFunction, args ...float64) (float64, error) {
	L.Push(fn)
	for _, arg := range args {
		L.Push(lua.LNumber(arg))
	}
	L.Call(len(args), 1)
	result := L.Get(-1)
	L.Pop(1)
	number, ok := result.(lua.LNumber)
	if !ok {
		return 0, fmt.Errorf("the function must return a number, but for the arguments %v it returned %s", args, api.Describe(result))
	}
	return float64(number), nil
}

// flatten appends nested lists of the given shape. name is how a script would index this part.
func flatten(flat []float64, v lua.LValue, shape []int, name string) ([]float64, error) {
	entries, ok := api.Entries(v)
	if !ok || len(entries) != shape[0] {
		return nil, fmt.Errorf("%s must be a list of %d, got %s: nest the lists as [x][y][z]", name, shape[0], api.Describe(v))
	}
	for i, entry := range entries {
		var err error
		if len(shape) > 1 {
			flat, err = flatten(flat, entry, shape[1:], fmt.Sprintf("%s[%d]", name, i+1))
		} else if number, ok := entry.(lua.LNumber); ok {
			flat = append(flat, float64(number))
		} else {
			err = fmt.Errorf("%s[%d] must be a number, got %s", name, i+1, api.Describe(entry))
		}
		if err != nil {
			return nil, err
		}
	}
	return flat, nil
}
