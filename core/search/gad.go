package search

import (
	"cmp"
	"errors"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// GADOptions are the options of GAD.
type GADOptions struct {
	Options
	// Gamma is the relaxation time of the direction against that of the state. The default is 1.
	Gamma float64
	// Dt is the time step. The default follows the problem's scale.
	Dt float64
	// Direction is the first direction. The default is the lowest mode at the start.
	Direction []float64
}

// GAD finds a saddle of index 1 by the gentlest ascent dynamics,
//
//	dx/dt = -M g + 2 (v·g) v,   γ dv/dt = -M H v + (v·H v) v,
//
// with v of unit length in the metric. The stiff part is implicit, so any time step is stable.
// A cycle is one time step.
func GAD(p problem.Problem, x []float64, options GADOptions) (*Result, error) {
	if !(options.Gamma >= 0 && options.Dt >= 0) || !float.Finite(options.Gamma+options.Dt) {
		return nil, errors.New("gamma and dt must be positive numbers")
	}
	r, state, resumed, err := newFollower(p, x, options.Options)
	if err != nil {
		return nil, err
	}
	m := &gad{lowestMode: r.newLowestMode(), state: state, gamma: cmp.Or(options.Gamma, 1), dt: options.Dt}
	if !resumed {
		if err := m.begin(options.Direction); err != nil {
			return nil, err
		}
	}
	m.adopt(state.Mode)
	return r.drive(plan{method: m, index: 1, checkpoint: state, maxIterations: 50000, patience: 1000, hint: followerHint})
}

type gad struct {
	lowestMode
	state     *followerState
	gamma, dt float64
}

// boundEvery is the number of steps between measurements of the bound on a step.
const boundEvery = 50

func (m *gad) begin(direction []float64) error {
	m.state.Damping = 1
	if direction == nil {
		m.state.Mode = m.firstModes(nil, 1)[0]
		m.metric.enter(m.state.Mode)
		if err := m.rotate(m.state.Mode, 0.01); !errors.Is(err, eigen.ErrNotFinite) {
			return err
		}
		return nil
	}
	given, err := m.userDirections([][]float64{direction})
	if err != nil {
		return err
	}
	m.metric.enterBasis(given)
	m.state.Mode = given[0]
	return nil
}

func (m *gad) advance(wrong *Spectrum) (*ending, error) {
	if wrong != nil {
		return &ending{WrongIndex, followerHint}, nil
	}
	if m.Iterations%boundEvery == 0 {
		m.state.Bound = m.bound() * vec.Norm(m.v) / 2
	}
	dt := m.dt
	if dt == 0 {
		dt = m.defaultTimeStep()
	}
	implicit, step := m.pool.Get(), m.pool.Get()
	defer m.pool.Put(implicit, step)
	if err := m.turn(dt, implicit, step); err != nil {
		return nil, err
	}
	return m.move(dt, implicit, step), nil
}

// turn advances the direction, and holds the translations out of it.
func (m *gad) turn(dt float64, implicit, step []float64) error {
	m.hessian(step, m.v)
	if m.value = vec.Dot(m.v, step); !float.Finite(m.value) {
		return eigen.ErrNotFinite
	}
	vec.Axpby(step, -1, step, m.value, m.dual)
	m.implicitPart(implicit, m.gamma/dt+max(0, -m.value))
	m.space.Solve(step, step, implicit, m.defaultStabilizer())
	m.metric.enter(step)
	vec.Axpy(m.state.Mode, 1/m.state.Damping, step)
	held := m.heldOut()
	defer m.pool.Put(held...)
	if !m.metric.Complement(m.state.Mode, held) {
		return eigen.ErrNotFinite
	}
	m.adopt(m.state.Mode)
	return nil
}

// move advances the state. Where the step meets more curvature than its implicit part holds,
// the damping rises, which shortens the time step.
func (m *gad) move(dt float64, implicit, step []float64) *ending {
	force, before := m.pool.Get(), m.pool.Copy(m.here.g)
	defer m.pool.Put(force, before)
	vec.Axpby(force, -1, m.here.g, 2*vec.Dot(m.v, m.here.g), m.dual)
	m.implicitPart(implicit, 1/dt)
	m.space.Solve(step, force, implicit, m.defaultStabilizer())
	share := m.shift(min(1/m.state.Damping, m.state.Bound/vec.Norm(step)), step)
	if share == 0 {
		return m.stuck(followerHint)
	}
	if m.moved > 1e3*epsilon*m.size {
		met := (vec.Dot(step, m.here.g) - vec.Dot(step, before)) / (share * vec.Dot(step, force))
		if met > m.state.Damping {
			m.state.Damping = met
		}
		m.state.Damping = max(1, 0.995*m.state.Damping)
	}
	return nil
}
