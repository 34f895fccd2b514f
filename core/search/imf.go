package search

import (
	"fmt"
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// IMFOptions are the options of IMF.
type IMFOptions struct {
	Options
	// Alpha and Beta weigh the terms of the auxiliary energy, and must add up to more than 1.
	// The paper takes 0 and 2.
	Alpha, Beta float64
	// Splitting selects the paper's inner solver. Nil selects Newton's method, which is faster.
	Splitting *Splitting
}

// IMF finds a saddle of index 1 by the iterative minimization formulation. Each cycle finds the
// lowest mode v of the metric at the state x₀, and then minimizes
//
//	L(x) = (1 - α) F(x) + α F(x - t v) - β F(x₀ + t v),   t = ⟨v, x - x₀⟩,
//
// with t bounded, since L has no lower bound.
func IMF(p problem.Problem, x []float64, options IMFOptions) (*Result, error) {
	if sum := options.Alpha + options.Beta; !(sum > 1) || !float.Finite(sum) {
		return nil, fmt.Errorf("alpha + beta must exceed 1, but alpha is %g and beta %g: try alpha = 0, beta = 2", options.Alpha, options.Beta)
	}
	if err := options.Splitting.check(); err != nil {
		return nil, err
	}
	r, state, resumed, err := newFollower(p, x, options.Options)
	if err != nil {
		return nil, err
	}
	m := &imf{lowestMode: r.newLowestMode(), state: state, alpha: options.Alpha, beta: options.Beta, splitting: options.Splitting}
	if !resumed {
		state.Mode = r.firstModes(nil, 1)[0]
		m.metric.enter(state.Mode)
	}
	m.adopt(state.Mode)
	limit := 200
	if m.splitting != nil && m.splitting.Steps > 0 {
		// With few inner steps the method is a time stepper, and needs as many cycles as one.
		limit = max(limit, 100000/m.splitting.Steps)
	}
	return r.drive(plan{method: m, index: 1, checkpoint: state, maxIterations: limit, patience: limit/100 + 1, hint: followerHint})
}

type imf struct {
	lowestMode
	state       *followerState
	alpha, beta float64
	splitting   *Splitting
}

// auxiliary is the state of one minimization of L.
type auxiliary struct {
	*imf
	origin []float64
	// t is ⟨v, x - origin⟩, and limit its bound.
	t, limit float64
	// point and gradient are workspace.
	point, gradient []float64
}

func (m *imf) advance(wrong *Spectrum) (*ending, error) {
	if wrong != nil {
		return &ending{WrongIndex, followerHint}, nil
	}
	// An error in the mode costs that share of the step, so it must fall with the residual.
	closeness := m.smoothNorm(m.here.g) / max(m.size, m.Extent)
	if !(closeness < 0.01) {
		closeness = 0.01
	}
	if err := m.rotate(m.state.Mode, max(1e-7, closeness/10, min(1e-3, 0.01/m.excess(m.here, 0.5)))); err != nil {
		return nil, err
	}
	l := &auxiliary{imf: m, origin: m.pool.Copy(m.here.x), limit: m.bound(), point: m.pool.Get(), gradient: m.pool.Get()}
	defer m.pool.Put(l.origin, l.point, l.gradient)
	// The inner error must be of second order too.
	enough := max(closeness/10, min(0.01, 0.1/m.excess(m.here, 0.5)))
	minimize := l.byNewton
	if m.splitting != nil {
		minimize = l.bySplitting
	}
	end, err := minimize(enough)
	vec.Axpy(l.origin, -1, m.here.x)
	m.moved = vec.Norm(l.origin)
	return end, err
}

// slopeAlongMode returns the derivative of F(origin + t v) in t.
func (l *auxiliary) slopeAlongMode(t float64) float64 {
	vec.Axpby(l.point, 1, l.origin, t, l.v)
	l.p.Gradient(l.gradient, l.point)
	return vec.Dot(l.v, l.gradient)
}

// addAlphaTerm turns g, the gradient of F at x, into that of the first two terms of L, but for
// the multiple of the dual that it returns.
func (l *auxiliary) addAlphaTerm(g, x []float64) float64 {
	if l.alpha == 0 {
		return 0
	}
	vec.Axpby(l.point, 1, x, -l.t, l.v)
	l.p.Gradient(l.gradient, l.point)
	vec.Axpby(g, 1-l.alpha, g, l.alpha, l.gradient)
	return -l.alpha * vec.Dot(l.v, l.gradient)
}

// force writes minus the projected gradient of L at the current state.
func (l *auxiliary) force(dst []float64) {
	vec.Copy(dst, l.here.g)
	along := l.addAlphaTerm(dst, l.here.x)
	if l.beta != 0 {
		along -= l.beta * l.slopeAlongMode(l.t)
	}
	vec.Axpby(dst, -1, dst, -along, l.dual)
	l.space.Project(dst)
}

// byNewton minimizes L by Newton's method until the share enough of the force is left. Once t
// meets its bound it stays there, and the rest of the state relaxes.
func (l *auxiliary) byNewton(enough float64) (*ending, error) {
	force, image, previous, normal := l.pool.Get(), l.pool.Get(), l.pool.Get(), l.pool.Copy(l.dual)
	defer l.pool.Put(force, image, previous, normal)
	vec.Normalize(normal)
	radius, goal := l.limit*vec.Norm(l.v), enough*l.smoothNorm(l.here.g)
	pinned, before := l.value >= 0, 0.0
	if pinned {
		l.t = l.shift(math.Copysign(l.limit, vec.Dot(l.v, l.here.g)), l.v)
	}
	for inner := range 10 {
		l.force(force)
		m := model{radius: radius, horizon: radius / trusted}
		if pinned {
			vec.Axpy(force, -vec.Dot(normal, force), normal)
			m.held, goal = [][]float64{normal}, max(goal, 0.01*radius)
		} else {
			// The Hessian of L, with all three of its terms taken at the current state.
			l.hessian(image, l.v)
			m.updates = [][]float64{l.dual, image}
			m.weights = []float64{l.alpha*vec.Dot(l.v, image) - l.beta*l.value, -l.alpha, -l.alpha, 0}
		}
		left := l.smoothNorm(force)
		// The first step is Newton's on F itself. Later ones stand only while they help: far
		// from the saddle, L need have no minimum.
		if inner > 1 && !(left < before) {
			l.moveTo(l.evaluate(l.pool.Copy(previous)))
			break
		}
		if inner > 0 && left <= goal || !float.Finite(left) {
			break
		}
		before = left
		vec.Copy(previous, l.here.x)
		m.enough = min(forcing, max(1e-7, 0.5*goal/left)) * l.forceNorm(force)
		found, err := l.minimizeModel(m, force)
		if err != nil {
			return nil, err
		}
		step := found.step
		if drifts, err := l.onlyDrifts(step); drifts || err != nil {
			return nil, err
		}
		along := vec.Dot(l.dual, step)
		if allowed := max(-l.limit, min(l.limit, l.t+along)) - l.t; math.Abs(l.t+along) > l.limit && !pinned {
			vec.Axpy(step, allowed-along, l.v)
			along, pinned = allowed, true
		}
		share := l.shift(1, step)
		l.pool.Put(step)
		if share == 0 {
			return l.stuck(followerHint), nil
		}
		l.t += share * along
	}
	return nil, nil
}
