package energytest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/testenv"
)

// Main is testenv.Main.
func Main(m *testing.M, checks int) { testenv.Main(m, checks) }

// Direction returns a random unit vector.
func Direction(n int, seed uint64) []float64 {
	random, v := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	vec.Scale(v, 1/vec.Norm(v), v)
	return v
}

// Moved returns x + t v.
func Moved(x []float64, t float64, v []float64) []float64 {
	y := slices.Clone(x)
	vec.Axpy(y, t, v)
	return y
}

// Distance returns the Euclidean distance.
func Distance(a, b []float64) float64 { return vec.Norm(Moved(a, -1, b)) }

// Poisoned returns an output that must be overwritten in full.
func Poisoned(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// Gradient returns the gradient at x.
func Gradient(p problem.Problem, x []float64) []float64 {
	g := Poisoned(len(x))
	p.Gradient(g, x)
	return g
}

// Hessian returns the product with v.
func Hessian(p problem.Problem, v []float64) []float64 {
	h := Poisoned(len(v))
	p.Hessian(h, v)
	return h
}

// Precondition returns the preconditioned r.
func Precondition(p problem.Problem, r []float64, shift float64) []float64 {
	z := Poisoned(len(r))
	p.Precondition(z, r, shift)
	return z
}

// Near ends the test unless got is within a tolerance of want.
func Near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if difference := math.Abs(got - want); difference > tolerance || math.IsNaN(difference) {
		t.Fatalf("%s = %.16g, want %.16g within %.2g", what, got, want, tolerance)
	}
}

// Refused fails the test unless there is an error that holds all the words.
func Refused(t rapid.TB, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("want an error with %q, got %v", word, err)
		}
	}
}

// Failure returns the error of a call with two results.
func Failure[T any](_ T, err error) error { return err }

// CheckDerivatives compares the gradient and the Hessian of a problem whose scales are of order 1
// with central differences. Of three steps the best counts, since a kink may lie within a long one.
func CheckDerivatives(t rapid.TB, p problem.Problem, x []float64) {
	t.Helper()
	v, w := Direction(len(x), 1), Direction(len(x), 2)
	g := Poisoned(len(x))
	value := p.ValueGradient(g, x)
	Near(t, "Value", p.Value(x), value, 1e-13*(1+math.Abs(value)))
	Near(t, "Gradient less ValueGradient", Distance(Gradient(p, x), g), 0, 1e-13*(1+vec.Norm(g)))

	p.Linearize(x)
	hv := Hessian(p, v)
	slopeError, productError := math.Inf(1), math.Inf(1)
	for _, h := range []float64{1e-4, 1e-5, 1e-6} {
		ahead, behind := Moved(x, h, v), Moved(x, -h, v)
		slopeError = min(slopeError, math.Abs((p.Value(ahead)-p.Value(behind))/(2*h)-vec.Dot(g, v)))
		change := Moved(Gradient(p, ahead), -1, Gradient(p, behind))
		productError = min(productError, vec.Norm(Moved(hv, -1/(2*h), change)))
	}
	Near(t, "error of the gradient", slopeError, 0, 1e-7*(1+vec.Norm(g))+1e-10*math.Abs(value))
	Near(t, "error of the Hessian", productError, 0, 1e-7*(1+vec.Norm(hv))+1e-10*vec.Norm(g))
	hw := Hessian(p, w)
	Near(t, "w·Hv", vec.Dot(w, hv), vec.Dot(v, hw), 1e-12*(1+vec.Norm(hv)+vec.Norm(hw)))
	if !slices.Equal(Hessian(p, v), hv) {
		t.Fatal("other calls disturbed the linearization")
	}
}
