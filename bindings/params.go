package bindings

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/luavm"
	"saddlelab/internal/params"
)

// paramValueType converts to the value of a params.Param. Unlike api.Number it takes infinities.
var paramValueType = api.OneOf(
	api.Type{Name: "number", Want: "a number", Convert: func(v lua.LValue) (any, error) {
		if x, ok := v.(lua.LNumber); ok && !math.IsNaN(float64(x)) {
			return float64(x), nil
		}
		return nil, api.ErrMismatch
	}},
	api.String, api.Boolean, api.List[float64](api.Number),
)

// namedType is a table of names, in the order written. It converts to []params.Param.
func namedType(value api.Type) api.Type {
	return api.Type{Name: "table<string, " + value.Name + ">", Want: "a table { name = ... }", Convert: func(v lua.LValue) (any, error) {
		table, ok := v.(*lua.LTable)
		if !ok {
			return nil, api.ErrMismatch
		}
		var named []params.Param
		for key, entry := range api.Pairs(table) {
			name, ok := key.(lua.LString)
			if !ok {
				return nil, fmt.Errorf("%s has no name: write name = value", api.Describe(entry))
			}
			if setting, err := params.ParseSetting(string(name) + "="); err != nil || setting.Name != string(name) {
				return nil, fmt.Errorf("%q cannot name a parameter: use letters, digits and underscores", string(name))
			}
			converted, err := value.Check(string(name), entry)
			if err != nil {
				return nil, err
			}
			named = append(named, params.Param{Name: string(name), Value: converted})
		}
		return named, nil
	}}
}

func (lib *library) paramsModule() api.Module {
	return api.Module{Name: "params", Title: "Parameters", Funcs: []api.Func{{
		Name: "params",
		Doc: "Declares the script's parameters, and returns their values after `--set name=value`. " +
			"Each keeps the type of its default. Declare them all in one call, before any computation: " +
			"`saddlelab script.lua --help` runs the script this far to list them.",
		Example: "local p = sl.params{ mass = 0.6, n = 100, metric = \"projected\" }",
		Args:    []api.Param{{Name: "defaults", Type: namedType(paramValueType), Doc: "numbers, strings, booleans or lists of numbers, by name"}},
		Returns: []api.Param{{Name: "values", Type: api.Table.Named("table<string, any>"), Doc: "the same names, with their values in this run"}},
		Run:     lib.declareParams,
	}}}
}

func (lib *library) declareParams(c *api.Call) (any, error) {
	values, err := lib.host.Params.Declare(api.Get[[]params.Param](c, "defaults"))
	if err != nil {
		return nil, luavm.Fatal(err)
	}
	record := make(api.Record, len(values))
	for i, p := range values {
		record[i] = api.Pair{Key: p.Name, Value: p.Value}
	}
	return record, nil
}
