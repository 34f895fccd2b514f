package steady

import (
	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/krylov"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

const solveIterations = 1000

// Solver inverts a Hessian on the allowed subspace, less some held directions.
// It is for one goroutine.
type Solver struct {
	// Held is an orthonormal basis of the directions that are left out.
	Held [][]float64
	// Strayed is how far Newton has last moved a state, translations apart.
	Strayed float64

	p       problem.Problem
	shift   float64
	minres  *krylov.MINRES
	monitor problem.Monitor
}

// NewSolver returns a solver for states of length dim, which the monitor can interrupt.
func NewSolver(dim int, monitor problem.Monitor) *Solver {
	return &Solver{minres: krylov.NewMINRES(dim), monitor: monitor.Inner()}
}

// Linearize selects the Hessian of p at x, with nothing held.
func (s *Solver) Linearize(p problem.Problem, x []float64) {
	s.p, s.shift, s.Held = p, Shift(p.Linearize(x)), nil
}

// HoldTranslations holds the translations of x, along which the Hessian is singular or nearly so.
// Where a coarse grid pins the state, the force g has a part along them; once that is most of
// what is left of g, they stay free, and the result is false.
func (s *Solver) HoldTranslations(x, g []float64, tol float64) bool {
	s.Held = Translations(s.p, x)
	rest := Scaled(1, g)
	eigen.Deflate(rest, s.Held)
	if residual := vec.Norm(g); residual > tol/2 && vec.Norm(rest) < max(tol/4, residual/1000) {
		s.Held = nil
		return false
	}
	return true
}

// Apply writes the Hessian times v, without conserved and held directions.
func (s *Solver) Apply(dst, v []float64) {
	s.p.Hessian(dst, v)
	s.p.Space().Project(dst)
	eigen.Deflate(dst, s.Held)
}

// Precondition writes a positive definite approximation of the inverse of Apply.
func (s *Solver) Precondition(dst, r []float64) {
	s.p.Precondition(dst, r, s.shift)
	eigen.Deflate(dst, s.Held)
}

// Response returns the step that cancels a force, -H⁻¹ force, and whether it is of any use.
func (s *Solver) Response(force []float64, reduction float64) ([]float64, bool) {
	step := Scaled(-1, force)
	s.p.Space().Project(step)
	eigen.Deflate(step, s.Held)
	if eigen.Deflate(step, s.Held); vec.Norm(step) <= 1e-15*vec.Norm(force) {
		return vec.New(len(step)), true // Nothing but round-off is left.
	}
	reached := s.minres.Solve(s, step, step, krylov.Goal{Reduction: reduction, Iterations: solveIterations, Interrupted: s.monitor.Err})
	s.p.Space().Project(step)
	return step, reached < 0.5
}
