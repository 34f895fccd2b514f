package flow

import (
	"fmt"
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// runawayGrowth is the factor by which the state's norm, or its negative curvature, must have
// grown for a divergence to be suspected.
const runawayGrowth = 1e8

func (f *flow) divergence() ending {
	return ending{search.Diverged, fmt.Sprintf("the state blew up at time %.6g, so the energy seems to have no lower bound, "+
		"or a singularity that attracts it: check the signs of its highest and its singular terms", f.Now)}
}

// runsAway reports whether the flow has diverged.
func (f *flow) runsAway() bool {
	sharp := f.Curvature.Lowest < -runawayGrowth*f.FirstScale
	switch {
	case f.Energy < -math.MaxFloat64*float.Epsilon:
		return true
	case f.Energy >= f.History[0].Energy, !sharp && f.Size <= runawayGrowth*f.FirstSize:
		return false
	case f.Size < 1e3*f.FirstSize, f.fallsForEver():
		return true
	}
	// The flow only started from a tiny seed.
	f.FirstSize, f.FirstScale = f.Size, max(f.FirstScale, f.Curvature.Scale())
	return false
}

// fallsForEver reports whether the energy falls along the ray through the state as far as numbers reach.
func (f *flow) fallsForEver() bool {
	ray, last := f.trialG, f.Energy
	vec.Copy(ray, f.X)
	f.space.Project(ray)
	for stretch := 1.0; stretch*f.Size < 1e140 && last > -1e200; stretch *= 100 {
		vec.Axpby(f.trial, 1, f.X, stretch, ray)
		value := f.p.Value(f.trial)
		if !(value < last) {
			return false
		}
		last = value
	}
	return true
}
