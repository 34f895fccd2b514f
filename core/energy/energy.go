// Package energy compiles a free-energy density on a grid into a problem for the methods.
//
// The density is called once, with symbols. The gradient and the Hessian product that come from
// its graph are exact for the discrete energy. A state's coordinates are the transform
// coefficients of its fields, one after another, less the harmonic extension of any wall values.
package energy

import (
	"errors"
	"fmt"
	"sync"

	"saddlelab/core/energy/internal/compile"
	"saddlelab/core/energy/internal/curvature"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
	"saddlelab/core/internal/memory"
	"saddlelab/core/internal/trace"
	"saddlelab/core/problem"
)

// Spec describes an energy.
type Spec struct {
	Grid *grid.Grid
	// Fields is the number of unknown fields. Zero means one.
	Fields int
	// Metrics holds one metric for all fields, or one for each. Empty means L2.
	Metrics []Metric
	// Density returns the expression to integrate. New passes its error on unchanged.
	Density func(unknowns []*expr.Node) (expr.Value, error)
}

const (
	maxFields = 100
	// methodArrays is about the number of states that a search holds at once.
	methodArrays = 24
)

// Energy is a compiled free energy with its metric. It is immutable and safe for concurrent use.
type Energy struct {
	grid    *grid.Grid
	metrics []Metric
	// lift carries the wall values of each field. It is nil if they are zero.
	lift    []float64
	model   *compile.Model
	space   *problem.Space
	summary *curvature.Summary
	// spare holds the workspaces of one-off evaluations.
	spare sync.Pool
}

// New traces and compiles an energy.
func New(spec Spec) (*Energy, error) {
	if spec.Grid == nil || spec.Density == nil {
		return nil, errors.New("an energy needs a grid and a density")
	}
	if spec.Fields < 0 || spec.Fields > maxFields {
		return nil, fmt.Errorf("an energy has 1 to %d fields, not %d", maxFields, spec.Fields)
	}
	fields := max(spec.Fields, 1)
	metrics, err := metricsFor(spec.Grid, fields, spec.Metrics)
	if err != nil {
		return nil, err
	}
	e := &Energy{grid: spec.Grid, metrics: metrics}
	if err := e.admit(0); err != nil {
		return nil, err
	}
	t := trace.OnGrid(spec.Grid, fields)
	density, err := t.Run("density", spec.Density)
	if err != nil {
		return nil, err
	}
	e.lift = t.Lift()
	if e.model, err = compile.New(t.Graph, density, fields, e.admit); err != nil {
		return nil, err
	}
	if err := e.checkConstants(t.Graph, density); err != nil {
		return nil, err
	}
	e.model.Freeze()
	e.applyMetrics()
	return e, nil
}

// WithMetrics returns the same compiled density with other metrics, given as in Spec.
func (e *Energy) WithMetrics(metrics []Metric) (*Energy, error) {
	metrics, err := metricsFor(e.grid, e.Fields(), metrics)
	if err != nil {
		return nil, err
	}
	variant := &Energy{grid: e.grid, metrics: metrics, lift: e.lift, model: e.model}
	variant.applyMetrics()
	return variant, nil
}

func (e *Energy) applyMetrics() {
	conserved := make([]bool, e.Fields())
	for i, m := range e.metrics {
		conserved[i] = m.Conserves()
	}
	e.space, e.summary = e.newSpace(), curvature.NewSummary(e.model, conserved)
}

// admit refuses an energy whose arrays and those of a search do not fit in memory.
func (e *Energy) admit(arrays int) error {
	if err := memory.Check(8 * float64(e.grid.Size()) * float64(arrays+methodArrays*e.Fields())); err != nil {
		return fmt.Errorf("working with this energy on %d points %w: use fewer points", e.grid.Size(), err)
	}
	return nil
}

// Grid returns the energy's grid.
func (e *Energy) Grid() *grid.Grid { return e.grid }

// Fields returns the number of unknown fields.
func (e *Energy) Fields() int { return len(e.metrics) }

// Metric returns the metric of a field, counted from 0.
func (e *Energy) Metric(field int) Metric { return e.metrics[field] }

// Space describes the coordinates and the metric. It is read-only.
func (e *Energy) Space() *problem.Space { return e.space }

// Problem returns a new workspace.
func (e *Energy) Problem() problem.Problem { return e.newWorkspace() }

// Value returns the energy of some fields. It is not finite outside the density's domain.
func (e *Energy) Value(fields []*grid.Field) (float64, error) {
	x, err := e.Encode(fields)
	if err != nil {
		return 0, err
	}
	w := e.borrow()
	defer e.spare.Put(w)
	return w.Value(x), nil
}

// Gradient returns the plain L² variation with respect to each field, in every metric.
func (e *Energy) Gradient(fields []*grid.Field) ([]*grid.Field, error) {
	x, err := e.Encode(fields)
	if err != nil {
		return nil, err
	}
	w, gradient := e.borrow(), make([]float64, len(x))
	defer e.spare.Put(w)
	w.Gradient(gradient, x)
	return e.DecodeDirection(gradient), nil
}

// Hessian returns the plain L² second variation at some fields, applied to a direction.
func (e *Energy) Hessian(fields, direction []*grid.Field) ([]*grid.Field, error) {
	x, err := e.Encode(fields)
	if err != nil {
		return nil, err
	}
	v, err := e.EncodeDirection(direction)
	if err != nil {
		return nil, err
	}
	w := e.borrow()
	defer e.spare.Put(w)
	w.Linearize(x)
	w.Hessian(x, v)
	return e.DecodeDirection(x), nil
}

func (e *Energy) borrow() *workspace {
	if w, ok := e.spare.Get().(*workspace); ok {
		return w
	}
	return e.newWorkspace()
}
