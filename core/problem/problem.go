// Package problem is the one interface between energies and methods.
//
// A state is a vector of orthonormal coordinates: the Euclidean dot product of two vectors is
// the L² product of the fields they stand for. Fields use their transform coefficients, so the
// metric and the stiff part of the Hessian are diagonal; potentials use the point itself.
package problem

// Problem is an energy with its workspace. It is for one goroutine; Clone makes another.
// Outputs never alias inputs, and no method allocates once it has been called before.
type Problem interface {
	// Space describes the coordinates and the metric. It is shared and read-only.
	Space() *Space
	// Value returns the energy, which is not finite where x is outside the density's domain.
	Value(x []float64) float64
	// Gradient writes the plain L² variation, which is not projected.
	Gradient(dst, x []float64)
	// ValueGradient does the work of Value and Gradient in one pass.
	ValueGradient(dst, x []float64) float64
	// Linearize fixes the state for Hessian and Precondition. Calls to the other methods,
	// and later changes to x, do not disturb it.
	Linearize(x []float64) Curvature
	// Hessian writes the plain L² second variation times v, which is not projected.
	Hessian(dst, v []float64)
	// Precondition writes an approximation of (H + shift)⁻¹ r on the allowed subspace.
	// It is symmetric, and positive definite there when shift > -Curvature.Lowest.
	Precondition(dst, r []float64, shift float64)
	// Translation writes the derivative of the state x along Space().Axes[i].
	Translation(dst, x []float64, i int)
	// Rounded writes what x becomes when it is handed to the user as a field and read back.
	Rounded(dst, x []float64)
	// Work counts what this workspace has done so far.
	Work() Work
	// Clone returns a new workspace for the same energy.
	Clone() Problem
}

// Curvature summarises a Hessian as a diagonal part and the size of what that leaves out.
// It does not depend on how the density was written.
type Curvature struct {
	// Diagonal is the Hessian with every coefficient replaced by its mean.
	// It is valid until the next Linearize.
	Diagonal []float64
	// Lowest is the least entry of Diagonal among the coordinates that are not frozen.
	Lowest float64
	// Least is Lowest where the terms without derivatives are at their least, not their mean.
	Least float64
	// Gap is the distance from Lowest to the next distinct entry, or 0 if there is none.
	Gap float64
	// Spread is the root mean square of the terms without derivatives that Diagonal leaves out.
	Spread float64
	// Softest is the typical curvature of the softest field or coordinate, or 0 if all are alike.
	// Fields in different units may differ by many orders.
	Softest float64
	// Stiffness is the root mean square of the Hessian on white noise. It sets the round-off floor.
	Stiffness float64
}

// Scale is the typical curvature of the soft modes. Every default threshold is relative to it.
// Where those terms are far stiffer in some places than in others, as under a penalty mask, the
// soft modes live in the others. The gap stands in where they vanish, as at a critical point.
func (c Curvature) Scale() float64 {
	scale := max(min(max(c.Lowest, -c.Lowest, c.Spread), 30*max(c.Least, -c.Least, c.Gap)), 1e-3*c.Gap)
	if c.Softest > 0 {
		return min(scale, max(100*c.Softest, 1e-12*scale))
	}
	return scale
}

// Work counts evaluations. A round trip is two transforms.
type Work struct {
	Gradients, Hessians, Transforms int
}

// Plus returns the sum of two counts.
func (w Work) Plus(other Work) Work {
	return Work{w.Gradients + other.Gradients, w.Hessians + other.Hessians, w.Transforms + other.Transforms}
}

// Minus returns the work done since an earlier count.
func (w Work) Minus(earlier Work) Work {
	return Work{w.Gradients - earlier.Gradients, w.Hessians - earlier.Hessians, w.Transforms - earlier.Transforms}
}
