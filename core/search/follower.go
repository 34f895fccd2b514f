package search

import (
	"errors"
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

var errNoFreedom = errors.New("the metric allows no direction on this grid, so there is no saddle: use more points")

// followerState is the checkpoint of IMF and GAD.
type followerState struct {
	Progress progress
	// Mode is the direction to climb, in the coordinates of the metric's eigensolver.
	Mode []float64
	// Bound is GAD's limit on the length of a step, and Damping the factor on its implicit part.
	Bound, Damping float64
}

// newFollower begins a run of IMF or GAD, or resumes one.
func newFollower(p problem.Problem, x []float64, options Options) (r *run, state *followerState, resumed bool, err error) {
	if p.Space().Free() == 0 {
		return nil, nil, false, errNoFreedom
	}
	state = &followerState{}
	if resumed, err = options.Monitor.Restore(state); err == nil {
		r, err = newRun(p, x, options, &state.Progress)
	}
	return r, state, resumed, err
}

// lowestMode is the direction v that the paper's methods climb.
type lowestMode struct {
	*run
	metric metric
	// v has unit length in the metric, whose product with it is dual·: dual = v / M.
	v, dual []float64
	// value is the curvature vᵀ H v.
	value float64
}

func (r *run) newLowestMode() lowestMode {
	return lowestMode{run: r, metric: r.newMetric(), v: r.pool.Get(), dual: r.pool.Get()}
}

// heldOut returns the translations as an orthonormal basis in the metric solver's coordinates.
func (m *lowestMode) heldOut() [][]float64 {
	basis := m.translations().basis
	m.metric.enterBasis(basis)
	return basis
}

// rotate refines y, a mode in the metric solver's coordinates, until its residual is the given
// share of its eigenvalue, and adopts it. This is the paper's rotation step.
//
// Between walls the translations are not known, yet off the saddle they curve downwards too.
// They carry no force, so such a mode gives way to an unstable one above it that does.
func (m *lowestMode) rotate(y []float64, accuracy float64) error {
	held := m.heldOut()
	defer func() { m.pool.Put(held...) }()
	guess := m.pool.Copy(y)
	defer m.pool.Put(guess)
	value, err := m.refine(y, held, accuracy)
	if m.value = value; err != nil {
		return err
	}
	m.adopt(y)
	next := m.pool.Copy(y)
	for value < 0 && !m.forced(next) && len(held) < min(3, m.space.Free()-1) {
		held, next = append(held, next), m.pool.Copy(guess)
		if value, err = m.refine(next, held, accuracy); err != nil {
			return err
		}
		if value < 0 && m.forced(next) {
			vec.Copy(y, next)
			m.adopt(y)
			m.value = value
		}
	}
	m.pool.Put(next)
	return nil
}

// refine moves y to the lowest mode orthogonal to held, and returns its eigenvalue.
func (m *lowestMode) refine(y []float64, held [][]float64, accuracy float64) (float64, error) {
	block := &eigen.Block{X: [][]float64{y}}
	err := m.metric.Refine(block, held, eigen.Goal{Iterations: 100, Tolerance: func(value, scale float64) float64 {
		return accuracy * max(math.Abs(value), 0.01*scale)
	}})
	m.pool.Put(block.AX...)
	return block.Values[0], err
}

// forced reports whether the gradient has a part worth the name along a mode of the metric's solver.
func (m *lowestMode) forced(y []float64) bool {
	v := m.pool.Copy(y)
	defer m.pool.Put(v)
	m.metric.leave(v)
	vec.Normalize(v)
	return math.Abs(vec.Dot(v, m.here.g)) >= 0.003*m.scale*m.smoothNorm(m.here.g)
}

// adopt sets v and its dual from a unit vector in the metric solver's coordinates.
func (m *lowestMode) adopt(y []float64) {
	vec.Copy(m.v, y)
	vec.Copy(m.dual, y)
	m.metric.leave(m.v)
	m.metric.enter(m.dual)
}

// bound returns the multiple of v over which the energy is roughly quadratic.
func (m *lowestMode) bound() float64 {
	unit := m.pool.Copy(m.v)
	defer m.pool.Put(unit)
	norm := vec.Normalize(unit)
	return m.stepLength(unit) / norm
}

// modes offers v to the final count, once there is one.
func (m *lowestMode) modes() [][]float64 {
	if m.Iterations == 0 {
		return nil
	}
	return [][]float64{m.v}
}

// defaultStabilizer outweighs the curvature that a semi-implicit step treats explicitly.
func (r *run) defaultStabilizer() float64 {
	return max(math.Abs(r.curvature.Lowest)+2*r.curvature.Spread, r.scale)
}

// defaultTimeStep is long enough for the slowest mode of the metric to be limited by the stabilizer.
func (r *run) defaultTimeStep() float64 {
	slowest := 1.0
	if r.space.Mobility != nil {
		slowest = r.leastFree(r.space.Mobility)
	}
	return 10 / (r.scale * slowest)
}

// leastFree returns the least entry among the coordinates that are not frozen.
func (r *run) leastFree(diagonal []float64) float64 {
	free := r.pool.Copy(diagonal)
	defer r.pool.Put(free)
	for _, i := range r.space.Frozen {
		free[i] = math.Inf(1)
	}
	return least(free)
}

func least(values []float64) float64 {
	lowest := math.Inf(1)
	for _, value := range values {
		if value < lowest {
			lowest = value
		}
	}
	return lowest
}

// implicitPart writes friction / M + S: the matrix of a semi-implicit step without its
// stabilizer. The stiff part S is the Hessian's diagonal less its least entry, which is -κ²Δ
// for Ginzburg-Landau however the density is written.
func (r *run) implicitPart(dst []float64, friction float64) {
	diagonal := r.curvature.Diagonal
	lowest := r.curvature.Lowest
	for _, i := range r.space.Frozen {
		lowest = min(lowest, diagonal[i])
	}
	if r.space.Mobility == nil {
		vec.Shift(dst, diagonal, friction-lowest)
		return
	}
	for i, mobility := range r.space.Mobility {
		dst[i] = diagonal[i] - lowest + friction/mobility
	}
}

const followerHint = "start nearer the saddle, or use sl.saddle, which is safe from far away"
