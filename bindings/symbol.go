package bindings

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/expr"
)

var symbolType = api.Object[*expr.Node]("symbol")

func symbolClass() *api.Class {
	reduction := func(name, doc string, reduce func(expr.Value) (expr.Value, error)) api.Func {
		return api.Func{
			Name: name, Doc: doc, Returns: []api.Param{{Name: name, Type: symbolType}},
			Run: func(c *api.Call) (any, error) { return reduce(c.Self) },
		}
	}
	return &api.Class{
		Name: "symbol", Is: api.Is[*expr.Node],
		Doc: "An unknown inside a density or a potential, or an expression in the unknowns. It stands for every state at\n" +
			"once, so it has no value to print or to branch on, and it is of no use after that function returns. It takes\n" +
			"`+ - * / ^`, the pointwise functions and the operators.",
		Summary:      func(any) string { return "symbol (an expression in the unknowns, which has no value yet)" },
		Advice:       "; if this should be the params, which follow the unknowns, check fields in sl.energy",
		Incomparable: branchAdvice,
		Operators:    arithmetic(symbolType),
		Methods: []api.Func{
			reduction("mean", "Returns the average over the box.", expr.Mean),
			reduction("integral", "Returns the integral over the box.", expr.Integral),
		},
	}
}

// guardMath makes the functions of math say what to write when they are given a field or a symbol.
func guardMath(L *lua.LState) {
	math, _ := L.GetGlobal("math").(*lua.LTable)
	for name, value := range api.Pairs(math) {
		fn, ok := value.(*lua.LFunction)
		if !ok || !fn.IsG {
			continue
		}
		plain := fn.GFunction
		fn.GFunction = func(L *lua.LState) int {
			for i := range L.GetTop() {
				if _, isObject := L.Get(i + 1).(*lua.LUserData); isObject {
					refuseMath(L, name.String(), L.Get(i+1))
				}
			}
			return plain(L)
		}
	}
}

func refuseMath(L *lua.LState, name string, arg lua.LValue) {
	if _, err := toOperand(arg); err != nil {
		return
	}
	cure := `help("pointwise") lists the functions that take more`
	switch {
	case slices.ContainsFunc(expr.Functions(), func(op expr.Op) bool { return op.String() == name }):
		cure = "write sl." + name
	case name == "pow":
		cure = "write a ^ b"
	case name == "log10":
		cure = "write sl.log(u) / math.log(10)"
	}
	(&api.Call{L: L}).Raise(fmt.Errorf("math.%s takes only numbers, not %s: %s", name, api.Describe(arg), cure))
}
