package graph

import (
	"fmt"
	"strings"

	"saddlelab/core/internal/pointwise"
	"saddlelab/internal/float"
)

// Value returns a term's value, given that of every node.
func Value(t Term, values []float64) float64 { return t.Scale * values[t.Node] }

// Eval returns the value of a call, given those of the nodes before it.
func (n *Node) Eval(values []float64) float64 {
	x, y := Value(n.Args[0], values), Value(n.Args[1], values)
	switch n.Op {
	case pointwise.Add:
		return x + y
	case pointwise.Mul:
		return x * y
	default:
		return pointwise.Eval(n.Op, x, y, Value(n.Args[2], values))
	}
}

// Blame follows a term that is not finite down to the node where the trouble starts, given the
// values of all nodes at one point. It describes that node if it is a call or a number.
func (g *Graph) Blame(t Term, values []float64) (id int32, cause string) {
descend:
	for {
		n := g.nodes[t.Node]
		switch {
		case !float.Finite(t.Scale):
			return 0, fmt.Sprintf("a number in it is %v", t.Scale)
		case float.Finite(values[t.Node]):
			return 0, "a product overflows"
		case n.Kind != Call:
			return t.Node, ""
		}
		args := n.Args[:n.Op.Arity()]
		if n.Op == pointwise.Where && Value(args[0], values) == 0 {
			args = args[2:]
		}
		for _, arg := range args {
			if !float.Finite(Value(arg, values)) {
				t = arg
				continue descend
			}
		}
		return t.Node, fmt.Sprintf("%s is %v", describe(n, values), values[t.Node])
	}
}

func describe(n Node, values []float64) string {
	args := make([]string, n.Op.Arity())
	for i := range args {
		args[i] = fmt.Sprintf("%.6g", Value(n.Args[i], values))
	}
	switch {
	case n.Op == pointwise.Gate:
		return strings.Join(args, " * ")
	case n.Op < pointwise.Sin:
		return "(" + strings.Join(args, ") "+n.Op.String()+" (") + ")"
	}
	return n.Op.String() + "(" + strings.Join(args, ", ") + ")"
}
