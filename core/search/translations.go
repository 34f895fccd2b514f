package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// translations are the directions in which the state slides along the invariant axes.
type translations struct {
	// basis is orthonormal. It leaves out the axes along which the state is uniform.
	basis [][]float64
	// axes[i] is the place in Space.Axes of basis[i], and speeds[i] the distance that a shift
	// by unit length moves the state along it.
	axes   []int
	speeds []float64
}

// translations returns vectors from the pool.
func (r *run) translations() translations {
	var t translations
	for i, axis := range r.space.Axes {
		if len(t.basis)+1 >= r.space.Free() {
			break
		}
		v := r.pool.Get()
		r.p.Translation(v, r.here.x, i)
		r.space.Project(v)
		speed := eigen.Orthonormalize(v, t.basis)
		if !(speed*axis.Period > 1e-7*r.size) {
			r.pool.Put(v)
			continue
		}
		t.basis, t.axes, t.speeds = append(t.basis, v), append(t.axes, i), append(t.speeds, speed)
	}
	return t
}

// slideLimit returns the greatest multiple of a step that may be taken. A step that is mostly a
// translation answers the pinning by the grid, which repeats every cell: it may go a quarter of one.
func (r *run) slideLimit(t translations, step []float64) float64 {
	limit, count := math.Inf(1), len(t.basis)
	if count == 0 {
		return limit
	}
	var along [4]float64
	vec.Gram(along[:count+1], [][]float64{step}, append(t.basis[:count:count], step))
	if vec.Dot(along[:count], along[:count]) < 0.5*along[count] {
		return limit
	}
	for i, axis := range t.axes {
		limit = min(limit, r.space.Axes[axis].Cell/4*t.speeds[i]/math.Abs(along[i]))
	}
	return limit
}

// sortTranslations decides which translations are zero modes. The others, which the grid may
// pin, are returned as guesses: the eigensolver judges them like any other mode.
//
// Away from a stationary state, H ∂u = ∂g is not zero even for exact invariance. A translation
// whose curvature is explained by that, and is small or at most excusable, is neutral too.
func (r *run) sortTranslations(excusable float64) (neutral [][]float64, values []float64, guesses [][]float64) {
	t := r.translations()
	image, work := r.pool.Get(), r.pool.Get()
	defer r.pool.Put(image, work)
	// An approximate zero mode v with image h is within about this of an eigenvalue 0.
	doubt := func(v, h []float64) float64 {
		r.smooth(work, h)
		return math.Abs(vec.Dot(v, h)) + 100*vec.Dot(h, work)
	}
	threshold := r.zeroThreshold()
	for i, v := range t.basis {
		r.hessian(image, v)
		value := vec.Dot(v, image)
		isNeutral := doubt(v, image) <= threshold
		if !isNeutral && math.Abs(value) <= max(excusable, 1e-3*r.scale) && value <= r.scale {
			isNeutral = r.invariantAlong(t.axes[i], max(threshold, 0.1*math.Abs(value)), doubt)
		}
		switch {
		case isNeutral:
			neutral, values = append(neutral, v), append(values, value)
		case math.Abs(value) < 0.01*r.scale:
			guesses = append(guesses, v)
		default:
			r.pool.Put(v)
		}
	}
	return neutral, values, guesses
}

// invariantAlong reports whether the doubt about H ∂u - ∂g is within limit.
func (r *run) invariantAlong(axis int, limit float64, doubt func(v, h []float64) float64) bool {
	v, defect, drift := r.pool.Get(), r.pool.Get(), r.pool.Get()
	defer r.pool.Put(v, defect, drift)
	r.p.Translation(v, r.here.x, axis)
	r.space.Project(v)
	speed := vec.Normalize(v)
	r.hessian(defect, v)
	r.p.Translation(drift, r.here.g, axis)
	vec.Axpy(defect, -1/speed, drift)
	return doubt(v, defect) <= limit
}
