package trace

import (
	"fmt"

	"saddlelab/core/grid"
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
)

// operand checks that an operator can be applied to a symbol.
func (t *Trace) operand(operator string, s *Symbol) error {
	if _, err := t.symbol(s); err != nil {
		return err
	}
	if t.grid == nil {
		return fmt.Errorf("%s needs a grid, and a potential has none: use an energy with a density", operator)
	}
	return nil
}

// Derivative returns the first derivative of s along axis 0, 1 or 2.
func (t *Trace) Derivative(s *Symbol, axis int) (*Symbol, error) {
	name := "d" + grid.AxisName(axis)
	if err := t.operand(name, s); err != nil {
		return nil, err
	}
	if err := t.grid.CheckAxis(name, axis); err != nil {
		return nil, err
	}
	d := lattice.Derivative(axis)
	return t.series(t.along(s, axis, d), t.Graph.Lattice.Image(d, t.basis(s.edges))), nil
}

// along applies the derivative or the remainder of one axis, with the ramp between its walls set aside.
func (t *Trace) along(s *Symbol, axis int, m lattice.Monomial) graph.Term {
	g, basis := t.Graph, t.basis(s.edges)
	result := g.Apply(graph.Operator{Monomial: m, From: basis}, g.Sub(s.term, t.ramp(s.edges, axis)))
	if m.D[axis] > 0 && basis.Sine(axis) {
		walls := s.edges.walls[axis]
		result = g.Add(result, g.Sub(walls[1], walls[0]).Times(1/g.Lattice.Axes[axis].Length))
	}
	return result
}

// Grad2 returns |∇s|².
func (t *Trace) Grad2(s *Symbol) (*Symbol, error) {
	if err := t.operand("grad2", s); err != nil {
		return nil, err
	}
	var sum graph.Term
	for a := range t.Graph.Lattice.Axes {
		for _, m := range [...]lattice.Monomial{lattice.Derivative(a), lattice.Remainder(a)} {
			part := t.along(s, a, m)
			sum = t.Graph.Add(sum, t.Graph.Mul(part, part))
		}
	}
	return t.series(sum, 0), nil
}

// Lap returns the Laplacian of s.
func (t *Trace) Lap(s *Symbol) (*Symbol, error) {
	if err := t.operand("lap", s); err != nil {
		return nil, err
	}
	return t.series(t.radial(s, lattice.MinusLaplacian()).Times(-1), t.basis(s.edges)), nil
}

// radial applies a function of -Δ to s without its harmonic part.
func (t *Trace) radial(s *Symbol, m lattice.Monomial) graph.Term {
	return t.Graph.Apply(graph.Operator{Monomial: m, From: t.basis(s.edges)}, t.Graph.Sub(s.term, t.harmonic(s.edges)))
}

// Poisson returns the w of zero mean with -Δw = s - mean s and no flux through any wall.
func (t *Trace) Poisson(s *Symbol) (*Symbol, error) {
	if err := t.operand("poisson", s); err != nil {
		return nil, err
	}
	if t.poisson == nil {
		t.poisson = t.share(t.Graph.Lattice.InverseLaplacian())
	}
	return t.series(t.Graph.Apply(graph.Operator{Monomial: t.poisson.Monomial()}, s.term), 0), nil
}

// Multiplier returns symbol(-Δ) applied to s.
func (t *Trace) Multiplier(s *Symbol, symbol func(k2 float64) (float64, error)) (*Symbol, error) {
	if err := t.operand("multiplier", s); err != nil {
		return nil, err
	}
	basis := t.basis(s.edges)
	multiplier, err := t.Graph.Lattice.NewMultiplier(basis, symbol)
	if err != nil {
		return nil, err
	}
	result := t.series(t.radial(s, t.share(multiplier).Monomial()), basis)
	if lift := t.harmonic(s.edges); !lift.IsZero() {
		gain, err := lattice.MultiplierAt(symbol, 0)
		if err != nil {
			return nil, err
		}
		result.term = t.Graph.Add(result.term, lift.Times(gain))
		for a, pair := range s.edges.walls {
			if basis.Sine(a) {
				result.edges.walls[a] = [2]graph.Term{pair[0].Times(gain), pair[1].Times(gain)}
			}
		}
	}
	return result, nil
}

// share returns an earlier multiplier with the same values, or else ranks the new one.
func (t *Trace) share(m *lattice.Multiplier) *lattice.Multiplier {
	for _, earlier := range t.multipliers {
		if earlier.Equal(m) {
			return earlier
		}
	}
	m.Rank = len(t.multipliers)
	t.multipliers = append(t.multipliers, m)
	return m
}

// Integral returns the integral of s over the box.
func (t *Trace) Integral(s *Symbol) (*Symbol, error) {
	if err := t.operand("integral", s); err != nil {
		return nil, err
	}
	return t.uniform(t.Graph.Mean(s.term).Times(t.Graph.Lattice.Volume)), nil
}

// Mean returns the average of s over the box.
func (t *Trace) Mean(s *Symbol) (*Symbol, error) {
	if err := t.operand("the mean", s); err != nil {
		return nil, err
	}
	return t.uniform(t.Graph.Mean(s.term)), nil
}
