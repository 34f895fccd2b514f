package rate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// translationShare is how much of a mode, squared, must be a translation for it to count as one.
const translationShare = 0.9

// orbit is the set of a state's translates.
type orbit struct {
	// modes are the orthonormal eigenvectors along it.
	modes [][]float64
	// logWeight is the log of ∫ exp(-ΔF/T) over it, divided by sqrt(2πT) for each mode.
	logWeight float64
	// pinned says that the grid's hold on the state is not small beside the temperature.
	pinned bool
}

// findOrbit integrates over the translates of x, at which p is linearized. The error continues
// a sentence about the state.
func findOrbit(p problem.Problem, x []float64, spectrum search.Spectrum, temperature float64) (orbit, error) {
	tangents := tangentsAt(p, x)
	span, logVolume := orbitVolume(p.Space().Axes, tangents, waveLattice(p, x))

	var o orbit
	for _, mode := range slices.Concat(spectrum.Neutral, spectrum.Modes[spectrum.Index:]) {
		share := make([]float64, len(span))
		vec.Gram(share, [][]float64{mode}, span)
		if mode = slices.Clone(mode); vec.Dot(share, share) > translationShare && eigen.Orthonormalize(mode, o.modes) > 0.1 {
			o.modes = append(o.modes, mode)
		} else if len(o.modes) < spectrum.ZeroModes {
			return o, fmt.Errorf("has a zero mode that is not a translation along a periodic axis (zero modes: %d, translations: %d), "+
				"so the volume of its orbit is unknown: break that symmetry with a small term, use a periodic box, "+
				"or move away from the bifurcation", spectrum.ZeroModes, len(span))
		}
	}

	o.logWeight = logVolume - float64(len(o.modes))/2*math.Log(2*math.Pi*temperature)
	product := vec.New(len(x))
	for _, mode := range o.modes {
		// A shift s along the mode changes the energy by about depth T (1 - cos(2πs/cell)).
		p.Hessian(product, mode)
		depth := vec.Dot(mode, product) * math.Pow(cellLength(p.Space().Axes, tangents, mode)/(2*math.Pi), 2) / temperature
		o.logWeight += logMeanBoltzmann(depth)
		o.pinned = o.pinned || math.Abs(depth) > 0.1
	}
	// A translation too stiff to be among the softest modes stays in the determinant, and counts once for each cell.
	counted := slices.Clone(o.modes)
	for _, direction := range span {
		if len(counted) < len(span) && eigen.Orthonormalize(direction, counted) > 0.5 {
			counted, o.pinned = append(counted, direction), true
			o.logWeight -= math.Log(cellLength(p.Space().Axes, tangents, direction))
		}
	}
	return o, nil
}

// tangentsAt returns the derivative of x along each axis.
func tangentsAt(p problem.Problem, x []float64) [][]float64 {
	tangents := make([][]float64, len(p.Space().Axes))
	for a := range tangents {
		tangents[a] = vec.New(len(x))
		p.Translation(tangents[a], x, a)
	}
	return tangents
}

// orbitVolume returns an orthonormal basis of the orbit's tangent space, and the log of its volume.
// The phases of the lattice's basis waves cover the orbit exactly once as each runs through 2π.
func orbitVolume(axes []problem.Axis, tangents [][]float64, lattice []wave) (span [][]float64, logVolume float64) {
	if len(lattice) == 0 {
		return nil, 0
	}
	// Column j of shifts is a shift, in boxes, that turns wave j once and no other.
	waves, turns := mat.NewDense(len(lattice), len(axes), nil), mat.NewDense(len(lattice), len(lattice), nil)
	for j, w := range lattice {
		turns.Set(j, j, 1)
		for a := range axes {
			waves.Set(j, a, float64(w[a]))
		}
	}
	var shifts mat.Dense
	// The rows are in echelon form, so the system has full rank.
	_ = shifts.Solve(waves, turns)
	for j := range lattice {
		edge := vec.New(len(tangents[0]))
		for a, axis := range axes {
			vec.Axpy(edge, shifts.At(a, j)*axis.Period, tangents[a])
		}
		eigen.Deflate(edge, span)
		length := vec.Normalize(edge)
		span, logVolume = append(span, edge), logVolume+math.Log(length)
	}
	return span, logVolume
}

// cellLength returns how far a shift by one cell moves the state, along the axis nearest to a direction.
func cellLength(axes []problem.Axis, tangents [][]float64, direction []float64) (length float64) {
	nearest := 0.0
	for a, tangent := range tangents {
		if along := math.Abs(vec.Dot(direction, tangent)); along > nearest {
			nearest, length = along, vec.Norm(tangent)*axes[a].Cell
		}
	}
	return length
}

// logMeanBoltzmann returns the log of the mean of exp(-a (1 - cos θ)), which is log I₀(a) - a.
func logMeanBoltzmann(a float64) float64 {
	size := math.Abs(a)
	if size > 200 {
		return size - a - math.Log(2*math.Pi*size)/2 + 1/(8*size)
	}
	// The midpoint rule converges geometrically on a periodic function.
	const points = 64
	sum := 0.0
	for i := range points {
		sum += math.Exp(a * math.Cos(math.Pi*(float64(i)+0.5)/points))
	}
	return math.Log(sum/points) - a
}
