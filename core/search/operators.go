package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// leastShift keeps a preconditioner definite when the eigenvalue sought lies among the
// diagonal's own entries: the diagonal is only right to within the spread.
func (r *run) leastShift() float64 {
	c := r.curvature
	return max(min(0.5*c.Spread, r.scale), 0.5*min(c.Gap, r.scale), 1e-3*r.scale, -1e-3*c.Lowest)
}

// plainHessian is P H P, whose eigenvalues give the index in every metric.
type plainHessian struct{ *run }

func (h plainHessian) Free() int              { return h.space.Free() }
func (h plainHessian) Project(v []float64)    { h.space.Project(v) }
func (h plainHessian) Apply(dst, v []float64) { h.hessian(dst, v) }
func (h plainHessian) Random() []float64      { return h.random() }

func (h plainHessian) Precondition(dst, r, _ []float64, value float64) float64 {
	h.p.Precondition(dst, r, max(-value, h.leastShift()-h.curvature.Lowest))
	return h.scale
}

// metricHessian is √M H √M. It has the eigenvalues of M H, whose modes are √M times its own.
type metricHessian struct {
	plainHessian
	root, work []float64
}

// metric finds the modes of the metric. With the identity for a mobility it is the plain solver.
type metric struct {
	*eigen.Solver
	// root is √M, or nil for the identity.
	root []float64
}

func (r *run) newMetric() metric {
	if r.space.Mobility == nil {
		return metric{Solver: r.plain}
	}
	root := r.pool.Get()
	for i, mobility := range r.space.Mobility {
		root[i] = math.Sqrt(mobility)
	}
	return metric{eigen.NewSolver(metricHessian{plainHessian{r}, root, r.pool.Get()}, r.pool, r.Monitor.Err), root}
}

// enter turns directions into the solver's coordinates, in which the metric's product is the plain one.
func (m metric) enter(vectors ...[]float64) {
	if m.root != nil {
		for _, v := range vectors {
			vec.DivShift(v, v, m.root, 0)
		}
	}
}

// leave undoes enter.
func (m metric) leave(vectors ...[]float64) {
	if m.root != nil {
		for _, v := range vectors {
			vec.Mul(v, v, m.root)
		}
	}
}

// enterBasis turns independent directions into an orthonormal basis in the solver's coordinates.
func (m metric) enterBasis(vectors [][]float64) {
	if m.root != nil {
		m.enter(vectors...)
		for i, v := range vectors {
			eigen.Orthonormalize(v, vectors[:i])
		}
	}
}

func (h metricHessian) Apply(dst, v []float64) {
	vec.Mul(h.work, h.root, v)
	h.hessian(dst, h.work)
	vec.Mul(dst, dst, h.root)
}

func (h metricHessian) Random() []float64 {
	v := h.random()
	vec.DivShift(v, v, h.root, 0)
	return v
}

// Precondition inverts √M (D - value / M) √M, lifted where that is not definite.
func (h metricHessian) Precondition(dst, r, x []float64, value float64) float64 {
	mobility := h.space.Mobility
	vec.DivShift(h.work, r, h.root, 0)
	typical := vec.Dot3(x, mobility, x)
	if h.curvature.Spread > h.scale {
		// No diagonal stands for coefficients of such contrast.
		h.plainHessian.Precondition(dst, h.work, nil, value/typical)
		vec.DivShift(dst, dst, h.root, 0)
		return h.scale * typical
	}
	shifted := h.pool.Get()
	defer h.pool.Put(shifted)
	for i, d := range h.curvature.Diagonal {
		shifted[i] = d - value/mobility[i]
	}
	for _, i := range h.space.Frozen {
		shifted[i] = math.Inf(1)
	}
	h.space.Solve(dst, h.work, shifted, max(0, h.leastShift()-least(shifted)))
	vec.DivShift(dst, dst, h.root, 0)
	return h.scale * typical
}
