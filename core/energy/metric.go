package energy

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/grid"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/phrase"
)

// Metric names the gradient flow that belongs to a field.
type Metric string

// The metrics of Allen-Cahn, projected Allen-Cahn and Cahn-Hilliard dynamics.
const (
	L2        Metric = "L2"
	Projected Metric = "projected"
	HMinus1   Metric = "H-1"
)

// Conserves reports whether the metric keeps a field's mean.
func (m Metric) Conserves() bool { return m == Projected || m == HMinus1 }

// metricsFor returns the checked metric of each field.
func metricsFor(g *grid.Grid, fields int, given []Metric) ([]Metric, error) {
	metrics := slices.Clone(given)
	switch len(given) {
	case 0:
		metrics = slices.Repeat([]Metric{L2}, fields)
	case 1:
		metrics = slices.Repeat(given, fields)
	case fields:
	default:
		return nil, fmt.Errorf("%d metrics were given for %s: give one for all, or one for each", len(given), phrase.Counted(fields, "field"))
	}
	for _, m := range metrics {
		if m != L2 && !m.Conserves() {
			return nil, fmt.Errorf("unknown metric %q: use %q, %q or %q", m, L2, Projected, HMinus1)
		}
	}
	for a := range g.Dim() {
		if g.Axis(a).Boundary == grid.Dirichlet && slices.Contains(metrics, HMinus1) {
			return nil, fmt.Errorf("the metric %q needs periodic or neumann axes, but %s is dirichlet: "+
				"mass would flow through a Dirichlet wall, so Cahn-Hilliard dynamics could not conserve it; "+
				"use the metric %q, which has the same saddles", HMinus1, grid.AxisName(a), Projected)
		}
	}
	return metrics, nil
}

func (e *Energy) newSpace() *problem.Space {
	l := e.model.Lattice
	s := &problem.Space{Dim: e.Fields() * l.Size}
	for field, m := range e.metrics {
		switch {
		case !m.Conserves():
		case l.Native() == 0:
			s.Frozen = append(s.Frozen, field*l.Size)
		default:
			direction := e.MeanDirection(field)
			vec.Scale(direction, 1/math.Sqrt(l.Volume), direction)
			s.Conserved = append(s.Conserved, direction)
		}
	}
	if slices.Contains(e.metrics, HMinus1) {
		s.Mobility = e.mobility()
	}
	for a, axis := range l.Axes {
		if axis.Periodic() && axis.N > 1 && e.model.Pins>>a&1 == 0 {
			s.Axes = append(s.Axes, problem.Axis{Index: a, Period: axis.Length, Cell: axis.Spacing()})
		}
	}
	if e.lift != nil {
		s.Origin = vec.Norm(e.lift) * math.Sqrt(l.Cell*float64(e.Fields()))
	}
	return s
}

// mobility returns k² for the fields in H⁻¹ and 1 for the others.
func (e *Energy) mobility() []float64 {
	l := e.model.Lattice
	k2 := l.Symbol(lattice.MinusLaplacian(), 0)
	// The mean is frozen, so any positive value serves; one in range keeps ratios meaningful.
	k2[0] = 1
	if l.Size > 1 {
		k2[0] = slices.Min(k2[1:])
	}
	if e.Fields() == 1 {
		return k2
	}
	mobility := vec.New(e.Fields() * l.Size)
	for field, m := range e.metrics {
		if m == HMinus1 {
			copy(e.part(mobility, field), k2)
		} else {
			pointwise.Fill(e.part(mobility, field), 1)
		}
	}
	return mobility
}
