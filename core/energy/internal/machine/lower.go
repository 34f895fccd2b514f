package machine

import (
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/pointwise"
)

// value emits whatever a node still needs, and returns where its values are. It goes depth first,
// into the tallest argument first, which keeps few values alive; and without recursion.
func (gen *generator) value(root int32) operand {
	gen.stack = append(gen.stack[:0], root)
	for len(gen.stack) > 0 {
		id := gen.stack[len(gen.stack)-1]
		if gen.nodes[id].value.space == absent {
			s, args := gen.lower(id)
			if missing := gen.tallestMissing(args); missing != 0 {
				gen.stack = append(gen.stack, missing)
				continue
			}
			gen.nodes[id].value = gen.define(id, s, args)
		}
		gen.stack = gen.stack[:len(gen.stack)-1]
	}
	return gen.nodes[root].value
}

func (gen *generator) tallestMissing(args []graph.Term) int32 {
	var tallest int32
	for _, arg := range args {
		state := gen.nodes[arg.Node]
		if !arg.IsConstant() && state.value.space == absent && (tallest == 0 || state.height > gen.nodes[tallest].height) {
			tallest = arg.Node
		}
	}
	return tallest
}

// define emits a step whose arguments are ready. Arrays that exist already need none.
func (gen *generator) define(id int32, s step, args []graph.Term) operand {
	switch n := gen.graph.Node(id); n.Kind {
	case graph.Stored:
		return operand{stored, n.Index}
	case graph.Fixed:
		gen.program.fixed = append(gen.program.fixed, gen.graph.Array(id))
		return operand{fixed, int32(len(gen.program.fixed) - 1)}
	default:
		for i, arg := range args {
			s.args[i] = gen.rescale(arg, gen.nodes[arg.Node].value)
		}
		return gen.emit(s)
	}
}

// scaled returns the values of a term with its scale applied.
func (gen *generator) scaled(t graph.Term) operand {
	if t.IsConstant() {
		return gen.rescale(t, operand{})
	}
	if x, y, ok := gen.factors(t); ok && t.Scale != 1 {
		return gen.emit(step{action: mulAffine, a: t.Scale, args: [3]operand{gen.value(x.Node), gen.value(y.Node)}})
	}
	return gen.rescale(t, gen.value(t.Node))
}

func (gen *generator) rescale(t graph.Term, unit operand) operand {
	switch {
	case t.IsConstant():
		return gen.emit(step{action: fill, a: t.Scale})
	case t.Scale != 1:
		return gen.emit(step{action: affine, a: t.Scale, args: [3]operand{unit}})
	}
	return unit
}

// lower chooses the step for a node, and returns it with its arguments.
func (gen *generator) lower(id int32) (step, []graph.Term) {
	n := gen.graph.Node(id)
	switch {
	case n.Kind == graph.Mean:
		return step{action: broadcast, index: gen.nodes[id].tally}, nil
	case n.Kind != graph.Call:
		return step{action: fill, a: 1}, nil
	case n.Op == pointwise.Add:
		return gen.lowerSum(n.Args[0], n.Args[1])
	case n.Op == pointwise.Pow && n.Args[1].IsConstant():
		return step{action: power, a: n.Args[1].Scale}, []graph.Term{n.Args[0]}
	}
	return step{action: call, op: n.Op}, n.Args[:n.Op.Arity()]
}

// lowerSum fuses a sum with a product that nothing else uses. Only y can be a number, unless both are.
func (gen *generator) lowerSum(x, y graph.Term) (step, []graph.Term) {
	p, q, fused := gen.factors(x)
	switch {
	case x.IsConstant():
		return step{action: fill, a: x.Scale + y.Scale}, nil
	case y.IsConstant() && fused:
		return step{action: mulAffine, a: x.Scale, b: y.Scale}, []graph.Term{p, q}
	case y.IsConstant():
		return step{action: affine, a: x.Scale, b: y.Scale}, []graph.Term{x.Unit()}
	case x.Scale == 1 && y.Scale == 1 && fused:
		return step{action: mulAdd}, []graph.Term{p, q, y}
	}
	return step{action: combine, a: x.Scale, b: y.Scale}, []graph.Term{x.Unit(), y.Unit()}
}

// factors returns the factors of a product that has a single use.
func (gen *generator) factors(t graph.Term) (x, y graph.Term, ok bool) {
	n := gen.graph.Node(t.Node)
	return n.Args[0], n.Args[1], n.Kind == graph.Call && n.Op == pointwise.Mul && gen.nodes[t.Node].uses == 1
}
