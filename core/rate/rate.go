// Package rate gives the Kramers-Langer rate of escape from a minimum through a saddle,
// for the dynamics dx = -M δF dt + sqrt(2 T M) dW:
//
//	rate = |λ|/(2π) · sqrt(det H_min / |det H_saddle|) · (Z_saddle / Z_min) · exp(-barrier/T)
//
// λ is the unstable eigenvalue in the metric. The determinants are those of the L² Hessians on the
// allowed subspace without the translation modes, and Z is the integral over those modes.
package rate

import (
	"errors"
	"fmt"
	"math"

	"saddlelab/core/problem"
)

// Method is a way to find the ratio of the determinants.
type Method string

// The methods. The default is Dense up to denseDefault coordinates.
const (
	Dense      Method = "dense"
	Stochastic Method = "stochastic"
)

const (
	denseDefault = 4500
	// lowBarrier is the barrier, in units of the temperature, below which the formula is rough.
	lowBarrier = 5
)

// Options describe a rate. Only Temperature must be set.
type Options struct {
	Temperature float64
	Method      Method
	// Samples fixes the number of random probes, which otherwise follows the error. Seed chooses them.
	Samples int
	Seed    uint64
	// MinimumTol and SaddleTol are the tolerances of the searches that found the states, or zero.
	// A state that is only within a loose one is refined.
	MinimumTol, SaddleTol float64
	// Axes is the number of axes of the grid, or 0 if there is none.
	Axes int
	// Monitor gets a step for each probe. Stopping it ends the sampling early.
	Monitor problem.Monitor
}

// Result is a rate with its parts. Rate and Prefactor may leave the range of numbers; their logarithms do not.
type Result struct {
	Barrier                 float64
	Rate, LogRate           float64
	Prefactor, LogPrefactor float64
	// LogError is the standard error of both logarithms. It is 0 for the dense method.
	LogError float64
	// Eigenvalue is the saddle's negative one, in the metric.
	Eigenvalue float64
	// Translations counts the modes of the saddle that were integrated out.
	Translations int
	Method       Method
	Samples      int
	// Notes say where the formula is not to be trusted.
	Notes []string
	Work  problem.Work
}

// Kramers returns the rate of escape from minimum through saddle. It checks that both are
// stationary with the right index, but not that the saddle borders on that minimum.
func Kramers(p problem.Problem, minimum, saddle []float64, options Options) (*Result, error) {
	if err := options.check(p.Space(), minimum, saddle); err != nil {
		return nil, err
	}
	before, other := p.Work(), p.Clone()
	low, err := examine(p, refined(p, minimum, options.MinimumTol, options.Monitor), "minimum", 0, options)
	if err != nil {
		return nil, err
	}
	high, err := examine(other, refined(other, saddle, options.SaddleTol, options.Monitor), "saddle", 1, options)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Barrier: high.energy - low.energy, Eigenvalue: high.eigenvalue,
		Translations: len(high.orbit.modes), Method: options.Method,
	}
	if r.Barrier <= 0 {
		return nil, fmt.Errorf("the saddle (energy %.10g) is not above the minimum (energy %.10g), so it leads out of another: "+
			"sl.descend finds the two that it joins", high.energy, low.energy)
	}
	if r.Method == "" {
		if r.Method = Stochastic; len(saddle) <= denseDefault && options.Samples == 0 {
			r.Method = Dense
		}
	}
	find := denseRatio
	if r.Method == Stochastic {
		find = stochasticRatio
	}
	ratio, err := find(low.hessian, high.hessian, options)
	if err != nil {
		return nil, err
	}

	logRatio := ratio.log - low.hessian.logLift + high.hessian.logLift
	r.LogPrefactor = math.Log(-r.Eigenvalue/(2*math.Pi)) + logRatio/2 + high.orbit.logWeight - low.orbit.logWeight
	r.LogRate = r.LogPrefactor - r.Barrier/options.Temperature
	r.Prefactor, r.Rate = math.Exp(r.LogPrefactor), math.Exp(r.LogRate)
	r.LogError, r.Samples = ratio.standardError/2, ratio.samples
	r.Notes = notes(low, high, options)
	r.Work = p.Work().Minus(before).Plus(other.Work())
	return r, nil
}

// logRatio is log(det A / det B), perhaps estimated from samples.
type logRatio struct {
	log, standardError float64
	samples            int
}

var errNotPositive = errors.New("a Hessian has a neutral or negative mode that was not counted, " +
	"so the harmonic rate does not exist: converge both states further, or move away from the bifurcation")

func (o Options) check(space *problem.Space, minimum, saddle []float64) error {
	switch {
	case !(o.Temperature > 0) || math.IsInf(o.Temperature, 0):
		return fmt.Errorf("the temperature must be positive and finite, got %g", o.Temperature)
	case o.Method != "" && o.Method != Dense && o.Method != Stochastic:
		return fmt.Errorf("unknown method %q: use %q or %q", o.Method, Dense, Stochastic)
	case o.Samples < 0 || o.Samples == 1:
		return fmt.Errorf("an error bar needs at least 2 samples, got %d", o.Samples)
	case o.Samples > 0 && o.Method == Dense:
		return errors.New("the dense method is exact and takes no samples: leave them out")
	case len(minimum) != space.Dim || len(saddle) != space.Dim:
		return fmt.Errorf("the states have %d and %d values, but the energy takes %d: they must share its grid",
			len(minimum), len(saddle), space.Dim)
	case !sameMass(space, minimum, saddle):
		return errors.New("the minimum and the saddle differ in mass, which the metric conserves: find both from starts with the same mean")
	}
	return nil
}
