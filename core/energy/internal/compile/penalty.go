package compile

import "saddlelab/core/internal/graph"

// maxPenalties bounds the integrals that the preconditioner knows of. Each takes two vectors.
const maxPenalties = 32

// Penalty is the term of rank one that a function of an integral adds to the Hessian.
type Penalty struct {
	// Direction holds the derivative of the integrand with respect to each field.
	Direction []Coefficient
	// The mean of Stiffness is the curvature that the term adds along the direction.
	Stiffness Coefficient
}

// penalties returns the terms of rank one, except those along a coordinate, which go into the
// outlines. A mean adds v ↦ out·mean(in·v), whose curvature along in is mean(in·out).
func (h *hessian) penalties(rows [][]path, means map[int32][]path, outlines []Outline) []Penalty {
	g, onMean := h.graph, make([]graph.Term, len(rows))
	var penalties []Penalty
	for _, id := range h.nested {
		var stiffness graph.Term
		for _, in := range means[id] {
			for _, out := range rows[in.field] {
				if out.route == (route{mean: id}) {
					stiffness = g.Add(stiffness, g.Mul(in.coefficient, out.coefficient))
				}
			}
		}
		switch ins := means[id]; {
		case stiffness.IsZero():
		case len(ins) == 1 && ins[0].coefficient.IsConstant() && g.Lattice.Native() == 0:
			onMean[ins[0].field] = g.Add(onMean[ins[0].field], stiffness)
		case len(penalties) < maxPenalties:
			p := Penalty{make([]Coefficient, len(rows)), h.coefficient(stiffness, false)}
			for _, in := range ins {
				p.Direction[in.field] = h.coefficient(in.coefficient, true)
			}
			penalties = append(penalties, p)
		}
	}
	for field, t := range onMean {
		outlines[field].OnMean = h.coefficient(t, false)
	}
	return penalties
}
