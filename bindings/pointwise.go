package bindings

import (
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
)

var (
	// anyNumber lets NaN and infinity through, as arithmetic does.
	anyNumber = api.Type{Name: "number", Want: "a number", Convert: func(v lua.LValue) (any, error) {
		if number, ok := v.(lua.LNumber); ok {
			return float64(number), nil
		}
		return nil, api.ErrMismatch
	}}
	// operandType converts to an expr.Value. Editors are told that a symbol is a field.
	operandType = api.Type{Name: "number|" + fieldType.Name, Want: "a number, a field or an expression in the unknowns", Convert: toOperand}
)

func toOperand(v lua.LValue) (any, error) {
	if number, ok := v.(lua.LNumber); ok {
		return float64(number), nil
	}
	switch value, _ := api.Unwrap[any](v); value.(type) {
	case *grid.Field, *expr.Node:
		return value, nil
	}
	if advice := tableAdvice(v); advice != "" {
		return nil, fmt.Errorf("got a table: %s", advice)
	}
	if v.Type() == lua.LTBool {
		return nil, fmt.Errorf("got %v, but Lua's own == and ~= cannot look inside a field: write sl.eq(a, b) or sl.ne(a, b)", v)
	}
	return nil, api.ErrMismatch
}

func pointwiseModule() api.Module {
	module := api.Module{
		Name: "pointwise", Title: "Pointwise functions", Brief: true,
		Doc: "These work on numbers, on fields and inside densities and potentials, where those of `math` do not.\n" +
			"A comparison gives 1 where it holds and 0 elsewhere, so `sl.where(sl.gt(u, 0), a, b)` takes the place of\n" +
			"`if u > 0`. Multiply masks for \"and\", and take their `sl.max` for \"or\".",
	}
	for _, op := range expr.Functions() {
		module.Funcs = append(module.Funcs, pointwiseFunc(op))
	}
	return module
}

func pointwiseFunc(op expr.Op) api.Func {
	names := [][]string{1: {"x"}, 2: {"a", "b"}, 3: {"condition", "a", "b"}}[op.Arity()]
	f := api.Func{Name: op.String(), Doc: "Returns " + op.Summary() + ".", Returns: []api.Param{{Name: "value", Type: operandType}}}
	for _, name := range names {
		f.Args = append(f.Args, api.Param{Name: name, Type: operandType})
	}
	compares := slices.Contains([]string{"lt", "le", "gt", "ge", "eq", "ne"}, f.Name)
	folds := f.Name == "min" || f.Name == "max"
	if folds {
		f.Args = append(f.Args, api.Param{Name: "...", Type: operandType})
	}
	f.Run = func(c *api.Call) (any, error) {
		args := make([]expr.Value, len(names))
		for i, name := range names {
			args[i] = c.Value(name)
		}
		value, err := expr.Apply(op, args...)
		if folds {
			for _, next := range api.Get[[]any](c, "...") {
				if err == nil {
					value, err = expr.Apply(op, value, next)
				}
			}
		}
		if compares && err == nil {
			return noteMask(c.L, value), nil
		}
		return value, err
	}
	return f
}

// arithmetic returns the metamethods that fields and symbols share.
func arithmetic(result api.Type) []api.Operator {
	signature := "(" + operandType.Name + "): " + result.Name
	return []api.Operator{
		{Event: "add", Signature: signature, Run: operate(expr.Add)},
		{Event: "sub", Signature: signature, Run: operate(expr.Sub)},
		{Event: "mul", Signature: signature, Run: operate(expr.Mul)},
		{Event: "div", Signature: signature, Run: operate(expr.Div)},
		{Event: "pow", Signature: signature, Run: operate(expr.Pow)},
		{Event: "unm", Signature: ": " + result.Name, Run: operate(expr.Neg)},
		{Event: "mod", Run: refuse("% works only on numbers")},
		{Event: "len", Run: refuse("# works only on lists and strings: the sizes of a grid are grid.n")},
		{Event: "call", Run: refuse("this is a field or an unknown, not a function: is a * missing before the parenthesis?")},
	}
}

func operate(op expr.Op) func(c *api.Call) (any, error) {
	return func(c *api.Call) (any, error) {
		args := make([]expr.Value, op.Arity())
		for i := range args {
			var err error
			if args[i], err = toOperand(c.L.Get(i + 1)); err != nil {
				return nil, fmt.Errorf("cannot use %s in %v%s", api.Describe(c.L.Get(i+1)), op, operandAdvice(c.L.Get(i+1)))
			}
		}
		return expr.Apply(op, args...)
	}
}

// operandAdvice guesses why a value turned up in arithmetic.
func operandAdvice(v lua.LValue) string {
	switch class := api.ClassOf(v); {
	case v == lua.LNil:
		return ": a name is misspelt or not yet set, an index is out of range, or a function lacks its return"
	case v.Type() == lua.LTBool:
		return ": make a mask with sl.eq, sl.lt or their kin, not with Lua's own comparisons"
	case class != nil && class.Name == "result":
		return ": take its .field"
	case tableAdvice(v) != "":
		return ": " + tableAdvice(v)
	}
	return ": it takes numbers and fields"
}

// refusedArithmetic returns metamethods that answer any arithmetic with an error.
func refusedArithmetic(message string) []api.Operator {
	var operators []api.Operator
	for _, event := range []string{"add", "sub", "mul", "div", "pow", "unm"} {
		operators = append(operators, api.Operator{Event: event, Run: refuse(message)})
	}
	return operators
}

func refuse(message string) func(*api.Call) (any, error) {
	return func(*api.Call) (any, error) { return nil, errors.New(message) }
}
