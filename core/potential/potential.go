// Package potential turns a function on R^dim into a problem for the methods. The function is
// called once, with symbols, and differentiated exactly. A state's coordinates are the point itself.
package potential

import (
	"errors"
	"fmt"
	"slices"

	"saddlelab/core/expr"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/trace"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

const maxDim = 1_000_000

// Potential is a compiled function of a point. It is immutable and safe for concurrent use.
type Potential struct {
	tape  *tape
	space *problem.Space
}

// New traces and compiles a potential. It passes the error of value on unchanged.
func New(dim int, value func(x []*expr.Node) (expr.Value, error)) (*Potential, error) {
	if dim < 1 || dim > maxDim {
		return nil, fmt.Errorf("dim must be between 1 and %d, not %d", maxDim, dim)
	}
	if value == nil {
		return nil, errors.New("a potential needs a function for its value")
	}
	t := trace.OnPoint(dim)
	root, err := t.Run("potential", value)
	if err != nil {
		return nil, err
	}
	return &Potential{record(t.Graph, root, dim), &problem.Space{Dim: dim}}, nil
}

// Problem returns a new workspace.
func (p *Potential) Problem() problem.Problem { return p.newWorkspace() }

// Check returns an error if a point has the wrong length, or it, the potential or the gradient is not finite.
// The error names the operation that leaves its domain.
func (p *Potential) Check(x []float64) error {
	if len(x) != p.space.Dim {
		return fmt.Errorf("the potential has dim = %d, but the point has %d coordinates", p.space.Dim, len(x))
	}
	if i := slices.IndexFunc(x, notFinite); i >= 0 {
		return fmt.Errorf("the point is not finite: coordinate %d is %v", i+1, x[i])
	}
	w, gradient := p.newWorkspace(), make([]float64, len(x))
	if notFinite(w.ValueGradient(gradient, x)) {
		_, cause := p.tape.graph.Blame(p.tape.root, w.values)
		return fmt.Errorf("the point is outside the potential's domain: its value is not finite, because %s", cause)
	}
	i := slices.IndexFunc(gradient, notFinite)
	if i < 0 {
		return nil
	}
	cause := "it overflows"
	for _, l := range p.tape.links[:p.tape.valueLinks] {
		if w.adjoints[l.node] != 0 && notFinite(graph.Value(l.slope, w.values)) {
			_, cause = p.tape.graph.Blame(l.slope, w.values)
		}
	}
	return fmt.Errorf("the potential has no finite derivative with respect to coordinate %d at this point, because %s", i+1, cause)
}

func notFinite(x float64) bool { return !float.Finite(x) }
