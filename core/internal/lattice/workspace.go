package lattice

import (
	"math"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/vec"
)

// Workspace transforms arrays and applies operators. It is for one goroutine, and allocates only
// on first use. Coefficients are scaled so that their dot product is the L² product.
type Workspace struct {
	// Transforms counts the transforms so far.
	Transforms int

	lattice *Lattice
	plans   [1 << MaxAxes]*fft.Plan
	job     application
}

// NewWorkspace returns a workspace of the caller's own.
func (l *Lattice) NewWorkspace() *Workspace {
	return &Workspace{lattice: l, job: application{lattice: l}}
}

// Borrow returns a workspace for a short job, which ends with Release.
func (l *Lattice) Borrow() *Workspace {
	if w, ok := l.workspaces.Get().(*Workspace); ok {
		return w
	}
	return l.NewWorkspace()
}

// Release hands a borrowed workspace back.
func (w *Workspace) Release() { w.lattice.workspaces.Put(w) }

func (w *Workspace) plan(b Basis) *fft.Plan {
	if w.plans[b] == nil {
		l := w.lattice
		sizes, kinds := make([]int, len(l.Axes)), make([]fft.Kind, len(l.Axes))
		for a, axis := range l.Axes {
			sizes[a], kinds[a] = axis.N, fft.Fourier
			if b.Sine(a) {
				kinds[a] = fft.Sine
			} else if !axis.Periodic() {
				kinds[a] = fft.Cosine
			}
		}
		w.plans[b] = fft.NewPlan(sizes, kinds, math.Sqrt(l.Cell))
	}
	return w.plans[b]
}

// Forward writes the coefficients of src in a basis. dst may be src.
func (w *Workspace) Forward(b Basis, dst, src []float64) {
	w.Transforms++
	w.plan(b).Forward(dst, src)
}

// Inverse writes the values that have the coefficients src. dst may be src.
func (w *Workspace) Inverse(b Basis, dst, src []float64) {
	w.Transforms++
	w.plan(b).Inverse(dst, src)
}

// Multiply writes diagonal∘src + Forward(weight∘Inverse(src)). diagonal may be nil.
func (w *Workspace) Multiply(b Basis, dst, src, weight, diagonal []float64) {
	w.Transforms += 2
	w.plan(b).Multiply(dst, src, weight, diagonal)
}

// Apply writes scale·op·src. dst may be src if the operator is diagonal.
func (w *Workspace) Apply(dst []float64, scale float64, op *Operator, src []float64) {
	w.job.do(op, dst, src, scale, false)
}

// Accumulate adds scale·op·src to dst.
func (w *Workspace) Accumulate(dst []float64, scale float64, op *Operator, src []float64) {
	w.job.do(op, dst, src, scale, true)
}

// AddSymbol adds scale times the entries of a diagonal operator to dst.
func (w *Workspace) AddSymbol(dst []float64, scale float64, op *Operator) {
	w.job.do(op, dst, nil, scale, true)
}

// Evaluate returns scale·m applied to values that are expanded in a basis, as new values.
func (l *Lattice) Evaluate(scale float64, m Monomial, from Basis, values []float64) []float64 {
	result := vec.New(l.Size)
	if l.Vanishes(m, from) {
		return result
	}
	w, op := l.Borrow(), l.Prepare(m, from)
	defer w.Release()
	coefficients := result
	if !m.IsDiagonal() {
		coefficients = vec.New(l.Size)
	}
	w.Forward(from, coefficients, values)
	w.Apply(result, scale, op, coefficients)
	w.Inverse(op.To, result, result)
	return result
}

// Symbol returns the entries of a diagonal monomial in a basis.
func (l *Lattice) Symbol(m Monomial, b Basis) []float64 {
	w, symbol := l.Borrow(), vec.New(l.Size)
	defer w.Release()
	w.AddSymbol(symbol, 1, l.Prepare(m, b))
	return symbol
}
