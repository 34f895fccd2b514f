package energytest

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
)

// Case is a random energy with a state. Grid spacings, values and coefficients are of order 1.
type Case struct {
	Energy  *energy.Energy
	Density Density
	State   []*grid.Field
	// Plain reports that the density gives the same values on plain fields: no operator acts on
	// an expression whose wall values differ from the grid's.
	Plain bool
	text  string
}

func (c Case) String() string { return c.text }

// GoString is what rapid prints for a failing case.
func (c Case) GoString() string { return c.text }

// Grids generates grids of every dimension, boundary and scheme, with at most so many points.
func Grids(maxPoints int) *rapid.Generator[*grid.Grid] {
	return rapid.Custom(func(t *rapid.T) *grid.Grid {
		spec := grid.Spec{Scheme: pick(t, grid.Spectral, grid.FD2)}
		room := maxPoints
		for range pick(t, 1, 2, 3) {
			n := min(room, pick(t, 4, 5, 6, 7, 8, 3, 2, 1, 9, 12, 13))
			axis := grid.Axis{
				N: n, Length: float64(n) * pick(t, 1.5, 2.0, 2.6), Origin: pick(t, 0, -1.5),
				Boundary: pick(t, grid.Periodic, grid.Neumann, grid.Dirichlet),
			}
			if axis.Boundary == grid.Dirichlet && pick(t, false, true) {
				axis.Low, axis.High = pick(t, 0.5, 0, -0.75), pick(t, 0.5, 0.25)
			}
			spec.Axes, room = append(spec.Axes, axis), room/n
		}
		return Must(grid.New(spec))
	})
}

// Cases generates energies of one to three fields, in any metric and with every operator,
// on grids of at most so many points. Cases(n).Example(seed) serves outside rapid.Check.
func Cases(maxPoints int) *rapid.Generator[Case] {
	return rapid.Custom(func(t *rapid.T) Case {
		g := Grids(maxPoints).Draw(t, "grid")
		b := &builder{t: t, grid: g, fields: pick(t, 1, 1, 2, 3), plain: true}
		axes := g.Spec().Axes
		b.dirichlet = slices.ContainsFunc(axes, func(a grid.Axis) bool { return a.Boundary == grid.Dirichlet })
		b.raised = slices.ContainsFunc(axes, func(a grid.Axis) bool { return a.Low != 0 || a.High != 0 })

		c, metrics := Case{}, make([]energy.Metric, b.fields)
		for i := range metrics {
			if metrics[i] = pick(t, energy.L2, energy.Projected, energy.HMinus1); b.dirichlet && metrics[i] == energy.HMinus1 {
				metrics[i] = energy.Projected
			}
			c.State = append(c.State, b.noise().WithMean(pick(t, 0.1, -0.3)))
		}
		terms := make([]tree, pick(t, 1, 2, 3))
		for i := range terms {
			terms[i] = b.term()
			c.text += fmt.Sprintf("%s + ", terms[i].text)
		}
		c.Density = func(u ...expr.Value) expr.Value {
			sum := Product(0.1, Power(u[0], 4.0))
			for _, term := range terms {
				sum = Sum(sum, term.on(u...))
			}
			return sum
		}
		c.text += fmt.Sprintf("0.1 u1^4 in %v on %v", metrics, g)
		c.Energy, c.Plain = Energy(g, c.Density, metrics...), b.plain && g.Size() > 1
		return c
	})
}

// Formula is a random pointwise expression.
type Formula struct {
	On   Density
	text string
}

// GoString is what rapid prints for a failing case.
func (f Formula) GoString() string { return f.text }

// Formulas generates potentials: functions of dim numbers.
func Formulas(dim int) *rapid.Generator[Formula] {
	return rapid.Custom(func(t *rapid.T) Formula {
		term := (&builder{t: t, fields: dim}).term()
		return Formula{term.on, term.text}
	})
}

func pick[T any](t *rapid.T, choices ...T) T {
	return choices[rapid.IntRange(0, len(choices)-1).Draw(t, "choice")]
}
