package search

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"saddlelab/core/internal/eigen"
)

// method is what tells one search from another.
type method interface {
	// advance does one cycle, or returns why it cannot. At a stationary state of the wrong
	// index it is given that state's spectrum, which it may read but not keep.
	advance(wrong *Spectrum) (*ending, error)
	// modes returns the method's approximations of the unstable modes.
	modes() [][]float64
}

// ending is a status with its cause and cure.
type ending struct {
	status Status
	advice string
}

// plan is what the driver must know of a method.
type plan struct {
	method
	index int
	// checkpoint is the method's state, which holds the run's progress.
	checkpoint any
	// maxIterations is the default limit; patience is the number of idle cycles that make a stall.
	maxIterations, patience int
	// hint is what to try when the method fails.
	hint string
}

// drive runs a method's cycles and passes the verdict. No other code calls a search converged.
func (r *run) drive(plan plan) (*Result, error) {
	limit := cmp.Or(r.MaxIterations, plan.maxIterations)
	var stop *ending
	for {
		if stop == nil {
			r.tally()
			if err := r.Monitor.Checkpoint(plan.checkpoint); err != nil {
				return nil, err
			}
		}
		result, wrong, err := r.judge(plan)
		if result != nil || err != nil {
			return result, err
		}
		if stop == nil {
			stop = r.limitReached(plan, limit, wrong)
		}
		if stop == nil {
			if stop, err = plan.advance(wrong); errors.Is(err, eigen.ErrNotFinite) {
				stop, err = &ending{Stalled, "the Hessian is not finite here: the density must have two derivatives"}, nil
			}
			if err != nil {
				return nil, err
			}
		}
		if wrong != nil {
			r.release(*wrong)
		}
		if stop != nil {
			return r.giveUp(plan, *stop)
		}
		if stop, err = r.record(plan); err != nil {
			return nil, err
		}
	}
}

// judge returns the result if the state is what was sought, and the spectrum if it is
// stationary with another index.
func (r *run) judge(plan plan) (*Result, *Spectrum, error) {
	if r.excess(r.here, 0.5) > 1 {
		return nil, nil, nil
	}
	final := r.rounded()
	defer r.discard(final)
	if !(r.excess(final, 1) <= 1) {
		return nil, nil, nil
	}
	request := countRequest{guesses: plan.modes(), count: r.Count, maxIndex: plan.index, excusable: r.uncertainty()}
	s, err := r.countModes(request)
	if err != nil {
		return nil, nil, err
	}
	if request.excusable > 0 && (s.Index != plan.index || r.unsure(s, request.excusable)) {
		// The user's tolerance is too loose to tell the signs: go on to the default one.
		r.release(s)
		r.Strict = true
		return nil, nil, nil
	}
	if r.sharpen(s, 1e-6) && r.excess(r.here, 0.5) > 1 {
		r.release(s)
		return nil, nil, nil
	}
	if !s.Complete || s.Index != plan.index {
		return nil, &s, nil
	}
	if plan.index == 0 {
		if step := r.flatDescent(s); step != nil {
			r.pool.Put(step)
			return nil, &s, nil
		}
	}
	if s, err = r.inMetric(s, request); err != nil || !s.Complete {
		return nil, &s, err
	}
	return r.result(final, s, ending{status: Converged}), nil, nil
}

// uncertainty is how far a loose tolerance may have moved the eigenvalues from those of the
// stationary state nearby. It is zero within the default tolerance.
func (r *run) uncertainty() float64 {
	if r.Tol == 0 || r.defaultExcess(r.here) <= 1 {
		return 0
	}
	off := r.smoothNorm(r.here.g) / r.size
	return max(r.scale*math.Sqrt(off), 10*min(r.here.residual/r.size, r.curvature.Stiffness*off))
}

// unsure reports whether the sign of an eigenvalue may change on the way to the stationary state.
func (r *run) unsure(s Spectrum, uncertainty float64) bool {
	for i, mode := range s.Modes {
		if math.Abs(s.Eigenvalues[i]) <= uncertainty || r.degenerate(s.Eigenvalues[i], mode) {
			return true
		}
	}
	return false
}

// limitReached returns why no further cycle may start, or nil.
func (r *run) limitReached(plan plan, limit int, wrong *Spectrum) *ending {
	switch {
	case wrong != nil && !wrong.Complete && wrong.Index <= plan.index:
		return &ending{Stalled, uncounted}
	case r.Iterations < limit:
		return nil
	case wrong != nil:
		return &ending{WrongIndex, "raise max_iterations, or " + plan.hint}
	}
	return &ending{MaxIterations, fmt.Sprintf("the residual is %.2g at cycle %d, and tol is %.2g: raise max_iterations, or %s",
		r.here.residual, r.Iterations, r.tolerance(), plan.hint)}
}

const uncounted = "the state is stationary, but its index could not be counted: the Hessian is not finite " +
	"or has hundreds of nearly neutral modes; check that the density is smooth and depends on every field"

// record closes a cycle and returns why the search must end there, or nil.
func (r *run) record(plan plan) (*ending, error) {
	r.snapToOrigin()
	r.Iterations++
	r.History = append(r.History, Record{r.here.energy, r.here.residual})
	if goOn, err := r.Monitor.Report(r.step()); err != nil || !goOn {
		return &ending{Stopped, "on_step returned false"}, err
	}
	if r.Iterations == 1 {
		r.Depth = max(math.Abs(r.History[0].Energy), math.Abs(r.here.energy), r.scale*r.Extent*r.Extent)
	}
	if r.size > 1e8*r.Extent && r.Extent > 0 || r.here.energy < -1e14*r.Depth && r.Depth > 0 {
		if r.here.energy > r.History[0].Energy {
			return &ending{Diverged, "the state climbs without limit: " + plan.hint}, nil
		}
		return divergence(), nil
	}
	return r.watchIdle(plan)
}

func divergence() *ending {
	return &ending{Diverged, "the state grows without limit: the energy may have no lower bound; " +
		"check the signs of its highest powers and derivatives, or start elsewhere"}
}

// watchIdle notices a search that has stopped moving, or that is as good as round-off allows.
func (r *run) watchIdle(plan plan) (*ending, error) {
	resting := r.moved <= 1e-11*max(r.size, r.startSize) || r.mayDrift() || r.Tol > 0 && r.defaultExcess(r.here) <= 1
	if !resting || r.here.residual < 0.9*r.Best {
		r.Best, r.Idle = r.here.residual, 0
		return nil, nil
	}
	switch r.Idle++; {
	case r.Idle == plan.patience:
		r.measureNoise()
		if r.Sharp {
			_, usual := r.foreseen(defaultTolerance)
			r.SmoothNoise = max(r.SmoothNoise, usual)
		}
		return nil, r.forgiveDrift(1)
	case r.Idle < 3*plan.patience:
		return nil, nil
	case r.Tol > 0 && r.defaultExcess(r.here) <= 1:
		floor, _ := r.bounds()
		return &ending{Stalled, fmt.Sprintf("round-off keeps the residual above tol = %.2g on this grid: "+
			"leave tol out, or raise it to %.1g", r.Tol, 2*floor)}, nil
	}
	return r.stuck(plan.hint), nil
}

func (r *run) stuck(hint string) *ending {
	return &ending{Stalled, fmt.Sprintf("no step lowers the residual %.2g: the density may have a kink or "+
		"the edge of its domain here; smooth it, or %s", r.here.residual, hint)}
}
