package energy

import (
	"errors"
	"fmt"
	"slices"

	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// Check returns an error if the energy or its gradient is not finite at the state x.
// The error names the grid point and the operation that leaves its domain there.
func (e *Energy) Check(x []float64) error {
	w, gradient := e.borrow(), vec.New(len(x))
	defer e.spare.Put(w)
	if value := w.ValueGradient(gradient, x); float.Finite(value) && float.Finite(vec.MaxAbs(gradient)) {
		return nil
	}
	fault, found := e.model.Diagnose(x)
	switch {
	case !found:
		return errors.New("the energy is not finite at this state, because it overflows: check the size of the state and of the parameters")
	case fault.Derivative:
		return fmt.Errorf("the density has no finite derivative at %s, where %s: "+
			"start inside its domain, or smooth it, as in sqrt(e + 1e-12)", e.grid.Locate(fault.Point), fault.Cause)
	}
	return fmt.Errorf("the state is outside the density's domain: the density is not finite at %s, where %s",
		e.grid.Locate(fault.Point), fault.Cause)
}

// checkConstants refuses a density whose quadratic part is not finite at any state.
func (e *Energy) checkConstants(g *graph.Graph, density graph.Term) error {
	q := e.model.Quadratic
	size := q.Constant
	for _, b := range q.Blocks {
		size += vec.MaxAbs(b.Symbol)
	}
	for _, m := range q.Mixing {
		size += m.Weight
	}
	for _, b := range q.Linear {
		if b != nil {
			size += vec.MaxAbs(b)
		}
	}
	if float.Finite(size) {
		return nil
	}
	for id, live := range g.Reachable(density) {
		if !live || g.Node(int32(id)).Kind != graph.Fixed {
			continue
		}
		if point := slices.IndexFunc(g.Array(int32(id)), func(v float64) bool { return !float.Finite(v) }); point >= 0 {
			return fmt.Errorf("a fixed field in the density is not finite at %s", e.grid.Locate(point))
		}
	}
	return errors.New("a coefficient of the density is not finite: check the parameters")
}
