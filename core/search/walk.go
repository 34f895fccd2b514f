package search

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// walk is the state of one ascent or descent towards a stationary state.
type walk struct {
	// Modes approximate the lowest modes, one for each direction to climb.
	Modes [][]float64
	// Guides, while there are any, take the place of the modes in the way that Lead says.
	Guides [][]float64
	Lead   lead
	// PeakSlope is the steepest slope met along the last guide.
	PeakSlope float64
	Region    region
	// Cycles counts the steps, and Setbacks those that were cut short, turned back or made in a basin.
	Cycles, Setbacks int
	// Climbs counts the steps up the side of a basin.
	Climbs int
	// Fell says that the walk has been outside every basin, so any basin that it is in was fallen into.
	Fell bool
	// Pinned says that the grid holds the state so firmly that a translation may be the mode to climb.
	Pinned bool
	// Slid says that a step has been mostly a translation.
	Slid bool
	// Topples holds the energy before each step that fell off a state of too high an index.
	Topples []float64
	// FirstScale is the curvature at the start of the walk. Far above it, a wall is being climbed.
	FirstScale float64
}

// stride is a proposed step.
type stride struct {
	// step is the displacement, and change the Hessian times it.
	step, change []float64
	// limited says that the trust radius cut the step short.
	limited bool
	// waited says that a climb was put off until the complement is at rest.
	waited bool
	// toppling says that the state is near a stationary one with more unstable modes than are climbed.
	toppling bool
	// sliding says that a weak force calls for a long step in the complement, which tends to
	// disturb the modes more than the trust radius foresees.
	sliding bool
}

// outcome is how a step of a walk went.
type outcome int

const (
	stepped outcome = iota
	// lost: the walk is climbing a wall, going round in circles or unable to move.
	lost
	// bottomless: the energy fell to -Inf.
	bottomless
)

const maxWalkCycles, maxAnchoredCycles, maxSetbacks = 400, 60, 45

// stepWalk does one cycle: uphill along the modes, downhill in their complement.
func (r *run) stepWalk(w *walk) (outcome, error) {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	r.reviewGuides(w)
	block, err := r.trackModes(w, t)
	if err != nil {
		return lost, err
	}
	defer r.pool.Put(block.AX...)
	if w.Cycles++; w.Cycles > maxWalkCycles || w.Setbacks > maxSetbacks || r.onWall(w, block) {
		return lost, nil
	}
	if w.Region.Radius == 0 {
		w.Region = region{Radius: r.firstRadius(block.X), Boldness: 1}
	}
	f := r.newFrame(w, block, t)
	defer r.pool.Put(f.owned...)
	s, err := r.reflectedStep(f, w.Region)
	if err != nil {
		return lost, err
	}
	defer r.pool.Put(s.step, s.change)
	if drifts, err := r.onlyDrifts(s.step); drifts || err != nil {
		return stepped, err
	}
	share := min(1, r.slideLimit(t, s.step))
	w.Slid = w.Slid || share < 1
	if s.sliding {
		share = min(share, 0.5)
	}
	before := r.here.energy
	result, setback := r.take(&w.Region, s, share, len(block.X) == 0)
	r.review(w, block, s, setback, before)
	return result, nil
}

// review keeps the walk's counts after a step, and anchors or releases it.
func (r *run) review(w *walk, block *eigen.Block, s stride, setback bool, energyBefore float64) {
	if setback {
		w.Setbacks++
	}
	if len(block.X) == 0 {
		if len(w.Guides) > 0 && (!s.limited || w.Cycles >= maxAnchoredCycles) {
			r.dropGuides(w)
			w.Cycles, w.Climbs, w.Fell = 0, 0, true
		}
		return
	}
	switch highest := block.Values[len(block.X)-1]; {
	case s.toppling && len(w.Guides) == 0:
		// If the last fall gained nothing, following the modes has led back to the same state.
		gain := 1e-5 * r.scale * w.Region.Radius * w.Region.Radius
		if last := len(w.Topples) - 1; last >= 0 && energyBefore > w.Topples[last]-gain {
			w.Guides, w.Lead, w.Cycles = r.copies(w.Modes), anchored, 0
			w.Setbacks += maxSetbacks / 4
		}
		w.Topples = append(w.Topples, energyBefore)
	case highest < -0.1*r.scale:
		w.Fell = true
	case highest > 0.01*r.scale && !s.waited:
		w.Climbs++
		w.Setbacks++
	}
}

// trackModes refines the walk's modes just enough to know the signs of their eigenvalues.
// Translations are held out, so that they are not climbed while they are neutral.
func (r *run) trackModes(w *walk, t translations) (*eigen.Block, error) {
	if len(w.Modes) == 0 || w.Lead == anchored && len(w.Guides) > 0 {
		return &eigen.Block{}, nil
	}
	block := &eigen.Block{X: w.Modes}
	goal := eigen.Goal{Iterations: 8, Tolerance: func(value, scale float64) float64 {
		soft := min(0.002*scale, 0.1*math.Sqrt(math.Abs(value)/scale)*scale)
		return max(0.2*math.Abs(value), soft, 1e-5*scale)
	}}
	if w.Cycles == 0 {
		goal.Iterations = 40
	}
	held := t.basis[:min(len(t.basis), r.space.Free()-len(w.Modes))]
	if w.Pinned {
		held = nil
	}
	if err := r.plain.Refine(block, held, goal); err != nil || len(held) == 0 {
		return block, err
	}
	// Where no other mode is clearly unstable and the grid pushes hard, the way over is to slide.
	if block.Values[len(block.X)-1] > -0.05*r.scale && w.Cycles > 0 {
		w.Pinned = overlap(r.here.g, held) > max(0.3*r.here.residual, 100*r.zeroThreshold()*w.Region.Radius)
	}
	return block, nil
}

// onWall reports whether the walk is in a basin that only gets steeper.
func (r *run) onWall(w *walk, block *eigen.Block) bool {
	if len(block.X) == 0 {
		return false
	}
	highest := block.Values[len(block.Values)-1]
	if w.FirstScale == 0 {
		w.FirstScale = max(r.scale, highest)
	}
	if highest < 0 {
		return false
	}
	return highest > 10*w.FirstScale || r.scale > 100*w.FirstScale && w.Cycles > 20
}

// firstRadius probes the energy along the direction that the first step will mostly take.
func (r *run) firstRadius(modes [][]float64) float64 {
	if len(modes) > 0 {
		return r.stepLength(modes[len(modes)-1])
	}
	downhill := r.pool.Get()
	defer r.pool.Put(downhill)
	r.smooth(downhill, r.here.g)
	vec.Scale(downhill, -1/vec.Norm(downhill), downhill)
	return r.stepLength(downhill)
}
