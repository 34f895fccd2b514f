package path

import (
	"math"
	"slices"
	"testing"

	"saddlelab/core/energy"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// interfaces returns a rod and its two states with one interface, which are each other's mirror image.
func interfaces(metric energy.Metric) (e *energy.Energy, a, b End) {
	g := et.Box(grid.Neumann, grid.Spectral, 48)
	e = et.Energy(g, et.GinzburgLandau(0.08), metric)
	end := func(sign float64) End {
		u := et.Must(g.Sample(func(x []float64) (float64, error) { return 0.2 + sign*math.Cos(math.Pi*x[0]), nil }))
		return End{State{X: et.Must(e.Encode([]*grid.Field{u}))}, true}
	}
	return e, end(1), end(-1)
}

// misalignment returns the median angle between a path and the flow of a metric.
func misalignment(p problem.Problem, path *Path) float64 {
	var angles []float64
	for i := 1; i+1 < len(path.Images); i++ {
		flow, tangent := vec.New(p.Space().Dim), steady.Sum(1, path.Images[i+1], -1, path.Images[i-1])
		if steady.Force(p, flow, path.Images[i]); p.Space().Mobility != nil {
			vec.Mul(flow, flow, p.Space().Mobility)
		}
		angles = append(angles, math.Acos(min(math.Abs(vec.Dot(flow, tangent))/vec.Norm(flow)/vec.Norm(tangent), 1)))
	}
	slices.Sort(angles)
	return angles[len(angles)/2]
}

func TestPathIsALineOfItsOwnMetricsFlow(t *testing.T) {
	metrics := []energy.Metric{energy.Projected, energy.HMinus1}
	for i, metric := range metrics {
		e, a, b := interfaces(metric)
		path := et.Must(Find(e.Problem(), a, b, Options{Images: 301, Grid: e.Grid()}))
		other, _, _ := interfaces(metrics[1-i])
		own, foreign := misalignment(e.Problem(), path), misalignment(other.Problem(), path)
		if path.Status != search.Converged || len(path.Images) != 301 || own > 0.005 || foreign < 0.02 {
			t.Errorf("%s: %s, with angles %.2g to its flow and %.2g to the other", metric, path.Status, own, foreign)
		}
		for j := range 300 {
			spacing := (path.Arclength[j+1] - path.Arclength[j]) / path.Arclength[300] * 300
			et.Near(t, "a spacing", spacing, 1, 0.2)
			et.Near(t, "a mean", e.Mean(path.Images[j], 0), 0.2, 1e-14)
		}
	}
}

func TestFindAndDescendRepeat(t *testing.T) {
	e, a, b := interfaces(energy.HMinus1)
	find := func(monitor problem.Monitor) (*Path, error) {
		return Find(e.Problem(), a, b, Options{Options: search.Options{Monitor: monitor}, Grid: e.Grid()})
	}
	et.CheckRepeatable(t, find)
	saddle := et.Must(find(problem.Monitor{})).Saddles[0]
	et.CheckRepeatable(t, func(monitor problem.Monitor) ([2]*search.Result, error) {
		return Descend(e.Problem(), State{X: saddle.X}, search.Options{Monitor: monitor})
	})
}

func TestRouteTakesTheLowestPass(t *testing.T) {
	over := func(height float64, from, to int) link {
		return link{Saddle: &search.Result{Energy: height}, Ends: [2]int{from, to}}
	}
	n := progress{Minima: make([]*search.Result, 4), Links: []link{over(9, 0, 1), over(2, 2, 0), over(1, 2, 2), over(3, 2, 3), over(5, 1, 3)}}
	var heights []float64
	for _, c := range n.route() {
		heights = append(heights, c.Saddle.Energy)
	}
	if !slices.Equal(heights, []float64{2, 3, 5}) {
		t.Errorf("the route passes %v", heights)
	}
}
