package search

import (
	"errors"
	"fmt"
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/scratch"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// progress is the part of a checkpoint that every method has.
type progress struct {
	X          []float64
	Iterations int
	History    []Record
	Work       problem.Work
	// Draws counts the random vectors used.
	Draws uint64
	// Extent is the size of the start or of the first step: the yardstick for divergence.
	Extent float64
	// Depth is the like yardstick for the energy.
	Depth float64
	// Strict holds the search to the default tolerance as well as to a looser one of the user's.
	Strict bool
	// Sharp lowers the default tolerance to round-off.
	Sharp bool
	// Noise and SmoothNoise are what the gradient cannot be brought below near this state.
	// They are zero until progress stops.
	Noise, SmoothNoise float64
	// Idle counts the cycles near the end that failed to improve on the residual Best.
	Best float64
	Idle int
}

// point is a state with its energy and projected gradient.
type point struct {
	x, g             []float64
	energy, residual float64
	// pull is the norm of the gradient before projection.
	pull float64
}

func (pt *point) finite() bool {
	return float.Finite(pt.energy) && float.Finite(pt.pull)
}

// run is one call of a method: the current state, linearized, and the workspace around it.
type run struct {
	*progress
	Options
	p     problem.Problem
	space *problem.Space
	pool  *scratch.Pool
	// plain finds eigenpairs of the projected L² Hessian.
	plain *eigen.Solver

	start     []float64
	startSize float64
	here      point
	// size is the norm of the state, curvature its Hessian, and scale the typical soft eigenvalue.
	size, scale float64
	curvature   problem.Curvature
	// moved is the length of the last step.
	moved float64
	// counted is the problem's count of work at the moment when progress.Work was last brought up to date.
	counted problem.Work
}

// newRun checks the input and evaluates the start, or the state that was restored into saved.
func newRun(p problem.Problem, start []float64, options Options, saved *progress) (*run, error) {
	space := p.Space()
	switch {
	case len(start) != space.Dim:
		return nil, fmt.Errorf("the start has %d values, but the energy has %d unknowns", len(start), space.Dim)
	case !(options.Tol >= 0) || math.IsInf(options.Tol, 0):
		return nil, fmt.Errorf("tol must be a positive number, not %g", options.Tol)
	case options.MaxIterations < 0 || options.Count < 0 || options.MaxIndex < 0:
		return nil, errors.New("max_iterations, count and max_index must not be negative")
	}
	r := &run{progress: saved, Options: options, p: p, space: space, pool: scratch.NewPool(space.Dim),
		start: start, startSize: vec.Norm(start) + space.Origin, counted: p.Work()}
	if !float.Finite(r.startSize) {
		return nil, errors.New("the start is not finite")
	}
	if limit := r.maxVectors(); min(options.Count, space.Free()) > limit {
		return nil, fmt.Errorf("%d modes of this size would need too much memory: ask for at most %d", options.Count, limit)
	}
	r.plain = eigen.NewSolver(plainHessian{r}, r.pool, options.Monitor.Err)
	resumed := saved.X != nil
	if resumed {
		start = saved.X
	}
	first := r.evaluate(r.pool.Copy(start))
	if !first.finite() {
		return nil, errors.New("the energy or its gradient is not finite at the start: start inside the density's domain")
	}
	r.moveTo(first)
	if r.lopsided() {
		return nil, errors.New("the fields' curvatures differ by a factor of more than 1e14, which round-off would swamp: " +
			"rescale the unknowns to similar sizes")
	}
	if resumed {
		r.counted = p.Work()
	} else {
		r.Extent = r.startSize
		r.History = []Record{{first.energy, first.residual}}
	}
	return r, nil
}

// evaluate takes over x, which is from the pool.
func (r *run) evaluate(x []float64) point {
	pt := point{x: x, g: r.pool.Get()}
	pt.energy = r.p.ValueGradient(pt.g, x)
	pt.pull = vec.Norm(pt.g)
	pt.residual = pt.pull
	if r.space.Free() < r.space.Dim {
		r.space.Project(pt.g)
		pt.residual = vec.Norm(pt.g)
	}
	return pt
}

// displaced evaluates the current state plus t times an allowed direction.
func (r *run) displaced(t float64, direction []float64) point {
	x := r.pool.Get()
	vec.Axpby(x, 1, r.here.x, t, direction)
	r.keepMass(x)
	return r.evaluate(x)
}

// keepMass keeps round-off from adding up in a mass that is not a coordinate.
func (r *run) keepMass(x []float64) {
	for _, c := range r.space.Conserved {
		vec.Axpy(x, vec.Dot(c, r.start)-vec.Dot(c, x), c)
	}
}

func (r *run) discard(pt point) {
	r.pool.Put(pt.x, pt.g)
}

// moveTo makes pt the current state.
func (r *run) moveTo(pt point) {
	if r.here.x != nil {
		if r.Sharp || r.Noise+r.SmoothNoise > 0 {
			r.forgetIfFar(pt.x)
		}
		r.discard(r.here)
	}
	r.here, r.X = pt, pt.x
	r.size = vec.Norm(pt.x) + r.space.Origin
	r.curvature = r.p.Linearize(pt.x)
	r.scale = r.curvature.Scale()
	if r.scale == 0 || !float.Finite(r.scale) {
		// Nothing curves here. This choice keeps any gradient but zero from passing as small.
		if r.scale = pt.residual / r.size; r.scale == 0 || !float.Finite(r.scale) {
			r.scale = 1
		}
	}
}

// hessian writes the projected Hessian times an allowed v.
func (r *run) hessian(dst, v []float64) {
	r.p.Hessian(dst, v)
	r.space.Project(dst)
}

// smooth turns a force into a displacement: it divides soft modes by the scale, and stiff ones
// by their own curvature.
func (r *run) smooth(dst, force []float64) {
	lowest := r.curvature.Lowest
	r.p.Precondition(dst, force, max(r.scale, math.Abs(lowest))-lowest)
}

// smoothNorm is the length of the displacement that a force stands for.
func (r *run) smoothNorm(force []float64) float64 {
	displacement := r.pool.Get()
	defer r.pool.Put(displacement)
	r.smooth(displacement, force)
	return vec.Norm(displacement)
}

// noise returns the next white random vector.
func (r *run) noise() []float64 {
	r.Draws++
	return r.pool.Noise(r.Draws)
}

// random returns the next smooth random unit vector. It has no symmetry.
func (r *run) random() []float64 {
	v, once := r.noise(), r.pool.Get()
	defer r.pool.Put(once)
	r.smooth(once, v)
	vec.Normalize(once)
	r.smooth(v, once)
	vec.Normalize(v)
	// Smoothing twice may leave next to nothing of all but the softest modes.
	vec.Axpy(v, 0.03, once)
	vec.Normalize(v)
	return v
}

// copies returns copies of vectors from the pool.
func (r *run) copies(vectors [][]float64) [][]float64 {
	list := make([][]float64, len(vectors))
	for i, v := range vectors {
		list[i] = r.pool.Copy(v)
	}
	return list
}

// tally brings the count of work up to date.
func (r *run) tally() {
	now := r.p.Work()
	r.Work, r.counted = r.Work.Plus(now.Minus(r.counted)), now
}

// userDirections returns the given directions as orthonormal allowed vectors.
func (r *run) userDirections(directions [][]float64) ([][]float64, error) {
	var basis [][]float64
	for _, direction := range directions {
		if len(direction) != r.space.Dim {
			return nil, fmt.Errorf("a direction has %d values, but the energy has %d unknowns", len(direction), r.space.Dim)
		}
		v := r.pool.Copy(direction)
		if !float.Finite(vec.Normalize(v)) {
			return nil, errors.New("a direction is not finite")
		}
		r.space.Project(v)
		if eigen.Orthonormalize(v, basis) < 1e-8 {
			return nil, errors.New("a direction is zero, repeats the others, or only changes the conserved mass: give another")
		}
		basis = append(basis, v)
	}
	return basis, nil
}
