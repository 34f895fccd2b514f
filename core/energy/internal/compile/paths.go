package compile

import (
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
)

// maxPaths bounds the routes that are followed to one expression. Those beyond it are missing
// from the curvature, which only guides the methods, and never from the Hessian.
const maxPaths = 256

// route says how a direction reaches an expression: from which field or else from which mean,
// and through which operators in all.
type route struct {
	field    int
	monomial lattice.Monomial
	// mean is the node of the first mean on the way, or 0. The route then starts there.
	mean int32
}

// path is a route with the product of the coefficients along it, as if they commuted with the
// operators. The sum over the paths of one route does not depend on how the density was written.
type path struct {
	route
	coefficient graph.Term
}

// paths returns the paths into the gradient of each field, and the paths without operators
// from a field into each mean.
func (h *hessian) paths(fields int) (rows [][]path, means map[int32][]path) {
	g := h.graph
	into, means := map[int32][]path{}, map[int32][]path{}
	for _, id := range h.nested {
		if g.Node(id).Kind == graph.Linear {
			into[id] = h.extend(nil, h.inner[id], g.Operator(id).Monomial, into)
			continue
		}
		for _, p := range h.extend(nil, h.inner[id], lattice.Monomial{}, into) {
			switch {
			case !p.monomial.IsIdentity():
			case p.mean != 0:
				into[id] = h.join(into[id], path{p.route, g.Mean(p.coefficient)})
			default:
				means[id] = append(means[id], p)
			}
		}
		if len(means[id]) > 0 {
			into[id] = h.join(into[id], path{route{mean: id}, pointwise.Constant(1)})
		}
	}
	rows = make([][]path, fields)
	for i, out := range h.gradient {
		rows[out.Field] = h.extend(rows[out.Field], h.slopes[i], out.Operator.Monomial, into)
	}
	return rows, means
}

// extend adds to a list the paths that run through some partial derivatives and then an operator.
func (h *hessian) extend(list []path, partials []graph.Partial, then lattice.Monomial, into map[int32][]path) []path {
	g := h.graph
	for _, partial := range partials {
		before := into[partial.Node]
		if field, op, leaf := g.Leaf(partial.Node); leaf {
			before = []path{{route{field: field, monomial: op.Monomial}, pointwise.Constant(1)}}
		}
		for _, p := range before {
			var ok bool
			if p.monomial, ok = p.monomial.Times(then); ok {
				list = h.join(list, path{p.route, g.Mul(partial.Slope, p.coefficient)})
			}
		}
	}
	return list
}

func (h *hessian) join(list []path, p path) []path {
	sum := entry(&list, path{route: p.route}, func(other path) bool { return other.route == p.route })
	sum.coefficient = h.graph.Add(sum.coefficient, p.coefficient)
	return list[:min(len(list), maxPaths)]
}
