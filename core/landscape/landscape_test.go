package landscape

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"saddlelab/core/energy"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestMain(m *testing.M) { et.Main(m, 15) }

func explore(e *energy.Energy, mean float64, monitor problem.Monitor) (*Landscape, error) {
	x := et.Must(e.Encode([]*grid.Field{e.Grid().Constant(mean)}))
	return Explore(e.Problem(), x, Options{Options: search.Options{Monitor: monitor}, HighestIndex: -1, Grid: e.Grid()})
}

func TestExploreRepeats(t *testing.T) {
	e := et.Energy(et.Box(grid.Periodic, grid.Spectral, 48), et.GinzburgLandau(0.07))
	et.CheckRepeatable(t, func(monitor problem.Monitor) (*Landscape, error) { return explore(e, 0, monitor) })
}

// dense returns the Hessian at x, with a 1 on the diagonal for each frozen coordinate.
func dense(p problem.Problem, x []float64) *mat.SymDense {
	p.Linearize(x)
	hessian := mat.NewSymDense(len(x), nil)
	for i := range x {
		unit := make([]float64, len(x))
		unit[i] = 1
		p.Space().Project(unit)
		column := et.Hessian(p, unit)
		if p.Space().Project(column); slices.Contains(p.Space().Frozen, i) {
			column[i] = 1
		}
		for j, entry := range column {
			hessian.SetSym(i, j, entry)
		}
	}
	return hessian
}

// Newton's method with a dense Hessian, from many random starts, must find no state that the
// landscape lacks. And by Morse theory the signs (-1)^index add up to 1.
func TestNoStateIsMissed(t *testing.T) {
	for metric, mean := range map[energy.Metric]float64{energy.L2: 0, energy.HMinus1: 0.2} {
		e := et.Energy(et.Box(grid.Neumann, grid.FD2, 8, 8), et.GinzburgLandau(0.15), metric)
		l, p, euler := et.Must(explore(e, mean, problem.Monitor{})), e.Problem(), 0
		for _, state := range l.States {
			euler += 1 - 2*(state.Index%2)
		}
		if l.Status != search.Converged || euler != 1 {
			t.Errorf("%s: %s with %d states, whose signs add up to %d", metric, l.Status, len(l.States), euler)
		}
		found := map[int]bool{}
		for seed := range uint64(60) {
			x := make([]float64, 64)
			for i, slot := range []int{0, 1, 2, 8, 9, 16} {
				x[slot] = 0.6 * et.Direction(6, seed)[i]
			}
			if metric != energy.L2 {
				x[0] = mean
			}
			for range 25 {
				force := et.Gradient(p, x)
				p.Space().Project(force)
				var step mat.VecDense
				if step.SolveVec(dense(p, x), mat.NewVecDense(64, force)) != nil {
					break
				}
				if x = et.Moved(x, -min(1, 0.2/step.Norm(2)), step.RawVector().Data); step.Norm(2) < 1e-10 {
					found[slices.IndexFunc(l.States, func(s *search.Result) bool { return et.Distance(s.X, x) < 1e-7 })] = true
					break
				}
			}
		}
		if found[-1] || len(found) < len(l.States)/2 {
			t.Errorf("%s: Newton's method found the states %v of %d", metric, found, len(l.States))
		}
	}
}

func TestRandomEnergiesGiveSoundGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := et.Cases(12).Draw(t, "case")
		p := c.Energy.Problem()
		options := Options{Options: search.Options{MaxIterations: 12}, HighestIndex: -1, MaxStates: 8, Grid: c.Energy.Grid()}
		l, err := Explore(p, et.Must(c.Energy.Encode(c.State)), options)
		if err != nil {
			if !strings.Contains(err.Error(), "no stationary state") {
				t.Fatal(err)
			}
			return // A random energy need not have a lower bound.
		}
		for i, state := range l.States {
			force := et.Gradient(p, state.X)
			p.Space().Project(force)
			et.Near(t, "a residual", et.Distance(force, make([]float64, len(force))), 0, 4*state.Tol+1e-14)
			et.Near(t, "an energy", p.Value(state.X), state.Energy, 1e-9*(1+math.Abs(state.Energy)))
			if !state.Converged() || i > 0 && state.Energy < l.States[i-1].Energy {
				t.Errorf("state %d is %s, or out of order", i, state.Status)
			}
		}
		for _, edge := range l.Edges {
			if l.States[edge.From].Energy <= l.States[edge.To].Energy {
				t.Errorf("the edge %v does not go down", edge)
			}
		}
	})
}
