package search

import (
	"math"
	"slices"

	"saddlelab/core/internal/vec"
)

// reflectedStep returns a step that maximizes the quadratic model along the frame's directions V
// and minimizes it in their complement, each within the radius.
//
// With the step V a + z, the couplings R = H V - V (Vᵀ H V) and curvatures λ < 0, eliminating
// a = (Vᵀ g + Rᵀ z) / |λ| leaves H + R Rᵀ / |λ| on the complement. That is positive definite
// near a saddle of the right index however rough V is, and the step is then Newton's own: the
// modes need not converge for the search to be superlinear. Where λ ≥ 0, or Newton's step is too
// long, the direction is climbed by the whole radius.
func (r *run) reflectedStep(f frame, trust region) (stride, error) {
	count, radius := len(f.directions), trust.Radius*trust.Boldness
	slopes, curvatures := r.decouple(f)
	couplings := f.images

	force, pull := r.pool.Get(), r.forceNorm(r.here.g)
	sources := slices.Concat([][]float64{r.here.g}, f.directions, couplings)
	coef := make([]float64, len(sources))
	coef[0] = -1
	copy(coef[1:], slopes)
	unrest, neutral := 0.0, r.zeroThreshold()

	var s stride
	climb, reach, weights := make([]float64, count), make([]float64, count), make([]float64, count*count)
	for i, slope := range slopes[:count-f.fixed] {
		curvature := curvatures[i*count+i]
		// Slope and curvature along a soft direction mean little until the complement is at rest.
		reach[i] = radius
		if signal := max(math.Abs(slope), math.Abs(curvature)*radius/4); signal < pull {
			if unrest == 0 {
				vec.Combine([][]float64{force}, sources[:1+count], coef[:1+count])
				unrest = r.forceNorm(force)
			}
			if signal < unrest {
				reach[i] = min(radius, 0.2*unrest/r.scale)
			}
		}
		s.waited = s.waited || reach[i] < radius
		switch {
		case i >= count-f.fixed-f.dragged:
			if f.limit > 0 {
				reach[i] = min(reach[i], f.limit)
			}
			climb[i], s.limited = reach[i], true
		case curvature > neutral:
			climb[i], s.limited = math.Copysign(reach[i], slope), true
		default:
			stiffness := max(math.Abs(curvature), 1e-8*neutral, math.Abs(slope)/reach[i])
			climb[i], weights[i*count+i] = slope/stiffness, 1/stiffness
			s.limited = s.limited || math.Abs(slope) > math.Abs(curvature)*reach[i]
		}
		coef[1+count+i] = -climb[i]
	}
	vec.Combine([][]float64{force}, sources, coef)
	found, err := r.minimizeModel(model{held: f.directions, updates: couplings, weights: weights, lift: f.lift,
		radius: radius, horizon: trust.Radius / trusted, enough: pull * max(1e-7, min(0.1/r.excess(r.here, 0.5), forcing))}, force)
	if err != nil {
		return s, err
	}
	step := found.step
	s.step, s.change, s.limited = step, force, s.limited || found.limited
	s.sliding = count > f.fixed && found.limited && pull < 0.03*r.scale*trust.Radius
	s.toppling = s.sliding && found.curvature < -1e-3*r.scale

	// The Hessian times the step follows from the force that is left, without another product.
	response, unmet := make([]float64, count), make([]float64, count)
	if count > 0 {
		vec.Gram(response, [][]float64{step}, couplings)
	}
	for i := range count {
		wanted := climb[i] + weights[i*count+i]*response[i]
		climb[i] = max(-reach[i], min(reach[i], wanted))
		unmet[i] = climb[i] - wanted
	}
	sources = append(sources, step, force)
	coef = make([]float64, 2*len(sources))
	forStep, forChange := coef[:len(sources)], coef[len(sources):]
	forStep[1+2*count], forChange[0], forChange[1+2*count], forChange[2+2*count] = 1, -1, -f.lift, -1
	for i := range count {
		forStep[1+i] = climb[i]
		forChange[1+i] = slopes[i] + response[i] + vec.Dot(curvatures[i*count:(i+1)*count], climb)
		forChange[1+count+i] = unmet[i]
	}
	vec.Combine([][]float64{step, force}, sources, coef)
	return s, nil
}

// decouple returns Vᵀ g and Vᵀ H V, and turns the frame's images into the couplings R.
func (r *run) decouple(f frame) (slopes, curvatures []float64) {
	count := len(f.directions)
	if count == 0 {
		return nil, nil
	}
	products := make([]float64, (1+count)*count)
	vec.Gram(products, append([][]float64{r.here.g}, f.images...), f.directions)
	slopes, curvatures = products[:count], products[count:]
	coef := make([]float64, count*2*count)
	for i := range count {
		row := coef[i*2*count:]
		row[i] = 1
		for j := range count {
			row[count+j] = -curvatures[i*count+j]
		}
	}
	vec.Combine(f.images, slices.Concat(f.images, f.directions), coef)
	return slopes, curvatures
}
