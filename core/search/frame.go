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
// translations are fixed, since the state would otherwise evade a guide by sliding. They are
// also fixed once a step has strayed along them, unless it is the grid that pushes.
func (r *run) newFrame(w *walk, block *eigen.Block, t translations) (f frame) {
	if len(w.Guides) > 0 && w.Lead == anchored {
		f.fixed = r.extend(&f, w.Guides...) + r.extend(&f, t.basis...)
		return f
	}
	amplitude := 0.0
	if len(w.Guides) > 0 && w.Lead == melting {
		amplitude = -vec.Dot(w.Guides[0], r.here.x)
	}
	negative := 0
	for negative < len(block.X) && block.Values[negative] < 0 {
		negative++
	}
	// A zero mode curves down too, once the state is pushed off the valley floor; it is told
	// from the way out by being at right angles to the guide.
	if len(w.Guides) == 0 || negative == len(block.X) && overlap(w.Guides[len(w.Guides)-1], block.X) > 0.3 {
		r.dropGuides(w)
		f.directions, f.images = slices.Clip(block.X), slices.Clip(block.AX)
		if w.Slid && !w.Pinned && overlap(r.here.g, t.basis) < 0.1*r.here.residual {
			f.fixed = r.extend(&f, t.basis...)
		}
		return f
	}
	count := len(block.X)
	kept := max(min(negative, count-1), count-len(w.Guides))
	f.directions, f.images = slices.Clone(block.X[:kept]), slices.Clone(block.AX[:kept])
	f.dragged = r.extend(&f, w.Guides[len(w.Guides)-(count-kept):]...)
	f.fixed = r.extend(&f, t.basis...)
	if amplitude > 0 {
		f.limit, f.lift = 0.15*amplitude, vec.Dot(w.Guides[0], r.here.g)/amplitude
	}
	return f
}

// reviewGuides drops the guides as they near the top of a ridge, where the last of them is the
// best guess of the unstable mode.
func (r *run) reviewGuides(w *walk) {
	if len(w.Guides) == 0 || w.Lead == anchored {
		return
	}
	last := w.Guides[len(w.Guides)-1]
	if w.Lead == melting {
		r.fading(last)
	}
	slope := vec.Dot(last, r.here.g)
	if w.Cycles > 0 {
		w.PeakSlope = max(w.PeakSlope, slope)
	}
	if w.PeakSlope > 0 && slope < 0.2*w.PeakSlope {
		vec.Copy(w.Modes[len(w.Modes)-1], last)
		r.dropGuides(w)
	} else if w.Lead == melting && w.Cycles > 2 && slope < 0 {
		// The pattern fades by itself.
		r.dropGuides(w)
	}
}

func (r *run) dropGuides(w *walk) {
	r.pool.Put(w.Guides...)
	w.Guides = nil
}

// fading writes the unit direction that fades the state's pattern, and returns the pattern's norm.
func (r *run) fading(dst []float64) float64 {
	vec.Scale(dst, -1, r.here.x)
	r.space.Project(dst)
	return vec.Normalize(dst)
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
