package search_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saddlelab/core/energy"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/search"
)

// printedScheme is the paper's one-dimensional example on 100 points, in dense matrices.
type printedScheme struct{ diffusion, projection, identity *mat.Dense }

const points, spacing, paperDt = 100, 0.01, 0.1

func matrixOf(entry func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(points, points, nil)
	m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
	return m
}

func newPrintedScheme() printedScheme {
	const stiffness = 0.04 * 0.04 / (spacing * spacing)
	stencil := func(weights map[int]float64, rest float64) *mat.Dense {
		return matrixOf(func(i, j int) float64 { return weights[(i-j+points)%points] + rest })
	}
	return printedScheme{
		diffusion:  stencil(map[int]float64{0: -2 * stiffness, 1: stiffness, points - 1: stiffness}, 0),
		projection: stencil(map[int]float64{0: 1}, -1.0/points),
		identity:   stencil(map[int]float64{0: 1}, 0),
	}
}

func times(m mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

func inner(u, v []float64) float64 { return spacing * floats.Dot(u, v) }

// evolve takes steps of
//
//	(φⁿ⁺¹ - φⁿ) / Δt = P [κ²Δφ - 2φ - 2⟨v, φ⟩v]ⁿ⁺¹ + P [-φ³ + 3φ + 2⟨v, -κ²Δφ̂ + φ̂³⟩v]ⁿ.
func (s printedScheme) evolve(origin, v []float64, steps int) []float64 {
	var implicit, inverse mat.Dense
	implicit.Mul(s.projection, matrixOf(func(i, j int) float64 {
		return s.diffusion.At(i, j) - 2*s.identity.At(i, j) - 2*spacing*v[i]*v[j]
	}))
	if err := inverse.Inverse(matrixOf(func(i, j int) float64 { return s.identity.At(i, j) - paperDt*implicit.At(i, j) })); err != nil {
		panic(err)
	}
	phi := origin
	for range steps {
		hat := et.Moved(origin, inner(v, et.Moved(phi, -1, origin)), v)
		pull, explicit := times(s.diffusion, hat), make([]float64, points)
		for i, h := range hat {
			pull[i] = -pull[i] + h*h*h
		}
		along := inner(v, pull)
		for i, u := range phi {
			explicit[i] = -u*u*u + 3*u + 2*along*v[i]
		}
		phi = times(&inverse, et.Moved(phi, paperDt, times(s.projection, explicit)))
	}
	return phi
}

// lowestMode returns the first eigenvector of P H P, of unit L² norm.
func (s printedScheme) lowestMode(phi []float64) []float64 {
	var projected mat.Dense
	projected.Product(s.projection, matrixOf(func(i, j int) float64 {
		return -s.diffusion.At(i, j) + s.identity.At(i, j)*(3*phi[i]*phi[i]-1)
	}), s.projection)
	_, vectors := diagonalize(&projected)
	mode := mat.Col(nil, 0, vectors)
	floats.Scale(1/math.Sqrt(spacing), mode)
	return mode
}

func paperSplitting(steps int) method {
	stabilizer := 2.0
	return splitting(search.Splitting{Dt: paperDt, Steps: steps, Stabilizer: &stabilizer})
}

func TestInnerStepsAreThePrintedScheme(t *testing.T) {
	g, scheme := paperGrid(), newPrintedScheme()
	e := et.Energy(g, et.GinzburgLandau(0.04), energy.Projected)
	start := dip(g, 0.6, 0.45, 0.15, 0.5)
	lowest := scheme.lowestMode(start.Values())
	for _, steps := range []int{1, 2, 3, 4, 33, 64, 65, 500, 3000} {
		store, options := keepAll(search.Options{MaxIterations: 1})
		p, x := pose(e, start)
		r := et.Must(paperSplitting(steps).run(p, x, options))

		// The checkpoint after the cycle holds the direction that the cycle used.
		var saved struct{ Mode []float64 }
		et.Must((&snapshots{from: store.taken[1]}).Restore(&saved))
		v := e.DecodeDirection(saved.Mode)[0].Values()
		et.Near(t, "overlap with the lowest mode", math.Abs(inner(v, lowest)), 1, 1e-5)

		want := scheme.evolve(start.Values(), v, steps)
		change := et.Distance(want, start.Values())
		et.Near(t, fmt.Sprint("error after step ", steps), et.Distance(e.Decode(r.X)[0].Values(), want), 0, 1e-10*change)
	}
}

func TestPaperNucleusByEveryMethod(t *testing.T) {
	forEach(t, append(climbers(), paperSplitting(5000), paperSplitting(10)), func(t *testing.T, m method) {
		var states [][]float64
		for metric, lowest := range map[energy.Metric]float64{energy.Projected: -0.1888167403, energy.HMinus1: -12.74737552} {
			p, x := nucleus(paperGrid(), metric)
			r := converges(t, m, p, x)
			hasCounts(t, r, 1, 1)
			et.Near(t, "energy", r.Energy, paperEnergy, 1e-12)
			et.Near(t, "lowest eigenvalue", r.Eigenvalues[0], lowest, -1e-7*lowest)
			et.Near(t, "mass", r.X[0], 0.6, 1e-15)
			// The nucleus may come to rest anywhere, so its Fourier amplitudes are compared.
			var amplitudes []float64
			for slot := 1; slot+1 < len(r.X); slot += 2 {
				amplitudes = append(amplitudes, math.Hypot(r.X[slot], r.X[slot+1]))
			}
			states = append(states, amplitudes)
		}
		et.Near(t, "difference between the metrics", et.Distance(states[0], states[1]), 0, 1e-9)
	})
}

func TestPaperStripesToSpots(t *testing.T) {
	forEach(t, []method{saddle(1), imf(0, 2), gad(0, 0, nil)}, func(t *testing.T, m method) {
		for metric, lowest := range map[energy.Metric]float64{energy.Projected: -2.11718231e-2, energy.HMinus1: -2.11773438e-2} {
			p, x := stripesToSpots(64, metric)
			r := et.Must(m.run(p, x, search.Options{}))
			hasStatus(t, r, search.Converged)
			hasCounts(t, r, 1, 2)
			et.Near(t, "energy", r.Energy, -16.326005483997, 1e-10)
			et.Near(t, "lowest eigenvalue", r.Eigenvalues[0], lowest, 1e-8)
		}
	})
}

func TestIMFConvergesQuadratically(t *testing.T) {
	methods := []method{imf(0, 2), imf(2, 0), imf(1, 1), imf(0.5, 0.75), imf(-0.5, 3), imf(3, 4), splitting(search.Splitting{})}
	forEach(t, methods, func(t *testing.T, m method) {
		for _, metric := range []energy.Metric{energy.L2, energy.Projected, energy.HMinus1} {
			p, x := nucleus(paperGrid(), metric)
			if metric == energy.L2 {
				p, x = pose(et.Energy(paperGrid(), tilted(0.04, 0.3)), dip(paperGrid(), 0.66, 0.75, 0.08, 0.5))
			}
			top := converges(t, saddle(1), p, x)
			// From a distance d, one cycle leaves a residual of order d².
			away := make([]float64, len(x))
			copy(away, []float64{0.3, 1, 0, -0.5, 0, 0.4})
			p.Space().Project(away)
			left := func(d float64) float64 {
				return et.Must(m.run(p, et.Moved(top.X, d, away), search.Options{MaxIterations: 1})).Residual
			}
			if order := math.Log10(left(1e-3)/left(1e-5)) / 2; !(order > 1.8) {
				t.Errorf("%s: the order is %.2f", metric, order)
			}
			if r := converges(t, m, p, et.Moved(top.X, 0.01, away)); r.Iterations > 4 {
				t.Errorf("%s: %d cycles: %.2g", metric, r.Iterations, r.History)
			}
		}
	})
}

func TestGADWithGivenOptions(t *testing.T) {
	for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
		p, x := nucleus(paperGrid(), metric)
		for _, m := range []method{gad(0.1, 0, nil), gad(3, 0, nil), gad(1, 0.1, nil), gad(0, 1e6, nil), gad(0, 0, x)} {
			et.Near(t, "energy", converges(t, m, p, x).Energy, paperEnergy, 1e-12)
		}
	}
}

func TestGADFollowsItsEquationOfMotion(t *testing.T) {
	const dt = 1e-9
	for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
		p, x := nucleus(paperGrid(), metric)
		v, g := make([]float64, len(x)), et.Gradient(p, x)
		v[1], v[3] = 2, -1
		p.Space().Project(g)
		dual, velocity := floats.ScaleTo(make([]float64, len(x)), 1, v), floats.ScaleTo(make([]float64, len(x)), -1, g)
		if mobility := p.Space().Mobility; mobility != nil {
			floats.Div(dual, mobility)
			floats.Mul(velocity, mobility)
		}
		floats.AddScaled(velocity, 2*floats.Dot(v, g)/floats.Dot(v, dual), v)
		r := et.Must(gad(1, dt, v).run(p, x, search.Options{MaxIterations: 1}))
		et.Near(t, "error of a step", et.Distance(r.X, et.Moved(x, dt, velocity)), 0, 1e-4*dt*norm(velocity))
	}
}
