package potential

import (
	"math"
	"math/rand/v2"

	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/pointwise"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// probes is the number of Hessian products that estimate its size. Up to this dimension they are exact.
const probes = 4

// workspace is a potential as a problem.Problem.
type workspace struct {
	potential *Potential
	// values and adjoints are scratch, with an entry for each node.
	values, adjoints []float64
	// slopes and weights hold each link's slope and its node's adjoint at the linearized state.
	slopes, weights          []float64
	diagonal, probe, product []float64
	work                     problem.Work
}

func (p *Potential) newWorkspace() *workspace {
	nodes := p.tape.graph.Len()
	return &workspace{potential: p, values: make([]float64, nodes), adjoints: make([]float64, nodes)}
}

func (w *workspace) Space() *problem.Space  { return w.potential.space }
func (w *workspace) Clone() problem.Problem { return w.potential.newWorkspace() }
func (w *workspace) Work() problem.Work     { return w.work }

func (w *workspace) Value(x []float64) float64 {
	t := w.potential.tape
	t.evaluate(w.values, x, 0)
	return graph.Value(t.root, w.values)
}

func (w *workspace) Gradient(dst, x []float64) { w.ValueGradient(dst, x) }

func (w *workspace) ValueGradient(dst, x []float64) float64 {
	t := w.potential.tape
	w.work.Gradients++
	t.evaluate(w.values, x, 1)
	t.reverse(w.adjoints, w.values)
	copy(dst, w.adjoints[1:1+t.dim])
	return graph.Value(t.root, w.values)
}

func (w *workspace) Linearize(x []float64) problem.Curvature {
	t := w.potential.tape
	if w.diagonal == nil {
		w.slopes, w.weights = make([]float64, len(t.links)), make([]float64, t.valueLinks)
		w.diagonal, w.probe, w.product = make([]float64, t.dim), make([]float64, t.dim), make([]float64, t.dim)
	}
	t.evaluate(w.values, x, 2)
	t.reverse(w.adjoints, w.values)
	for i, l := range t.links {
		w.slopes[i] = graph.Value(l.slope, w.values)
	}
	for i, l := range t.links[:t.valueLinks] {
		w.weights[i] = w.adjoints[l.node] * l.slope.Scale
	}
	mean, meanSquare, softest := w.measure()
	pointwise.Fill(w.diagonal, mean)
	return problem.Curvature{
		Diagonal: w.diagonal, Lowest: mean, Least: -math.Sqrt(meanSquare),
		// A row may vanish at a zero mode, whose eigenvalue is still only known to round-off of the others.
		Softest: max(softest, 1e-6*math.Sqrt(meanSquare)),
		Spread:  math.Sqrt(max(0, meanSquare-mean*mean)), Stiffness: math.Sqrt(meanSquare),
	}
}

// measure returns the mean and the mean square of the Hessian's eigenvalues, from the axes of a
// small space or else from fixed vectors of random signs, and the least gain among those probes.
func (w *workspace) measure() (mean, meanSquare, softest float64) {
	softest = math.Inf(1)
	var signs rand.PCG
	weight := 0.0
	for k := range min(probes, len(w.probe)) {
		clear(w.probe)
		w.probe[k] = 1
		if len(w.probe) > probes {
			for i := range w.probe {
				w.probe[i] = float64(signs.Uint64()>>63)*2 - 1
			}
		}
		w.multiply(w.product, w.probe)
		mean += vec.Dot(w.probe, w.product)
		meanSquare += vec.Dot(w.product, w.product)
		weight += vec.Dot(w.probe, w.probe)
		softest = min(softest, vec.Norm(w.product)/vec.Norm(w.probe))
	}
	return mean / weight, meanSquare / weight, softest
}

func (w *workspace) Hessian(dst, v []float64) {
	w.work.Hessians++
	w.multiply(dst, v)
}

// multiply is forward over reverse: a sweep for the change of every value and slope along v,
// then the change of the reverse sweep. What does not change contributes nothing, even at an infinite slope.
func (w *workspace) multiply(dst, v []float64) {
	t, changes, adjoints := w.potential.tape, w.values, w.adjoints
	clear(changes)
	clear(adjoints)
	copy(changes[1:], v[:t.dim])
	for i := range t.links {
		l := &t.links[i]
		changes[l.node] += pointwise.Gated(w.slopes[i], changes[l.arg])
	}
	for i := t.valueLinks - 1; i >= 0; i-- {
		l := &t.links[i]
		adjoints[l.arg] += pointwise.Gated(adjoints[l.node], w.slopes[i]) + pointwise.Gated(w.weights[i], changes[l.slope.Node])
	}
	copy(dst, adjoints[1:1+t.dim])
}

func (w *workspace) Precondition(dst, r []float64, shift float64) {
	vec.DivShift(dst, r, w.diagonal, shift)
}

// Translation is never called: a potential has no axes.
func (w *workspace) Translation(dst, _ []float64, _ int) { clear(dst) }

func (w *workspace) Rounded(dst, x []float64) { copy(dst, x) }
