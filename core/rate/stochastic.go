package rate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

const (
	// Sampling ends when the standard error of the log of the ratio is targetError: 2% in the rate.
	targetError  = 0.04
	leastSamples = 24
	mostSamples  = 256
	// The deflated subspace has at most deflated vectors, and at most deflatedNumbers numbers.
	deflated        = 96
	deflatedNumbers = 1 << 26
)

// estimator finds tr(log A - log B) for two balanced Hessians. It sums exactly over the subspace
// in which they differ most, and probes the rest with random signs that are the same for both.
type estimator struct {
	a, b    *balanced
	random  *rand.Rand
	monitor problem.Monitor
	basis   [][]float64
}

func stochasticRatio(a, b *hessian, options Options) (logRatio, error) {
	e := estimator{a: balance(a), b: balance(b), random: rand.New(rand.NewPCG(options.Seed, 0x5add1e)), monitor: options.Monitor}
	if err := e.findBasis(); err != nil {
		return logRatio{}, err
	}
	exact := 0.0
	for i, w := range a.weight {
		exact += math.Log(w / b.weight[i])
	}
	for _, q := range e.basis {
		form, err := e.form(q)
		if err != nil {
			return logRatio{}, err
		}
		exact += form
	}
	rest, err := e.sample(options.Samples)
	rest.log += exact
	return rest, err
}

// sample estimates the trace outside the basis from count probes, or from enough if count is 0.
func (e *estimator) sample(count int) (logRatio, error) {
	var forms []float64
	probe := vec.New(len(e.a.weight))
	for {
		e.signs(probe)
		eigen.Deflate(probe, e.basis)
		form, err := e.form(probe)
		if err != nil {
			return logRatio{}, err
		}
		if forms = append(forms, form); len(forms) < 2 {
			continue
		}
		mean, deviation := stat.MeanStdDev(forms, nil)
		estimate := logRatio{mean, stat.StdErr(deviation, float64(len(forms))), len(forms)}
		needed := float64(count)
		if count == 0 {
			needed = min(max(deviation*deviation/(targetError*targetError), leastSamples), mostSamples)
		}
		done := float64(len(forms)) / needed
		more, err := e.monitor.Report(problem.Step{Iteration: len(forms), Residual: estimate.standardError / 2, Done: min(done, 1)})
		if done >= 1 || !more || err != nil {
			return estimate, err
		}
	}
}

func (e *estimator) form(v []float64) (float64, error) {
	first, err := e.a.logForm(v, e.monitor)
	if err != nil {
		return 0, err
	}
	second, err := e.b.logForm(v, e.monitor)
	return first - second, err
}

func (e *estimator) signs(dst []float64) {
	var bits uint64
	for i := range dst {
		if i%64 == 0 {
			bits = e.random.Uint64()
		}
		dst[i], bits = float64(bits&1)*2-1, bits>>1
	}
}

// findBasis collects orthonormal vectors from the dominant range of A - B. Any orthonormal set
// leaves the estimate unbiased; a good one takes most of its variance.
func (e *estimator) findBasis() error {
	const powers = 3
	n := len(e.a.weight)
	first, second := vec.New(n), vec.New(n)
	for range min(deflated, max(deflatedNumbers/n, 8), n) {
		if err := e.monitor.Err(); err != nil {
			return err
		}
		q := vec.New(n)
		e.signs(q)
		vec.Normalize(q)
		for range powers {
			e.a.apply(first, q)
			e.b.apply(second, q)
			vec.Axpby(q, 1, first, -1, second)
			if !(eigen.Orthonormalize(q, e.basis) > 1e-8) {
				return nil
			}
		}
		e.basis = append(e.basis, q)
	}
	return nil
}
