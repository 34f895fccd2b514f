package search_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

func TestMain(m *testing.M) { et.Main(m, 50) }

// truth is the whole spectrum at a state, from the Hessian's matrix.
type truth struct {
	// plain and metric are the eigenvalues of H and of M H on the allowed subspace, ascending.
	plain, metric []float64
}

// allowedBasis returns orthonormal columns that span the directions which the metric allows.
func allowedBasis(space *problem.Space) mat.Matrix {
	n, excluded := space.Dim, space.Dim-space.Free()
	if excluded == 0 {
		return mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))
	}
	normals := mat.NewDense(n, excluded, nil)
	for j, i := range space.Frozen {
		normals.Set(i, j, 1)
	}
	for j, c := range space.Conserved {
		normals.SetCol(len(space.Frozen)+j, c)
	}
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(normals)
	qr.QTo(&q)
	return q.Slice(0, n, excluded, n)
}

func diagonalize(a mat.Matrix) ([]float64, *mat.Dense) {
	n, _ := a.Dims()
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(mat.NewSymDense(n, mat.DenseCopyOf(a).RawMatrix().Data), true) {
		panic("the dense solver failed")
	}
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil), &vectors
}

func denseTruth(p problem.Problem, x []float64) truth {
	space, n := p.Space(), len(x)
	if space.Free() == 0 {
		return truth{}
	}
	p.Linearize(x)
	hessian := mat.NewDense(n, n, nil)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		hessian.SetRow(i, et.Hessian(p, unit))
	}
	basis := allowedBasis(space)
	var reduced mat.Dense
	reduced.Product(basis.T(), hessian, basis)
	plain, _ := diagonalize(&reduced)
	if space.Mobility == nil {
		return truth{plain, plain}
	}
	// With Bᵀ M B = Uᵀ U, the eigenvalues of M H are those of U (Bᵀ H B) Uᵀ.
	var mobility, weighted mat.Dense
	var cholesky mat.Cholesky
	var upper mat.TriDense
	mobility.Product(basis.T(), mat.NewDiagDense(n, space.Mobility), basis)
	if !cholesky.Factorize(mat.NewSymDense(space.Free(), mobility.RawMatrix().Data)) {
		panic("the mobility is not positive")
	}
	cholesky.UTo(&upper)
	weighted.Product(&upper, &reduced, upper.T())
	metric, _ := diagonalize(&weighted)
	return truth{plain, metric}
}

func countBelow(values []float64, limit float64) int {
	count := 0
	for count < len(values) && values[count] < limit {
		count++
	}
	return count
}

func norm(v []float64) float64 { return floats.Norm(v, 2) }

// spectrumFault compares the spectrum of a result with the dense one.
func spectrumFault(p problem.Problem, r *search.Result, count int) error {
	want, space := denseTruth(p, r.X), p.Space()
	if !r.Complete {
		return fmt.Errorf("the count is incomplete: %s", r.Advice)
	}
	// An eigenvalue within a factor of two of the threshold may fall on either side.
	zero, last := r.ZeroThreshold, r.Index+r.ZeroModes
	if r.Index < countBelow(want.plain, -2*zero) || r.Index > countBelow(want.plain, -zero/2) ||
		last < countBelow(want.plain, zero/2) || last > countBelow(want.plain, 2*zero) {
		return fmt.Errorf("index %d with %d zero modes up to %.2g, but the eigenvalues begin %.4g",
			r.Index, r.ZeroModes, zero, want.plain[:min(last+3, len(want.plain))])
	}
	values := slices.Concat(want.metric[:r.Index], want.metric[last:])
	if least := min(max(r.Index+1, count), len(values)); len(r.Eigenvalues) < least || len(r.Eigenvalues) > len(values) {
		return fmt.Errorf("%d eigenvalues, want %d to %d", len(r.Eigenvalues), least, len(values))
	}
	fastest := 1.0
	if space.Mobility != nil {
		fastest = floats.Max(space.Mobility)
	}
	for i, got := range r.Eigenvalues {
		if !(math.Abs(got-values[i]) <= 1e-4*math.Abs(values[i])+zero*fastest) {
			return fmt.Errorf("eigenvalue %d of %.8g should be %.8g", i, r.Eigenvalues, values[i])
		}
	}
	// The error of an eigenvalue is of second order in that of its mode, so this residual is neutral.
	slack := math.Sqrt(zero * floats.Norm(want.plain, math.Inf(1)))
	for i, mode := range r.Modes {
		if err := modeFault(p, mode, r.Eigenvalues[i], space.Mobility, slack); err != nil {
			return fmt.Errorf("mode %d: %w", i, err)
		}
	}
	for i, mode := range r.Neutral {
		if err := modeFault(p, mode, r.NeutralValues[i], nil, slack); err != nil {
			return fmt.Errorf("zero mode %d: %w", i, err)
		}
	}
	return nil
}

// modeFault checks that an allowed unit vector solves H v = λ v / M at the linearized state.
func modeFault(p problem.Problem, mode []float64, value float64, mobility []float64, slack float64) error {
	allowed, dual := slices.Clone(mode), slices.Clone(mode)
	p.Space().Project(allowed)
	if mobility != nil {
		floats.Div(dual, mobility)
	}
	miss := et.Moved(et.Hessian(p, mode), -value, dual)
	p.Space().Project(miss)
	if !(math.Abs(norm(mode)-1) < 1e-9 && et.Distance(allowed, mode) < 1e-9 && norm(miss) <= 1e-2*math.Abs(value)*norm(dual)+slack) {
		return fmt.Errorf("norm %g, residual %g for the eigenvalue %g", norm(mode), norm(miss), value)
	}
	return nil
}

// resultFault checks what every result promises, and all that a converged one does.
func resultFault(p problem.Problem, start []float64, r *search.Result, index int) error {
	moved := et.Moved(r.X, -1, start)
	allowed := slices.Clone(moved)
	p.Space().Project(allowed)
	switch {
	case math.IsNaN(r.Energy-r.Energy) || math.IsNaN(r.Residual):
		return fmt.Errorf("energy %g, residual %g", r.Energy, r.Residual)
	case len(r.History) != r.Iterations+1:
		return fmt.Errorf("%d records for %d cycles", len(r.History), r.Iterations)
	case r.Converged() != (r.Advice == ""):
		return fmt.Errorf("status %s with the advice %q", r.Status, r.Advice)
	case !r.Converged():
		return nil
	case et.Distance(allowed, moved) > 1e-12*(norm(start)+norm(r.X)):
		return fmt.Errorf("the mass changed by %g", et.Distance(allowed, moved))
	case r.Index != index:
		return fmt.Errorf("converged with index %d, not %d", r.Index, index)
	}
	handed := make([]float64, len(start))
	p.Rounded(handed, r.X)
	g := et.Gradient(p, handed)
	if p.Space().Project(g); !(norm(g) <= r.Tol*(1+1e-9)) {
		return fmt.Errorf("converged with the residual %g above tol %g", norm(g), r.Tol)
	}
	if err := spectrumFault(p, r, 0); err != nil {
		return err
	}
	again := et.Must(search.Classify(p, handed, search.Options{}))
	if !again.Converged() || again.Index != r.Index || again.ZeroModes != r.ZeroModes {
		return fmt.Errorf("converged with index %d and %d zero modes, but Classify says %s, %d, %d: %s",
			r.Index, r.ZeroModes, again.Status, again.Index, again.ZeroModes, again.Advice)
	}
	return nil
}

func noFault(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// converges runs a method, which must converge, and checks its result against the dense spectrum.
func converges(t rapid.TB, m method, p problem.Problem, start []float64) *search.Result {
	t.Helper()
	r := et.Must(m.run(p, start, search.Options{}))
	hasStatus(t, r, search.Converged)
	noFault(t, resultFault(p, start, r, m.index))
	return r
}

func hasStatus(t rapid.TB, r *search.Result, want search.Status) {
	t.Helper()
	if r.Status != want {
		t.Fatalf("status %s after %d cycles, want %s: energy %.12g, residual %.2g, index %d: %s",
			r.Status, r.Iterations, want, r.Energy, r.Residual, r.Index, r.Advice)
	}
}

func hasCounts(t rapid.TB, r *search.Result, index, zeroModes int) {
	t.Helper()
	if r.Index != index || r.ZeroModes != zeroModes || !r.Complete {
		t.Fatalf("index %d with %d zero modes (complete: %v), want %d with %d; eigenvalues %.4g",
			r.Index, r.ZeroModes, r.Complete, index, zeroModes, r.Eigenvalues)
	}
}
