package energytest

import (
	"fmt"
	"math"

	"pgregory.net/rapid"

	"saddlelab/core/expr"
	"saddlelab/core/grid"
)

// tree is a random expression.
type tree struct {
	on   Density
	text string
	// bare marks an unknown, and zero an expression that vanishes where the unknowns do.
	bare, zero bool
}

// builder draws the expressions of one case. Without a grid they are pointwise.
type builder struct {
	t                        *rapid.T
	grid                     *grid.Grid
	fields                   int
	dirichlet, raised, plain bool
}

type (
	unary  = func(a expr.Value) expr.Value
	binary = func(a, b expr.Value) expr.Value
)

// rule is a way to extend a tree. keepsZero says that it maps zeros to zero.
type rule[F any] struct {
	format    string
	keepsZero bool
	apply     F
}

func (b *builder) noise() *grid.Field {
	return b.grid.Noise(0.8, rapid.Uint64Range(0, 1000).Draw(b.t, "seed"))
}

// term returns a product of two expressions, often linear ones, or a single expression.
func (b *builder) term() tree {
	switch pick(b.t, "product", "any", "square") {
	case "product":
		return join(rule[binary]{"%s * %s", true, func(x, y expr.Value) expr.Value { return Product(x, y) }}, b.tree(2), b.tree(2))
	case "square":
		return wrap(rule[unary]{"(%s)^2", true, func(x expr.Value) expr.Value { return Power(x, 2.0) }}, b.tree(3))
	}
	return b.tree(4)
}

func (b *builder) tree(depth int) tree {
	kind := "unknown"
	if depth > 0 {
		kind = pick(b.t, "operator", "binary", "unknown", "function", "operator", "binary", "fixed")
	}
	if b.grid == nil && (kind == "operator" || kind == "fixed") {
		kind = "function"
	}
	switch kind {
	case "operator":
		arg := b.tree(depth - 1)
		b.plain = b.plain && (!b.dirichlet || arg.bare || arg.zero && !b.raised)
		return wrap(pick(b.t, b.operators()...), arg)
	case "binary":
		return join(pick(b.t, b.binaries()...), b.tree(depth-1), b.tree(depth-1))
	case "function":
		return wrap(pick(b.t, functions()...), b.tree(depth-1))
	case "fixed":
		return wrap(pick(b.t, b.withFields()...), b.tree(depth-1))
	}
	i := rapid.IntRange(0, b.fields-1).Draw(b.t, "field")
	return tree{func(u ...expr.Value) expr.Value { return u[i] }, fmt.Sprint("u", i+1), true, true}
}

func wrap(r rule[unary], x tree) tree {
	on := func(u ...expr.Value) expr.Value { return r.apply(x.on(u...)) }
	return tree{on: on, text: fmt.Sprintf(r.format, x.text), zero: r.keepsZero && x.zero}
}

func join(r rule[binary], x, y tree) tree {
	on := func(u ...expr.Value) expr.Value { return r.apply(x.on(u...), y.on(u...)) }
	return tree{on: on, text: fmt.Sprintf(r.format, x.text, y.text), zero: r.keepsZero && x.zero && y.zero}
}

func (b *builder) operators() []rule[unary] {
	rules := []rule[unary]{
		{"lap(%s)/4", true, func(x expr.Value) expr.Value { return Over(Lap(x), 4.0) }},
		{"grad2(%s)/4", true, func(x expr.Value) expr.Value { return Over(Grad2(x), 4.0) }},
		{"poisson(%s)/4", true, func(x expr.Value) expr.Value { return Over(Must(expr.Poisson(x)), 4.0) }},
		{"smooth(%s)", true, func(x expr.Value) expr.Value {
			return Filter(x, func(k2 float64) float64 { return 0.7 * math.Exp(-k2/3) })
		}},
	}
	for axis := range b.grid.Dim() {
		rules = append(rules, rule[unary]{"d" + grid.AxisName(axis) + "(%s)", true, func(x expr.Value) expr.Value { return D(x, axis) }})
	}
	return rules
}

func (b *builder) withFields() []rule[unary] {
	f := b.noise().WithMean(0.2)
	return []rule[unary]{
		{"f * %s", true, func(x expr.Value) expr.Value { return Product(f, x) }},
		{"(%s - f)", true, func(x expr.Value) expr.Value { return Minus(x, f) }},
		{"masked(%s)", true, func(x expr.Value) expr.Value { return Call("where", Call("gt", f, 0.3), x, Product(2.0, x)) }},
	}
}

func (b *builder) binaries() []rule[binary] {
	rules := []rule[binary]{
		{"(%s + %s)", true, func(x, y expr.Value) expr.Value { return Sum(x, y) }},
		{"%s * %s", true, func(x, y expr.Value) expr.Value { return Product(x, y) }},
		{"(%s - 0.6 %s)", true, func(x, y expr.Value) expr.Value { return Minus(x, Product(0.6, y)) }},
		{"%s / (2 + sin(%s))", true, func(x, y expr.Value) expr.Value { return Over(x, Sum(2.0, Call("sin", y))) }},
		{"(2 + sin(%s))^tanh(%s)", false, func(x, y expr.Value) expr.Value { return Power(Sum(2.0, Call("sin", x)), Call("tanh", y)) }},
		{"max(%s, %s - 0.123)", true, func(x, y expr.Value) expr.Value { return Call("max", x, Minus(y, 0.123)) }},
		{"min(%s, %s + 0.123)", true, func(x, y expr.Value) expr.Value { return Call("min", x, Sum(y, 0.123)) }},
		{"atan2(%s, 2 + cos(%s))", true, func(x, y expr.Value) expr.Value { return Call("atan2", x, Sum(2.0, Call("cos", y))) }},
	}
	if b.grid == nil {
		return rules
	}
	return append(rules, []rule[binary]{
		{"(%s - mean(%s))", false, func(x, y expr.Value) expr.Value { return Minus(x, Must(expr.Mean(y))) }},
		{"%s * integral(%s)/100", true, func(x, y expr.Value) expr.Value { return Product(x, Must(expr.Integral(y)), 0.01) }},
	}...)
}

func functions() []rule[unary] {
	rules := []rule[unary]{
		{"(%s + 0.4)", false, func(x expr.Value) expr.Value { return Sum(x, 0.4) }},
		{"-1.5 %s", true, func(x expr.Value) expr.Value { return Product(-1.5, x) }},
		{"(%s)^3", true, func(x expr.Value) expr.Value { return Power(x, 3.0) }},
		{"abs(%s - 0.123)", false, func(x expr.Value) expr.Value { return Call("abs", Minus(x, 0.123)) }},
	}
	for _, name := range []string{"sin", "cos", "tanh", "atan", "erf"} {
		rules = append(rules, rule[unary]{name + "(%s)", name != "cos", func(x expr.Value) expr.Value { return Call(name, x) }})
	}
	// The other functions get an argument between 0.2 and 0.8.
	inside := func(x expr.Value) expr.Value { return Sum(0.5, Product(0.3, Call("sin", x))) }
	for _, name := range []string{"tan", "asin", "acos", "sinh", "cosh", "atanh", "exp", "log", "sqrt"} {
		rules = append(rules, rule[unary]{name + "(inside(%s))", false, func(x expr.Value) expr.Value { return Call(name, inside(x)) }})
	}
	for _, p := range []float64{2.5, -2, 0.3, 5} {
		rules = append(rules, rule[unary]{fmt.Sprintf("(1/2 + inside(%%s))^%v", p), false, func(x expr.Value) expr.Value { return Power(Sum(0.5, inside(x)), p) }})
	}
	return rules
}
