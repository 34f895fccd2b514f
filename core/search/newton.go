package search

import (
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// model is the quadratic ½ zᵀ A z - forceᵀ z on the complement of held, where A is the Hessian
// plus lift, plus the low-rank term Σ updates[i] weights[i, j] updates[j]ᵀ.
type model struct {
	// held is orthonormal, and orthogonal to the force and to the updates.
	held, updates [][]float64
	weights       []float64
	lift          float64
	// radius bounds the step. horizon is the length at which the quadratic model would be
	// wholly wrong; solving more accurately than the model is right would be wasted.
	radius, horizon float64
	// enough is the force that may be left in any case, as forceNorm measures it.
	enough float64
}

const (
	maxNewtonIterations = 400
	// forcing is the share of the force that may be left at most.
	forcing = 0.1
	// expectedError scales the estimate scale × length² / horizon of the force that nonlinearity adds.
	expectedError = 0.1
)

// forceNorm is the norm of a force in which stiff modes count less, so that it does not depend on the grid.
func (r *run) forceNorm(force []float64) float64 {
	displacement := r.pool.Get()
	defer r.pool.Put(displacement)
	r.smooth(displacement, force)
	return math.Sqrt(max(0, vec.Dot(force, displacement))) * math.Sqrt(r.scale)
}

// newton minimizes a model by preconditioned conjugate gradients, stopping at the radius or
// going to it along negative curvature (Steihaug's method).
type newton struct {
	*run
	model
	step, force, direction, image, preconditioned []float64
	// vectors is step, force, direction, image, updates and held; products and coef go with it.
	vectors        [][]float64
	products, coef []float64
	// turning is direction, preconditioned and held, and against is force and held.
	turning, against [][]float64
	turnCoef         []float64
	// rest is the step and the force where the force was least.
	rest          [][]float64
	lastCurvature float64
}

// modelStep is the result of minimizing a model.
type modelStep struct {
	// step is from the pool.
	step []float64
	// limited says that the step ends on the radius, and curvature is the model's along its last leg.
	limited   bool
	curvature float64
}

// minimizeModel leaves in force what remains of it after the step.
func (r *run) minimizeModel(m model, force []float64) (modelStep, error) {
	n := newton{run: r, model: m, step: r.pool.Get(), force: force,
		direction: r.pool.Get(), image: r.pool.Get(), preconditioned: r.pool.Get()}
	n.vectors = slices.Concat([][]float64{n.step, force, n.direction, n.image}, m.updates, m.held)
	n.products, n.coef = make([]float64, 2*len(n.vectors)), make([]float64, 2*len(n.vectors))
	n.turning = append([][]float64{n.direction, n.preconditioned}, m.held...)
	n.against, n.turnCoef = append([][]float64{force}, m.held...), make([]float64, len(n.turning))
	vec.Zero(n.step)
	limited, err := n.iterate()
	r.pool.Put(n.direction, n.image, n.preconditioned)
	r.pool.Put(n.rest...)
	if !limited {
		n.lastCurvature = 0
	}
	return modelStep{n.step, limited, n.lastCurvature}, err
}

// iterate runs the conjugate gradients.
//
// A step along a nearly neutral mode is long, and is only right if the stiffer modes were at
// rest when the Hessian was taken. So the iteration remembers the point where the force was
// least, and falls back on it when going on would add more nonlinear force than it removes.
// The next cycle then starts at rest, and takes the long step.
func (n *newton) iterate() (limited bool, err error) {
	weight := n.conjugate(0)
	n.turn()
	initial := math.Sqrt(weight) * math.Sqrt(n.scale)
	left, length := initial, 0.0
	nonlinear := func(length float64) float64 { return n.scale * length * (length / n.horizon) }
	least, expectedAtRest := 0.5*initial, math.Inf(1)
	for range maxNewtonIterations {
		if !(left > n.enough) || left <= forcing*initial && left <= expectedError*nonlinear(length) {
			break
		}
		if err := n.Monitor.Err(); err != nil {
			return false, err
		}
		before, from := left, length
		var alpha float64
		if alpha, length, limited = n.stride(weight, length); !float.Finite(alpha) {
			return false, eigen.ErrNotFinite
		}
		n.advance(n.vectors[:2], alpha)
		if !limited {
			weight = n.conjugate(weight)
			left = math.Sqrt(weight) * math.Sqrt(n.scale)
		}
		if before <= least && (limited || left > before) {
			n.keepRest(alpha)
			least, expectedAtRest = before, before+nonlinear(from)
		}
		if limited {
			break
		}
		n.turn()
	}
	if 4*expectedAtRest < nonlinear(length) {
		vec.Copy(n.step, n.rest[0])
		vec.Copy(n.force, n.rest[1])
		return false, nil
	}
	return limited, nil
}

// keepRest remembers the step and force as they were before the last advance.
func (n *newton) keepRest(alpha float64) {
	if n.rest == nil {
		n.rest = [][]float64{n.pool.Get(), n.pool.Get()}
	}
	n.advance(n.rest, -alpha)
}

// conjugate preconditions the force, and returns their product.
func (n *newton) conjugate(previous float64) float64 {
	n.smooth(n.preconditioned, n.force)
	vec.Gram(n.turnCoef[1:], n.turning[1:2], n.against)
	weight := max(n.turnCoef[1], 0)
	n.turnCoef[0], n.turnCoef[1] = 0, 1
	if previous > 0 {
		n.turnCoef[0] = weight / previous
	}
	for i := 2; i < len(n.turnCoef); i++ {
		n.turnCoef[i] = -n.turnCoef[i]
	}
	return weight
}

// turn sets the direction that conjugate has prepared.
func (n *newton) turn() {
	vec.Combine(n.turning[:1], n.turning, n.turnCoef)
}

// stride applies the model to the direction and chooses the multiple alpha of it to add to a
// step of the given length. It returns the new length, and whether that is the radius.
func (n *newton) stride(weight, length float64) (alpha, reached float64, limited bool) {
	n.hessian(n.image, n.direction)
	if n.lift != 0 {
		vec.Axpy(n.image, n.lift, n.direction)
	}
	vec.Gram(n.products, n.vectors[2:4], n.vectors)
	withDirection := n.products[:len(n.vectors)]
	cross, square, curvature := withDirection[0], withDirection[2], withDirection[3]
	along := withDirection[4 : 4+len(n.updates)]
	for i, a := range along {
		for j, b := range along {
			curvature += a * n.weights[i*len(along)+j] * b
		}
	}
	if !float.Finite(curvature) {
		return math.NaN(), 0, false
	}
	alpha, n.lastCurvature = weight/curvature, curvature/square
	reached = math.Sqrt(max(0, length*length+alpha*(2*cross+alpha*square)))
	if curvature > 0 && reached <= n.radius {
		return alpha, reached, false
	}
	middle := -cross / square
	half := math.Sqrt(middle*middle + max(0, n.radius-length)*(n.radius+length)/square)
	return middle + half, n.radius, true
}

// advance writes the step and the force after moving by alpha times the direction.
func (n *newton) advance(dst [][]float64, alpha float64) {
	count, updates := len(n.vectors), len(n.updates)
	clear(n.coef)
	step, force := n.coef[:count], n.coef[count:]
	step[0], step[2] = 1, alpha
	force[1], force[3] = 1, -alpha
	for i := range updates {
		for j, along := range n.products[4 : 4+updates] {
			force[4+i] -= alpha * n.weights[i*updates+j] * along
		}
	}
	for i := 4 + updates; i < count; i++ {
		force[i] = alpha * n.products[count+i]
	}
	vec.Combine(dst, n.vectors, n.coef)
}
