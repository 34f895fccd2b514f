package symmetry

import (
	"math"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// probe is a state without symmetry, its force, and the error that round-off may put in that.
type probe struct {
	x, force []float64
	slack    float64
}

// newProbes returns states near x and far from it, so that they meet every piece of a density.
func newProbes(p problem.Problem, x []float64) []probe {
	var probes []probe
	for draw, factor := range []float64{1e-3, 0.1, 1, 4} {
		noise := steady.Noise(p, x, uint64(draw), 1)
		length := factor * max(steady.Size(p.Space(), x), steady.Reach(p, x, noise))
		state, force := steady.Sum(1, x, length, noise), vec.New(len(x))
		if _, residual := steady.Force(p, force, state); float.Finite(residual) {
			probes = append(probes, probe{state, force, 1e-11*residual + steady.Tolerance(p, state, 0)})
		}
	}
	return probes
}

// preserves reports whether the force at each probe's image is the image of its force.
func (t *Translations) preserves(p problem.Problem, e element, probes []probe) bool {
	force := vec.New(t.space.Dim)
	for _, probe := range probes {
		_, residual := steady.Force(p, force, t.transform(e, probe.x))
		if math.IsInf(residual, 0) || steady.Distance(force, t.transform(e, probe.force)) > probe.slack {
			return false
		}
	}
	return len(probes) > 0
}
