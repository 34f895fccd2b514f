package rate

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// stationarySlack is how far above the default tolerance a residual may be, so that the results
// of searches with a looser one serve too.
const stationarySlack = 1e4

// state is a checked minimum or saddle.
type state struct {
	name string
	// eigenvalue is the negative one, if there is one.
	energy, eigenvalue float64
	orbit              orbit
	hessian            *hessian
}

// refined brings a state that meets the tolerance accepted within the default one, if it can.
func refined(p problem.Problem, x []float64, accepted float64, monitor problem.Monitor) []float64 {
	if _, residual := steady.Force(p, vec.New(len(x)), x); residual <= 2*accepted && residual > steady.Tolerance(p, x, 0) {
		if sharper := steady.NewSolver(len(x), monitor).Newton(p, x, 0, math.Inf(1)); sharper != nil {
			return sharper
		}
	}
	return x
}

func examine(p problem.Problem, x []float64, name string, index int, options Options) (*state, error) {
	settings := search.Options{Count: index + len(p.Space().Axes), MaxIndex: index + 2, Monitor: options.Monitor.Inner()}
	verdict, err := search.Classify(p, x, settings)
	if err != nil {
		return nil, fmt.Errorf("the %s: %w", name, err)
	}
	if !(verdict.Residual <= stationarySlack*verdict.Tol) {
		return nil, fmt.Errorf("the %s is not stationary for this energy (residual %.3g, tolerance %.3g): "+
			"converge it with the same parameters and grid", name, verdict.Residual, verdict.Tol)
	}
	if verdict.Index != index {
		count := fmt.Sprint(verdict.Index)
		if !verdict.Complete {
			count += " or more"
		}
		return nil, fmt.Errorf("the %s has index %s, but must have index %d: a rate takes a minimum and then a saddle of index 1",
			name, count, index)
	}
	if !verdict.Complete {
		return nil, fmt.Errorf("the index of the %s could not be established: %s", name, verdict.Advice)
	}

	s := &state{name: name, energy: verdict.Energy, hessian: linearize(p, x)}
	if s.orbit, err = findOrbit(p, x, verdict.Spectrum, options.Temperature); err != nil {
		return nil, fmt.Errorf("the %s %w", name, err)
	}
	for _, mode := range s.orbit.modes {
		s.hessian.lift(mode)
	}
	if index == 1 {
		s.eigenvalue = verdict.Eigenvalues[0]
		return s, s.hessian.flip(verdict.Modes[0])
	}
	return s, nil
}

func sameMass(space *problem.Space, a, b []float64) bool {
	slack := 1e-8 * (max(vec.Norm(a), vec.Norm(b)) + space.Origin)
	return !slices.ContainsFunc(space.Frozen, func(i int) bool { return math.Abs(a[i]-b[i]) > slack }) &&
		!slices.ContainsFunc(space.Conserved, func(c []float64) bool { return math.Abs(vec.Dot(c, a)-vec.Dot(c, b)) > slack })
}

func notes(low, high *state, options Options) []string {
	var all []string
	if height := (high.energy - low.energy) / options.Temperature; height < lowBarrier {
		all = append(all, fmt.Sprintf("the barrier is only %.2g times the temperature, and the formula assumes that it is many times", height))
	}
	if options.Axes > 1 {
		all = append(all, fmt.Sprintf("in %dD the prefactor can depend on the grid's cut-off: "+
			"the modes that a grid of half the resolution lacks add about %.2g to log_rate",
			options.Axes, fineShare(low.hessian.diagonal, high.hessian.diagonal, options.Axes)))
	}
	for _, s := range []*state{low, high} {
		if s.orbit.pinned {
			all = append(all, fmt.Sprintf("the grid pins the %s, so the rate depends on the spacing: refine the grid", s.name))
		}
	}
	return all
}

// fineShare estimates from the diagonals what all but the softest 2^-axes of the modes add to the log of the prefactor.
func fineShare(low, high []float64, axes int) float64 {
	cut := slices.Sorted(slices.Values(low))[len(low)>>axes]
	share := 0.0
	for i, d := range low {
		if d > max(cut, 0) && high[i] > 0 {
			share += math.Log(d/high[i]) / 2
		}
	}
	return share
}
