package search

import (
	"fmt"
	"math/rand/v2"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

// descend leaves a stationary state of too high an index along an unstable mode that is not to be climbed.
func (e *expedition) descend(s *Spectrum) *ending {
	if e.Descents++; e.Descents > maxDescents {
		return &ending{WrongIndex, fmt.Sprintf("%d descents did not lower it; %s", maxDescents, e.hint)}
	}
	climbed := e.index
	if e.Retreating {
		climbed = 0
	}
	next := walk{Modes: e.copies(s.Modes[:climbed])}
	var down []float64
	switch {
	case s.Index == climbed:
		down = e.pool.Copy(e.flatDescent(*s))
	case e.Iterations == 0 && len(e.directions) == climbed && climbed > 0:
		e.pool.Put(next.Modes...)
		next.Modes = e.copies(e.directions)
		down = e.leastAlong(s.Modes[:climbed+1], e.directions)
	default:
		down = e.pool.Copy(s.Modes[climbed])
	}
	defer e.pool.Put(down)
	return e.kick(next, down, e.lowerSide(down))
}

// leastAlong returns the part outside the span of basis of the mode that has the most there.
func (r *run) leastAlong(modes, basis [][]float64) []float64 {
	best := modes[0]
	for _, mode := range modes[1:] {
		if overlap(mode, basis) < overlap(best, basis) {
			best = mode
		}
	}
	v := r.pool.Copy(best)
	eigen.Orthonormalize(v, basis)
	return v
}

// ascend leaves a stationary state of too low an index. The first ascents follow the lowest
// stable modes, one way and then the other. Later ones drag the state along each of the next
// modes in turn, and the last along random mixtures of them.
func (e *expedition) ascend(s *Spectrum) (*ending, error) {
	if e.Ascents >= maxAscents {
		return &ending{WrongIndex, fmt.Sprintf("%d ascents in different directions found no such saddle, "+
			"and there may be none; %s", maxAscents, e.hint)}, nil
	}
	if e.Base != nil {
		e.pool.Put(e.Base)
	}
	e.Base, e.Retreating = e.pool.Copy(e.here.x), false
	turn := e.Ascents - min(1, len(e.directions))
	if e.Ascents++; turn < 0 {
		next := walk{Modes: e.firstModes(e.directions, e.index), Guides: e.copies(e.directions)}
		up := next.Guides[len(next.Guides)-1]
		return e.kick(next, up, e.stepLength(up)), nil
	}

	if melting := e.melting(); turn == 1 && melting != nil {
		next := walk{Modes: e.copies(s.Modes[:s.Index]), Guides: [][]float64{melting}}
		for len(next.Modes) < e.index {
			next.Modes = append(next.Modes, e.random())
		}
		return e.kick(next, melting, e.stepLength(melting)), nil
	} else if melting != nil {
		e.pool.Put(melting)
		turn -= min(1, turn)
	}

	const singleModes = 4
	low, err := e.lowModes(s, e.index+min(turn/2, singleModes+1))
	defer e.pool.Put(low...)
	if err != nil {
		return nil, err
	}
	if len(low) < e.index {
		return &ending{WrongIndex, "it has too few modes that are not neutral; " + e.hint}, nil
	}
	// Guides stand for all the stable modes to climb. Only the last differs between turns.
	guides := e.copies(low[s.Index:e.index])
	last, choices := guides[len(guides)-1], low[e.index-1:]
	if choice := turn/2 - 1; choice >= min(singleModes, len(choices)) {
		source := rand.New(rand.NewPCG(uint64(turn/2), 0))
		vec.Zero(last)
		for _, mode := range choices {
			vec.Axpy(last, source.NormFloat64(), mode)
		}
		normalize(last)
	} else if choice > 0 {
		vec.Copy(last, choices[choice])
	}
	if distance := e.lowerSide(last); distance < 0 != (turn%2 == 1) {
		vec.Scale(last, -1, last)
	}
	up := e.pool.Get()
	defer e.pool.Put(up)
	vec.Zero(up)
	for _, guide := range guides {
		vec.Axpy(up, 1, guide)
	}
	normalize(up)
	next := walk{Modes: e.copies(low[:e.index]), Guides: guides}
	if turn < 2 && !e.hasOtherZeroModes(s) {
		e.pool.Put(guides...)
		next.Guides = nil
	}
	return e.kick(next, up, e.stepLength(up)), nil
}

// melting returns the unit direction that fades the state's pattern, or nil if it has none.
func (r *run) melting() []float64 {
	v := r.pool.Get()
	vec.Scale(v, -1, r.here.x)
	r.space.Project(v)
	if normalize(v) > 1e-6*r.size {
		return v
	}
	r.pool.Put(v)
	return nil
}

// lowModes returns copies of the lowest modes that are not neutral, as many as there are up to count.
func (r *run) lowModes(s *Spectrum, count int) ([][]float64, error) {
	if len(s.Modes) < count {
		more, err := r.countModes(countRequest{guesses: s.Modes, count: count, maxIndex: count})
		if err != nil {
			return nil, err
		}
		defer r.release(more)
		s = &more
	}
	modes := r.copies(s.Modes[:min(count, len(s.Modes))])
	for _, mode := range modes {
		orient(mode)
	}
	return modes, nil
}

// hasOtherZeroModes reports whether s has zero modes besides the translations. A walk cannot
// hold those out, so it needs a guide to keep from climbing them.
func (r *run) hasOtherZeroModes(s *Spectrum) bool {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	return s.ZeroModes > len(t.basis)
}

// lowerSide returns the length of a kick along a unit direction, with the sign that ends lower.
func (r *run) lowerSide(direction []float64) float64 {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	length := min(r.stepLength(direction), r.slideLimit(t, direction))
	ahead, behind := r.energiesAlong(direction, length)
	if behind < ahead-100*epsilon*max(ahead, -ahead) || ahead > behind && !finite(ahead) {
		return -length
	}
	return length
}

// kick moves the state off a stationary point and begins the next walk there.
func (e *expedition) kick(next walk, direction []float64, distance float64) *ending {
	e.beginWalk(next)
	if e.shift(distance, direction) == 0 {
		return e.stuck(e.hint)
	}
	return nil
}
