package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/bindings/internal/preview"
	"saddlelab/core/grid"
	"saddlelab/internal/float"
)

var fieldType = api.Object[*grid.Field]("field")

func fieldClass() *api.Class {
	reduction := func(name, doc string, reduce func(*grid.Field) float64) api.Func {
		return api.Func{
			Name: name, Doc: doc, Returns: []api.Param{{Name: name, Type: api.Number}},
			Run: func(c *api.Call) (any, error) { return reduce(c.Self.(*grid.Field)), nil },
		}
	}
	sketch := func(c *api.Call) (any, error) { return previewField(c.Self.(*grid.Field)), nil }
	return &api.Class{
		Name: "field", Is: api.Is[*grid.Field],
		Doc: "A value at each point of a grid. A field never changes: `+ - * / ^`, with numbers or with fields on the\n" +
			"same grid, make new ones. Lua cannot overload `<` and `==` to give a field, so compare with `sl.lt` and its kin.",
		Summary: func(self any) string {
			u := self.(*grid.Field)
			return fmt.Sprintf("field of %s: min %s, max %s, mean %s", u.Grid(),
				float.Format(u.Min(), 6), float.Format(u.Max(), 6), float.Format(u.Mean(), 6))
		},
		Fields: []api.Param{{Name: "grid", Type: gridType, Doc: "The grid that it lives on.",
			Get: func(self any) any { return self.(*grid.Field).Grid() }}},
		Incomparable: branchAdvice,
		Operators:    append(arithmetic(fieldType), api.Operator{Event: "preview", Run: sketch}),
		Methods: []api.Func{
			reduction("min", "Returns the least value.", (*grid.Field).Min),
			reduction("max", "Returns the greatest value.", (*grid.Field).Max),
			reduction("mean", "Returns the average value.", (*grid.Field).Mean),
			reduction("integral", "Returns the integral over the box.", (*grid.Field).Integral),
			reduction("norm", "Returns the L² norm, the root of the integral of u².", (*grid.Field).Norm),
			{
				Name: "at", Doc: "Returns the value at a grid point, given an index from 1 for each axis.",
				Args: []api.Param{
					{Name: "i", Type: api.Integer}, {Name: "j", Type: api.Integer, Optional: true}, {Name: "k", Type: api.Integer, Optional: true},
				},
				Returns: []api.Param{{Name: "value", Type: api.Number}},
				Run:     fieldAt,
			}, {
				Name: "with_mean", Doc: "Returns the field plus the constant that gives it this mean.",
				Args:    []api.Param{{Name: "mean", Type: api.Number}},
				Returns: []api.Param{{Name: "u", Type: fieldType}},
				Run:     func(c *api.Call) (any, error) { return c.Self.(*grid.Field).WithMean(c.Float("mean")), nil },
			}, {
				Name: "resample", Doc: "Returns the field on another grid, interpolated by its sines and cosines.\n" +
					"If the boxes differ, one is stretched onto the other.",
				Args:    []api.Param{{Name: "grid", Type: gridType}},
				Returns: []api.Param{{Name: "u", Type: fieldType}},
				Run:     func(c *api.Call) (any, error) { return c.Self.(*grid.Field).Resample(api.Get[*grid.Grid](c, "grid")) },
			}, {
				Name: "totable", Doc: "Returns the values as nested lists, indexed `[i][j][k]`.",
				Returns: []api.Param{{Name: "values", Type: api.Table}},
				Run: func(c *api.Call) (any, error) {
					u := c.Self.(*grid.Field)
					return nest(c.L, u.Values(), u.Grid().Shape()), nil
				},
			}, {
				Name: "preview", Doc: "Returns a few lines of text that sketch the field, for `print`. In 3D it shows the middle plane of z.",
				Returns: []api.Param{{Name: "text", Type: api.String}},
				Run:     sketch,
			},
		},
	}
}

func previewField(u *grid.Field) string {
	aspect := 1.0
	if g := u.Grid(); g.Dim() > 1 {
		aspect = g.Axis(1).Length / g.Axis(0).Length
	}
	return preview.Text(u.Values(), u.Grid().Shape(), aspect)
}

func fieldAt(c *api.Call) (any, error) {
	var index []int
	for _, name := range []string{"i", "j", "k"} {
		if c.Has(name) {
			index = append(index, c.Int(name)-1)
		}
	}
	return c.Self.(*grid.Field).At(index...)
}

func nest(L *lua.LState, values []float64, shape []int) lua.LValue {
	if len(shape) == 0 {
		return lua.LNumber(values[0])
	}
	table, stride := L.CreateTable(shape[0], 0), len(values)/shape[0]
	for i := range shape[0] {
		table.RawSetInt(i+1, nest(L, values[i*stride:][:stride], shape[1:]))
	}
	return table
}
