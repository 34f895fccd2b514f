package search

import (
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
)

const maxDescents = 60

// descend leaves a stationary state of too high an index. It anchors the state along the
// directions that led here and lets it fall in the others, which ends where the index is at
// most the number of anchors; following the lowest modes at once could lead straight back.
func (e *expedition) descend(s *Spectrum) *ending {
	if len(e.Left) >= maxDescents {
		return &ending{WrongIndex, fmt.Sprintf("%d descents did not lower it; %s", maxDescents, e.hint)}
	}
	same := func(energy float64) bool {
		return math.Abs(energy-e.here.energy) <= e.energyNoise()
	}
	if e.index > 0 && !e.Retreating && slices.ContainsFunc(e.Left, same) {
		// The walk has come back. It goes on from the base, or falls all the way to find one.
		if e.Base != nil {
			return e.restart()
		}
		e.Retreating = true
	}
	e.Left = append(e.Left, e.here.energy)

	anchors := e.modes()
	switch {
	case e.Retreating || e.index == 0:
		anchors = nil
	case e.Iterations == 0 && len(e.directions) == e.index:
		anchors = e.directions
	case len(anchors) < e.index:
		anchors = s.Modes[:e.index]
	}
	if s.Index == 0 {
		step := e.flatDescent(*s)
		defer e.pool.Put(step)
		return e.kick(walk{}, step, 1)
	}
	down := e.leastAlong(s.Modes[:min(s.Index, len(s.Modes))], anchors)
	defer e.pool.Put(down)
	return e.kick(walk{Modes: e.copies(anchors), Guides: e.copies(anchors), Lead: anchored}, down, e.lowerSide(down))
}

// leastAlong returns the part outside the span of basis of the first mode that lies mostly
// there, or else of the one that has the most there.
func (r *run) leastAlong(modes, basis [][]float64) []float64 {
	var best []float64
	least := math.Inf(1)
	for _, mode := range modes {
		if along := overlap(mode, basis); along < least && least > 0.5 {
			best, least = mode, along
		}
	}
	v := r.pool.Copy(best)
	eigen.Orthonormalize(v, basis)
	return v
}

// lowerSide returns the length of a kick along a unit direction, with the sign that ends lower.
func (r *run) lowerSide(direction []float64) float64 {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	length := min(r.stepLength(direction), r.slideLimit(t, direction))
	ahead, behind := r.energiesAlong(direction, length)
	if behind < ahead && ahead-behind > 100*epsilon*math.Abs(behind) {
		return -length
	}
	return length
}
