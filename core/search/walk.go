package search

import (
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// walk is the state of one ascent or descent towards a stationary state.
type walk struct {
	// Modes approximate the lowest modes, one for each direction to climb.
	Modes [][]float64
	// Guides, while there are any, are climbed in place of the modes that still curve upwards.
	Guides [][]float64
	// PeakSlope is the steepest slope met along the last guide.
	PeakSlope float64
	Region    region
	// Cycles counts the steps, and Setbacks those that were cut short, turned back or made in a basin.
	Cycles, Setbacks int
	// FirstScale is the curvature at the start of the walk. Far above it, a wall is being climbed.
	FirstScale float64
}

// stride is a proposed step.
type stride struct {
	// step is the displacement, and change the Hessian times it.
	step, change []float64
	// limited says that the trust radius cut the step short.
	limited bool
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

const maxWalkCycles, maxSetbacks = 400, 60

// stepWalk does one cycle: uphill along the modes, downhill in their complement.
func (r *run) stepWalk(w *walk) (outcome, error) {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	block, err := r.trackModes(w, t)
	if err != nil {
		return lost, err
	}
	defer r.pool.Put(block.AX...)
	if w.Cycles++; w.Cycles > maxWalkCycles || w.Setbacks > maxSetbacks || r.onWall(w, block) {
		return lost, nil
	}
	if w.Region.Radius == 0 {
		w.Region = region{Radius: r.firstRadius(w), Boldness: 1}
	}
	f := r.newFrame(w, block)
	defer r.pool.Put(f.owned...)
	s, err := r.reflectedStep(f, w.Region)
	if err != nil {
		return lost, err
	}
	defer r.pool.Put(s.step, s.change)
	share := min(1, r.slideLimit(t, s.step))
	result, setback := r.take(&w.Region, s, share, len(w.Modes) == 0)
	if setback {
		w.Setbacks++
	}
	return result, nil
}

// trackModes refines the walk's modes just enough to know the signs of their eigenvalues.
// Translations are held out, so that they are never climbed.
func (r *run) trackModes(w *walk, t translations) (*eigen.Block, error) {
	block := &eigen.Block{X: w.Modes}
	if len(w.Modes) == 0 {
		return block, nil
	}
	goal := eigen.Goal{Iterations: 8, Tolerance: func(value, scale float64) float64 {
		return max(0.2*math.Abs(value), 0.002*scale)
	}}
	if w.Cycles == 0 {
		goal.Iterations = 40
	}
	return block, r.plain.Refine(block, t.basis[:min(len(t.basis), r.space.Free()-len(w.Modes))], goal)
}

// onWall reports whether the walk is in a basin that only gets steeper.
func (r *run) onWall(w *walk, block *eigen.Block) bool {
	if len(w.Modes) == 0 {
		return false
	}
	highest := block.Values[len(block.Values)-1]
	if w.FirstScale == 0 {
		w.FirstScale = max(r.scale, highest)
	}
	if highest < 0 {
		return false
	}
	w.Setbacks++
	return highest > 10*w.FirstScale || r.scale > 100*w.FirstScale && w.Cycles > 20
}

// firstRadius probes the energy along the direction that the first step will mostly take.
func (r *run) firstRadius(w *walk) float64 {
	if count := len(w.Modes); count > 0 {
		return r.stepLength(w.Modes[count-1])
	}
	downhill := r.pool.Get()
	defer r.pool.Put(downhill)
	r.smooth(downhill, r.here.g)
	vec.Scale(downhill, -1/vec.Norm(downhill), downhill)
	return r.stepLength(downhill)
}

// frame holds the orthonormal directions to climb.
type frame struct {
	// images are the Hessian times the directions. The step uses them up.
	directions, images [][]float64
	// guided counts the last directions, which are guides and are climbed whatever their slope.
	guided int
	// owned are the vectors that the frame took from the pool.
	owned [][]float64
}

// newFrame returns the modes, with guides in place of those that curve upwards. It drops the
// guides for good once they have led out of the basin or over a ridge.
func (r *run) newFrame(w *walk, block *eigen.Block) frame {
	f := frame{directions: block.X, images: block.AX}
	if len(w.Guides) == 0 {
		return f
	}
	last, count := w.Guides[len(w.Guides)-1], len(block.X)
	negative := 0
	for negative < count && block.Values[negative] < 0 {
		negative++
	}
	slope := vec.Dot(last, r.here.g)
	w.PeakSlope = max(w.PeakSlope, slope)
	// A zero mode curves down too, once the state is pushed off the valley floor; it is told
	// from the way out by being at right angles to the guide.
	if negative == count && overlap(last, block.X) > 0.3 || w.Cycles > 2 && slope < 0.5*w.PeakSlope {
		r.pool.Put(w.Guides...)
		w.Guides = nil
		return f
	}
	kept := max(min(negative, count-1), count-len(w.Guides))
	f.directions, f.images = slices.Clone(block.X[:kept]), slices.Clone(block.AX[:kept])
	for _, guide := range w.Guides[len(w.Guides)-(count-kept):] {
		direction, image := r.pool.Copy(guide), r.pool.Get()
		f.owned = append(f.owned, direction, image)
		if eigen.Orthonormalize(direction, f.directions) > 1e-3 {
			r.hessian(image, direction)
			f.directions, f.images, f.guided = append(f.directions, direction), append(f.images, image), f.guided+1
		}
	}
	return f
}

// overlap is the length of the part of v in the span of an orthonormal basis.
func overlap(v []float64, basis [][]float64) float64 {
	if len(basis) == 0 {
		return 0
	}
	along := make([]float64, len(basis))
	vec.Gram(along, [][]float64{v}, basis)
	return vec.Norm(along)
}
