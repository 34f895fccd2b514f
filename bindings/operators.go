package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	"saddlelab/core/projection"
)

// spatialType is what an operator takes. Numbers get through, to be told how to become fields.
var spatialType = api.Type{Name: fieldType.Name, Want: "a field or an expression in the unknowns", Convert: toOperand}

func operatorFunc(name, doc string, returns api.Type, apply func(expr.Value) (expr.Value, error)) api.Func {
	return api.Func{
		Name: name, Doc: doc,
		Args:    []api.Param{{Name: "u", Type: spatialType}},
		Returns: []api.Param{{Name: "value", Type: returns}},
		Run:     func(c *api.Call) (any, error) { return apply(c.Value("u")) },
	}
}

func derivativeFunc(axis int) api.Func {
	name := grid.AxisName(axis)
	return operatorFunc("d"+name, "Returns ∂u/∂"+name+".", fieldType,
		func(u expr.Value) (expr.Value, error) { return expr.Derivative(u, axis) })
}

func operatorsModule() api.Module {
	return api.Module{
		Name: "operators", Title: "Operators", Brief: true,
		Doc: "These work on fields and inside densities, nested in any order. They follow the grid's boundaries and scheme.",
		Funcs: []api.Func{
			operatorFunc("grad2", "Returns |∇u|². Its integral is exactly that of -u Δu, plus the terms of wall values.", fieldType, expr.Grad2),
			operatorFunc("lap", "Returns the Laplacian Δu.", fieldType, expr.Lap),
			derivativeFunc(0), derivativeFunc(1), derivativeFunc(2),
			operatorFunc("poisson", "Returns the w of zero mean with -Δw = u - mean u, and no flux through any wall.", fieldType, expr.Poisson),
			{
				Name: "multiplier",
				Doc:  "Applies any function of -Δ: it multiplies each wave in u by `symbol(k2)`, where k2 is the wave's eigenvalue of -Δ.",
				Args: []api.Param{
					{Name: "u", Type: spatialType},
					{Name: "symbol", Type: api.Function.Named("fun(k2: number): number")},
				},
				Returns: []api.Param{{Name: "value", Type: fieldType}},
				Example: "local blurred = sl.multiplier(u, function(k2) return math.exp(-0.001 * k2) end)",
				Run:     multiplier,
			},
			operatorFunc("integral", "Returns the integral over the box. In a density it is the same at every point.", api.Number, expr.Integral),
			{
				Name: "dot", Doc: "Returns the L² product, the integral of u v.",
				Args:    []api.Param{{Name: "u", Type: spatialType}, {Name: "v", Type: spatialType}},
				Returns: []api.Param{{Name: "value", Type: api.Number}},
				Run:     dot,
			},
		},
	}
}

func projectionModule() api.Module {
	return api.Module{
		Name: "projection", Title: "Projection", Nested: true, Brief: true,
		Funcs: []api.Func{operatorFunc("mass", "Returns u - mean u, the projection onto changes that conserve mass.", fieldType, projection.Mass)},
	}
}

func multiplier(c *api.Call) (any, error) {
	symbol := api.Get[*lua.LFunction](c, "symbol")
	return expr.Multiplier(c.Value("u"), func(k2 float64) (float64, error) { return callNumeric(c.L, symbol, k2) })
}

func dot(c *api.Call) (any, error) {
	u, uIsField := c.Value("u").(*grid.Field)
	if v, ok := c.Value("v").(*grid.Field); ok && uIsField {
		return u.Dot(v)
	}
	product, err := expr.Apply(expr.Mul, c.Value("u"), c.Value("v"))
	if err != nil {
		return nil, err
	}
	return expr.Integral(product)
}
