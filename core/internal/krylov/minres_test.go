package krylov

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	et "saddlelab/core/internal/energytest"
)

func TestMain(m *testing.M) { et.Main(m, 100) }

type dense struct {
	matrix  mat.Matrix
	weights []float64
}

func (d dense) Apply(dst, v []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(d.matrix, mat.NewVecDense(len(v), v))
}

func (d dense) Precondition(dst, r []float64) { floats.MulTo(dst, d.weights, r) }

func TestSolvesIndefiniteSystemsInAnyUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, seed := rapid.IntRange(1, 30).Draw(t, "n"), rapid.Uint64().Draw(t, "seed")
		unit := math.Pow(10, float64(rapid.IntRange(-100, 100).Draw(t, "exponent")))
		matrix, weights := mat.NewSymDense(n, et.Direction(n*n, seed)), make([]float64, n)
		for i := range n {
			matrix.SetSym(i, i, float64(2+i)*math.Pow(-1, float64(i)))
			weights[i] = 1 / (unit * float64(1+i%3))
		}
		matrix.ScaleSym(unit, matrix)
		system, want, x := dense{matrix, weights}, et.Direction(n, seed+1), make([]float64, n)
		system.Apply(x, want)
		reached := NewMINRES(n).Solve(system, x, x, Goal{Reduction: 1e-12, Iterations: 10 * n})
		et.Near(t, "the reduction", reached, 0, 1e-12)
		et.Near(t, "the error", et.Distance(x, want), 0, 1e-9)
	})
}

func TestSingularSystemLeavesItsNullSpace(t *testing.T) {
	system, x := dense{mat.NewDiagDense(3, []float64{0, -2, 4}), []float64{1, 1, 1}}, et.Poisoned(3)
	reached := NewMINRES(3).Solve(system, x, []float64{1, 2, 2}, Goal{Reduction: 1e-12, Iterations: 2})
	et.Near(t, "the reduction", reached, 1.0/3, 1e-12)
	et.Near(t, "the error", et.Distance(x[1:], []float64{-1, 0.5}), 0, 1e-12)

	interrupted := Goal{Iterations: 9, Interrupted: func() error { return errors.New("stop") }}
	et.Near(t, "an interrupted reduction", NewMINRES(3).Solve(system, x, []float64{0, 2, 2}, interrupted), 1, 0)
}
