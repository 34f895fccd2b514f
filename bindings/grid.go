package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/grid"
)

var (
	gridType     = api.Object[*grid.Grid]("grid")
	boundaryName = api.Enum(string(grid.Periodic), string(grid.Neumann), string(grid.Dirichlet))
	// boundaryType converts to a grid.Axis that holds only the boundary and the wall values.
	boundaryType = api.Type{
		Name:    boundaryName.Name + `|{ [1]: "dirichlet", low?: number, high?: number }`,
		Want:    `"periodic", "neumann", "dirichlet" or { "dirichlet", low = a, high = b }`,
		Convert: toBoundary,
	}
)

func (lib *library) gridModule() api.Module {
	boundaries := api.OneOrList[grid.Axis](boundaryType)
	boundaries.Name = boundaryName.Name + "|table"
	return api.Module{
		Name: "grid", Title: "Grids and fields",
		Classes: []*api.Class{lib.gridClass(), fieldClass()},
		Funcs: []api.Func{{
			Name: "grid",
			Doc: "Makes a box of points in 1 to 3 dimensions. `length`, `origin` and `bc` take one value, or one per axis.\n\n" +
				"With h = length / n and i from 0, the points are origin + i h on a periodic axis, whose end point is not\n" +
				"repeated, and origin + (i + 1/2) h between walls. Integrals are sums times the cell volume.",
			Options: []api.Param{
				{Name: "n", Type: api.OneOrList[int](api.Count), Required: true, Doc: "The number of points along each axis. Any size will do."},
				{Name: "length", Type: api.OneOrList[float64](api.Positive), Required: true, Doc: "The sides of the box."},
				{Name: "origin", Type: api.OneOrList[float64](api.Number), Default: 0, Doc: "The low corner of the box."},
				{Name: "bc", Type: boundaries, Default: "periodic",
					Doc: "`\"neumann\"` walls let nothing through. The field is zero on `\"dirichlet\"` walls, or a and b with " +
						"`{ \"dirichlet\", low = a, high = b }`."},
				{Name: "scheme", Type: api.Enum(string(grid.Spectral), string(grid.FD2)), Default: "spectral",
					Doc: "`\"fd2\"` is the 3-, 5- or 7-point Laplacian."},
			},
			Returns: []api.Param{{Name: "grid", Type: gridType}},
			Example: `local channel = sl.grid{ n = { 128, 64 }, length = { 2, 1 }, bc = { "periodic", "neumann" } }`,
			Run:     newGrid,
		}},
	}
}

func newGrid(c *api.Call) (any, error) {
	sizes := api.Get[[]int](c, "n")
	if len(sizes) < 1 || len(sizes) > 3 {
		return nil, fmt.Errorf("n must have 1 to 3 sizes, one for each axis, got %d", len(sizes))
	}
	lengths, err := perAxis[float64](c, "length", len(sizes))
	if err != nil {
		return nil, err
	}
	origins, err := perAxis[float64](c, "origin", len(sizes))
	if err != nil {
		return nil, err
	}
	axes, err := perAxis[grid.Axis](c, "bc", len(sizes))
	if err != nil {
		return nil, err
	}
	for a := range axes {
		axes[a].N, axes[a].Length, axes[a].Origin = sizes[a], lengths[a], origins[a]
	}
	return grid.New(grid.Spec{Axes: axes, Scheme: grid.Scheme(c.String("scheme"))})
}

// perAxis spreads an option that has one value over all axes.
func perAxis[T any](c *api.Call, name string, dim int) ([]T, error) {
	values := api.Get[[]T](c, name)
	if len(values) != 1 && len(values) != dim {
		return nil, fmt.Errorf("%s has %d entries but n has %d: give n a size for each axis, and %s one value or one per axis",
			name, len(values), dim, name)
	}
	for len(values) < dim {
		values = append(values, values[0])
	}
	return values, nil
}

func toBoundary(v lua.LValue) (any, error) {
	var axis grid.Axis
	if table, ok := v.(*lua.LTable); ok {
		if table.Len() > 1 && table.RawGetString("low") == lua.LNil && table.RawGetString("high") == lua.LNil {
			return nil, api.ErrMismatch
		}
		for key, value := range api.Pairs(table) {
			wall := map[lua.LValue]*float64{lua.LString("low"): &axis.Low, lua.LString("high"): &axis.High}[key]
			if wall == nil && key != lua.LNumber(1) {
				return nil, fmt.Errorf(`unexpected key %v: write { "dirichlet", low = a, high = b }`, key)
			}
			if wall != nil {
				number, err := api.Number.Check(key.String(), value)
				if err != nil {
					return nil, err
				}
				*wall = number.(float64)
			}
		}
		v = table.RawGetInt(1)
	}
	name, err := boundaryName.Convert(v)
	if err != nil {
		return nil, err
	}
	axis.Boundary = grid.Boundary(name.(string))
	return axis, nil
}

// fromBoundary is the inverse of toBoundary.
func fromBoundary(axis grid.Axis) any {
	if axis.Low == 0 && axis.High == 0 {
		return axis.Boundary
	}
	return api.Tagged{Tag: axis.Boundary, Record: api.Record{{Key: "low", Value: axis.Low}, {Key: "high", Value: axis.High}}}
}
