package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	"saddlelab/core/potential"
	"saddlelab/internal/phrase"
)

// recipe is what a script gave sl.energy or sl.potential.
type recipe struct {
	// grid and metrics are nil for a potential. metrics has one entry, or one for each field.
	grid    *grid.Grid
	metrics []energy.Metric
	// unknowns is the number of fields, or of a potential's coordinates.
	unknowns int
	function *lua.LFunction
	params   energyParams
}

// build traces the recipe's function. Like all that calls Lua, it is for the script's goroutine.
func (r recipe) build(c *api.Call) (s *system, err error) {
	s = &system{recipe: r}
	if r.grid == nil {
		s.potential, err = potential.New(r.unknowns, func(x []*expr.Node) (expr.Value, error) {
			return r.trace(c, "value", coordinateList(c.L, x))
		})
		return s, err
	}
	spec := energy.Spec{Grid: r.grid, Fields: r.unknowns, Metrics: r.metrics, Density: func(unknowns []*expr.Node) (expr.Value, error) {
		args := make([]any, len(unknowns))
		for i, u := range unknowns {
			args[i] = u
		}
		return r.trace(c, "density", args...)
	}}
	s.functional, err = energy.New(spec)
	return s, err
}

// trace calls the function once, with symbols and then the params.
func (r recipe) trace(c *api.Call, name string, unknowns ...any) (expr.Value, error) {
	defer refuseBranches(c.L, r.function, unknowns)()
	args := unknowns
	params, explain := r.params.table(c.L)
	if !r.function.IsG { // a library function such as sl.cos would refuse the params
		args = append(args, params)
	}
	results, err := c.Invoke(r.function, args...)
	if err != nil {
		return nil, explain(err)
	}
	if len(results) == 0 || results[0] == lua.LNil {
		return nil, fmt.Errorf("%s gave no value: end the function with a return", name)
	}
	if len(results) > 1 && results[1] != lua.LNil {
		return nil, fmt.Errorf("%s must return one value, not %d: return their sum", name, len(results))
	}
	return operandType.Check("what "+name+" returns", results[0])
}

// coordinateList returns the x of a potential. It is a true list, so that "x[i + 1] or 0" works.
func coordinateList(L *lua.LState, x []*expr.Node) *lua.LTable {
	return withAdvice(L, api.ToLua(L, x).(*lua.LTable), fmt.Sprintf("the coordinates are a list, x[1] to x[%d]", len(x)))
}

// checkArguments compares the density's list of arguments with the number of fields.
func (r recipe) checkArguments() error {
	if r.function.IsG {
		return nil
	}
	switch n := int(r.function.Proto.NumParameters); {
	case n > r.unknowns+1:
		return fmt.Errorf("density takes %d arguments, but gets only %s and the params: set fields = %d, or %d if it takes no params",
			n, phrase.Counted(r.unknowns, "field"), n-1, n)
	case 0 < n && n < r.unknowns && r.function.Proto.IsVarArg == 0:
		return fmt.Errorf("density takes %s, but fields = %d: give it one for each field", phrase.Counted(n, "argument"), r.unknowns)
	}
	return nil
}

// param returns the value of a parameter that is a number.
func (r recipe) param(name string) (float64, error) {
	i, err := r.params.find(name)
	if err != nil {
		return 0, err
	}
	value, err := api.Number.Check("the parameter "+name, r.params[i].Value.(lua.LValue))
	if err != nil {
		return 0, err
	}
	return value.(float64), nil
}

// withParam returns the energy for another value of one parameter.
func (r recipe) withParam(c *api.Call, name string, value float64) (s *system, err error) {
	if r.params, err = r.params.merged(energyParams{{Key: name, Value: lua.LNumber(value)}}); err != nil {
		return nil, err
	}
	return r.build(c)
}
