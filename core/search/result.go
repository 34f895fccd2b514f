// Package search finds stationary states and checks their index.
package search

import "saddlelab/core/problem"

// Status names how a method ended.
type Status string

// The ways in which a method ends.
const (
	Converged     Status = "converged"
	WrongIndex    Status = "wrong_index"
	MaxIterations Status = "max_iterations"
	Diverged      Status = "diverged"
	Stalled       Status = "stalled"
	Stopped       Status = "stopped"
)

// Options are common to every method. Zero values are the defaults.
type Options struct {
	// Tol bounds the residual. The default follows the problem's scale and round-off floor.
	Tol           float64
	MaxIterations int
	// Count is the least number of eigenvalues to report.
	Count int
	// MaxIndex is the index past which counting may stop, leaving the spectrum incomplete.
	// The default is 256 for Classify, and 32 more than was sought for a search that failed.
	MaxIndex int
	Monitor  problem.Monitor
}

// Record is the state of affairs at the start or after a cycle.
type Record struct {
	Energy, Residual float64
}

// Spectrum is the low end of the Hessian's spectrum on the subspace that the metric allows.
type Spectrum struct {
	// Index and ZeroModes count the negative and the neutral eigenvalues.
	Index, ZeroModes int
	// Complete is false when counting was cut short; the counts are then lower bounds.
	Complete bool
	// ZeroThreshold is the size up to which an eigenvalue of the L² Hessian counts as neutral.
	ZeroThreshold float64
	// Eigenvalues are in the metric, ascending, without the neutral ones: every negative one
	// and at least the first positive. Modes are their eigenvectors, of unit L² norm; a uniform
	// state of very high index has modes for the leading eigenvalues only.
	Eigenvalues []float64
	Modes       [][]float64
	// Neutral is an L²-orthonormal basis of the zero modes, and NeutralValues their L² eigenvalues.
	Neutral       [][]float64
	NeutralValues []float64
}

// Result is the last finite state of a method, with the verdict on it.
type Result struct {
	X []float64
	// Residual is the norm of the projected gradient, and Tol the bound that it was held to.
	Energy, Residual, Tol float64
	Spectrum
	Status Status
	// Advice gives the cause and what to try. It is empty for a converged result.
	Advice     string
	Iterations int
	History    []Record
	Work       problem.Work
}

// Converged reports whether both the residual and the index are right.
func (r *Result) Converged() bool {
	return r.Status == Converged
}
