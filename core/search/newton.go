package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// model is the quadratic ½ zᵀ A z - forceᵀ z on the complement of held, where A is the Hessian
// plus the low-rank term Σ updates[i] weights[i, j] updates[j]ᵀ.
type model struct {
	// held is orthonormal, and orthogonal to the force and to the updates.
	held, updates [][]float64
	weights       []float64
	// radius bounds the step. horizon is the length at which the quadratic model would be
	// wholly wrong; solving more accurately than the model is right would be wasted.
	radius, horizon float64
	// enough is the share of the force that may be left in any case.
	enough float64
}

const (
	maxNewtonIterations = 400
	// forcing is the share of the force that may be left at most.
	forcing = 0.1
	// expectedError scales the estimate scale × length² / horizon of the force that nonlinearity adds.
	expectedError = 0.1
)

// newton minimizes a model by preconditioned conjugate gradients, stopping at the radius or
// going to it along negative curvature (Steihaug's method).
type newton struct {
	*run
	model
	// vectors is step, force, direction, image, updates and held, in that order.
	vectors                       [][]float64
	step, force, direction, image []float64
	products, coef                []float64
}

// minimizeModel returns the step, from the pool, and leaves in force what remains of it.
// It reports whether the radius limited the step.
func (r *run) minimizeModel(m model, force []float64) (step []float64, limited bool, err error) {
	n := newton{run: r, model: m, step: r.pool.Get(), force: force, direction: r.pool.Get(), image: r.pool.Get()}
	defer r.pool.Put(n.direction, n.image)
	n.vectors = append(append([][]float64{n.step, force, n.direction, n.image}, m.updates...), m.held...)
	n.products, n.coef = make([]float64, 2*len(n.vectors)), make([]float64, 2*len(n.vectors))
	vec.Zero(n.step)
	limited, err = n.iterate()
	return n.step, limited, err
}

// iterate runs the conjugate gradients.
//
// A step along a nearly neutral mode is long, and is only right if the stiffer modes were at
// rest when the Hessian was taken. So the iteration remembers the point where the force was
// least, and falls back on it when going on would add more nonlinear force than it removes.
// The next cycle then starts at rest, and takes the long step.
func (n *newton) iterate() (limited bool, err error) {
	var rest struct {
		step, force []float64
		expected    float64
	}
	defer func() {
		if rest.step != nil {
			n.pool.Put(rest.step, rest.force)
		}
	}()
	weight := n.nextDirection(0)
	initial := math.Sqrt(weight) * math.Sqrt(n.scale)
	left, length := initial, 0.0
	nonlinear := func(length float64) float64 { return n.scale * length * (length / n.horizon) }
	for range maxNewtonIterations {
		if !(left > n.enough*initial) || left <= forcing*initial && left <= expectedError*nonlinear(length) {
			break
		}
		if err := n.Monitor.Err(); err != nil {
			return false, err
		}
		var alpha, reached float64
		if alpha, reached, limited = n.stride(weight, length); !finite(alpha) {
			return false, eigen.ErrNotFinite
		}
		before := left + nonlinear(length)
		if rest.step == nil && left <= 0.5*initial && nonlinear(reached) > 4*before {
			rest.step, rest.force, rest.expected = n.pool.Copy(n.step), n.pool.Copy(n.force), before
		}
		n.advance(alpha)
		if length = reached; limited {
			break
		}
		weight = n.nextDirection(weight)
		left = math.Sqrt(weight) * math.Sqrt(n.scale)
	}
	if rest.step != nil && rest.expected < nonlinear(length) {
		vec.Copy(n.step, rest.step)
		vec.Copy(n.force, rest.force)
		return false, nil
	}
	return limited, nil
}

// nextDirection makes the direction conjugate to the last one, and returns force × preconditioned force.
func (n *newton) nextDirection(previous float64) float64 {
	z := n.image
	n.smooth(z, n.force)
	// Here the list is read as: force, direction, z, updates, held.
	list := n.vectors[1:]
	coef := n.coef[:len(list)]
	clear(coef)
	firstHeld := len(list) - len(n.held)
	weight := vec.Dot(z, n.force)
	if len(n.held) > 0 {
		vec.Gram(coef[firstHeld:], list[2:3], n.held)
		for i := firstHeld; i < len(coef); i++ {
			coef[i] = -coef[i]
		}
	}
	coef[2] = 1
	if previous > 0 {
		coef[1] = weight / previous
	}
	vec.Combine(list[1:2], list, coef)
	return max(weight, 0)
}

// stride applies the model to the direction and chooses the multiple alpha of it to add to a
// step of the given length. It returns the new length, and whether that is the radius.
func (n *newton) stride(weight, length float64) (alpha, reached float64, limited bool) {
	n.hessian(n.image, n.direction)
	vec.Gram(n.products, n.vectors[2:4], n.vectors)
	withDirection := n.products[:len(n.vectors)]
	cross, square, curvature := withDirection[0], withDirection[2], withDirection[3]
	along := withDirection[4 : 4+len(n.updates)]
	for i, a := range along {
		for j, b := range along {
			curvature += a * n.weights[i*len(along)+j] * b
		}
	}
	if !finite(curvature) {
		return math.NaN(), 0, false
	}
	alpha = weight / curvature
	reached = math.Sqrt(max(0, length*length+alpha*(2*cross+alpha*square)))
	// Along a neutral mode the sign of the curvature means nothing, and Newton's step stands.
	neutral := math.Abs(curvature) <= zeroTolerance*n.scale*square
	if (curvature > 0 || neutral) && reached <= n.radius {
		return alpha, reached, false
	}
	middle := -cross / square
	half := math.Sqrt(middle*middle + max(0, n.radius-length)*(n.radius+length)/square)
	return middle + half, n.radius, true
}

// advance adds alpha times the direction to the step, and updates the force.
func (n *newton) advance(alpha float64) {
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
	vec.Combine(n.vectors[:2], n.vectors, n.coef)
}
