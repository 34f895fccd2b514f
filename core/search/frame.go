package search

import (
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// lead says what a walk does with its guides.
type lead int

const (
	// dragging pushes the state along the last guides, in place of the modes that curve upwards.
	dragging lead = iota
	// melting drags along the one direction that fades the state's pattern. It is taken anew each
	// cycle, so the pattern cannot slip away from it by moving or turning.
	melting
	// anchored keeps the state's coordinates along the guides, and only descends in the others.
	anchored
)

// frame holds the orthonormal directions that a step does not minimize along.
type frame struct {
	// images are the Hessian times the directions. The step uses them up.
	directions, images [][]float64
	// The last dragged directions are climbed whatever their slope, by at most limit if that is
	// positive. The fixed directions after them are not moved along.
	dragged, fixed int
	limit          float64
	// lift is the curvature that a curved constraint adds to the complement.
	lift float64
	// owned are the vectors that the frame took from the pool.
	owned [][]float64
}

// extend adds the part of a direction that is new to the frame, and returns how many it added.
func (r *run) extend(f *frame, directions ...[]float64) (added int) {
	for _, v := range directions {
		direction, image := r.pool.Copy(v), r.pool.Get()
		f.owned = append(f.owned, direction, image)
		if len(f.directions) < r.space.Free() && eigen.Orthonormalize(direction, f.directions) > 0.1 {
			r.hessian(image, direction)
			f.directions, f.images = append(f.directions, direction), append(f.images, image)
			added++
		}
	}
	return added
}

// newFrame returns the modes, or what the guides put in their place. Beside guides the
// translations are fixed, since the state would otherwise evade a guide by sliding.
func (r *run) newFrame(w *walk, block *eigen.Block, t translations) (f frame) {
	if len(w.Guides) > 0 && w.Lead == anchored {
		f.fixed = r.extend(&f, w.Guides...) + r.extend(&f, t.basis...)
		return f
	}
	amplitude := 0.0
	if len(w.Guides) > 0 && w.Lead == melting {
		amplitude = r.fading(w.Guides[0])
	}
	negative := 0
	for negative < len(block.X) && block.Values[negative] < 0 {
		negative++
	}
	if len(w.Guides) == 0 || r.guidesDone(w, block, negative) {
		r.dropGuides(w)
		return frame{directions: block.X, images: block.AX}
	}
	count := len(block.X)
	kept := max(min(negative, count-1), count-len(w.Guides))
	f.directions, f.images = slices.Clone(block.X[:kept]), slices.Clone(block.AX[:kept])
	f.dragged = r.extend(&f, w.Guides[len(w.Guides)-(count-kept):]...)
	f.fixed = r.extend(&f, t.basis...)
	if amplitude > 0 {
		f.limit, f.lift = 0.3*amplitude, vec.Dot(w.Guides[0], r.here.g)/amplitude
	}
	return f
}

// guidesDone reports whether the guides have led out of the basin or over a ridge.
func (r *run) guidesDone(w *walk, block *eigen.Block, negative int) bool {
	last := w.Guides[len(w.Guides)-1]
	slope := vec.Dot(last, r.here.g)
	if w.Cycles > 1 {
		w.PeakSlope = max(w.PeakSlope, slope)
	}
	// A zero mode curves down too, once the state is pushed off the valley floor; it is told
	// from the way out by being at right angles to the guide.
	return negative == len(block.X) && overlap(last, block.X) > 0.3 || w.PeakSlope > 0 && slope < 0.3*w.PeakSlope
}

func (r *run) dropGuides(w *walk) {
	r.pool.Put(w.Guides...)
	w.Guides = nil
}

// fading writes the unit direction that fades the state's pattern, and returns the pattern's norm.
func (r *run) fading(dst []float64) float64 {
	vec.Scale(dst, -1, r.here.x)
	r.space.Project(dst)
	return normalize(dst)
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
