package curvature

import (
	"math"

	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// State is the curvature at one state. It belongs to a workspace.
type State struct {
	*Summary
	machine   *machine.Machine
	watched   []machine.Statistics
	diagonal  []float64
	rows      []row
	lowest    float64
	penalties []penalty
}

// row is one field's part of the curvature.
type row struct {
	local   machine.Statistics
	floor   floor
	balance balance
	// spread2 and stiffness2 are the field's mean squares behind Spread and Stiffness.
	spread2, stiffness2 float64
}

// scale is the typical curvature of the field's soft modes, couplings aside.
func (r *row) scale() float64 {
	if math.IsInf(r.floor[0].value, 1) {
		return 0
	}
	scale := max(math.Abs(r.floor[0].value), math.Sqrt(r.local.Variance), r.floor.gap())
	if !(level{value: scale, magnitude: r.floor[0].magnitude}).exceeds(level{}) {
		return 0
	}
	return scale
}

// NewState returns the state for a workspace's machine.
func (s *Summary) NewState(m *machine.Machine) *State {
	return &State{
		Summary: s, machine: m, watched: make([]machine.Statistics, s.model.Watched),
		diagonal: vec.New(s.model.Fields * s.model.Lattice.Size), rows: make([]row, s.model.Fields),
		penalties: make([]penalty, len(s.model.Penalties)),
	}
}

// Update returns the curvature, right after the machine has run the model's Linearize.
func (s *State) Update() problem.Curvature {
	for i := range s.watched {
		s.watched[i] = s.machine.Watched(i)
	}
	all, least, spread2, stiffness2 := emptyFloor(), math.Inf(1), 0.0, s.crossSquare
	for field := range s.rows {
		r := s.updateRow(field)
		all.include(r.floor[0])
		all.include(r.floor[1])
		least = min(least, r.floor[0].value+r.local.Min-r.local.Mean)
		spread2 += r.spread2
		stiffness2 += r.stiffness2
	}
	for i, p := range s.model.Penalties {
		s.penalties[i].reset(p.Stiffness.Statistics(s.watched).Mean)
		stiffness2 += square(s.penalties[i].stiffness)
	}
	c := problem.Curvature{
		Diagonal: s.diagonal, Lowest: all[0].value, Least: least, Gap: all.gap(),
		Spread:    math.Sqrt(spread2 / float64(len(s.rows))),
		Stiffness: math.Sqrt(stiffness2 / float64(len(s.rows))),
	}
	if math.IsInf(c.Lowest, 1) {
		c.Lowest, c.Least = s.diagonal[0], s.diagonal[0]
	}
	if c.Gap == 0 {
		// Without derivatives nothing keeps the least local term from zero.
		c.Least = min(c.Least, c.Lowest-c.Spread, -c.Spread)
	}
	for i := range s.rows {
		if own := s.rows[i].scale(); len(s.rows) > 1 && own > 0 && (c.Softest == 0 || own < c.Softest) {
			c.Softest = own
		}
	}
	s.lowest = c.Lowest
	return c
}

func (s *State) part(x []float64, field int) []float64 {
	n := s.model.Lattice.Size
	return x[field*n:][:n]
}

func (s *State) updateRow(field int) *row {
	r, f, outline := &s.rows[field], &s.fields[field], &s.model.Outline[field]
	diagonal := s.part(s.diagonal, field)
	r.balance.surveyed, r.balance.built, r.balance.tuned = false, false, false
	r.local = outline.Local.Statistics(s.watched)
	vec.Shift(diagonal, s.model.Quadratic.Blocks[field].Symbol, r.local.Mean)

	if len(outline.Terms) == 0 {
		r.floor = f.floor
		for i := range r.floor {
			r.floor[i].value += r.local.Mean
			r.floor[i].magnitude += math.Abs(r.local.Mean)
		}
		r.stiffness2 = f.variance + square(f.mean+r.local.Mean)
	} else {
		deviation := 0.0
		for i, t := range outline.Terms {
			stats := t.Statistics(s.watched)
			s.machine.AddSymbol(diagonal, stats.Mean, t.Operator)
			deviation += math.Sqrt(stats.Variance) * f.sizes[i]
		}
		r.floor = s.scan(diagonal, func(slot int) float64 { return s.magnitudeAt(field, slot) })
		r.stiffness2 = meanSquare(diagonal) + square(deviation)
	}
	if s.hasMeanSlot() {
		penalty := outline.OnMean.Statistics(s.watched).Mean
		diagonal[0] += penalty
		if !f.conserved {
			r.floor.include(level{diagonal[0], s.magnitudeAt(field, 0) + math.Abs(penalty), 0})
			// The round-off of a state lies largely in its mean, so a penalty counts in full.
			r.stiffness2 += square(penalty)
		}
	}

	r.spread2 = r.local.Variance
	for _, c := range outline.Couplings {
		stats := c.Statistics(s.watched)
		r.spread2 += stats.Variance + square(stats.Mean)
	}
	r.stiffness2 += r.spread2
	return r
}

// magnitudeAt returns the sum of the sizes of the terms behind an entry of the diagonal.
func (s *State) magnitudeAt(field, slot int) float64 {
	l := s.model.Lattice
	sum := s.magnitude(field, slot) + math.Abs(s.rows[field].local.Mean)
	for _, t := range s.model.Outline[field].Terms {
		sum += math.Abs(t.Statistics(s.watched).Mean * l.Entry(t.Monomial, l.Native(), slot))
	}
	return sum
}

func square(x float64) float64 { return x * x }
