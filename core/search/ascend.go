package search

import (
	"fmt"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

const (
	maxAscents = 24
	// singleModes is the number of stable modes that are dragged along one at a time.
	singleModes = 2
	// A walk turns to melting after patientClimbs steps in a basin, in at most maxMeltings walks.
	patientClimbs, maxMeltings = 4, 3
)

// ascend leaves a stationary state of too low an index. Successive ascents take the user's
// directions; follow the lowest stable mode one way; melt the pattern; follow the mode the other
// way; drag along each of the next modes both ways; and drag along smooth random directions.
func (e *expedition) ascend(s *Spectrum) (*ending, error) {
	if e.Ascents >= maxAscents {
		return &ending{WrongIndex, fmt.Sprintf("%d ascents in different directions failed; %s", maxAscents, e.hint)}, nil
	}
	if e.Base != nil {
		e.pool.Put(e.Base)
	}
	// After a retreat, following modes has failed once already.
	melt := !e.Melted && (e.Turns > 0 || e.Retreating)
	e.Base, e.Retreating = e.pool.Copy(e.here.x), false
	if e.Ascents++; e.Ascents == 1 && len(e.directions) > 0 {
		return e.kickUp(e.walkFromDirections(), e.directions[len(e.directions)-1]), nil
	}
	if melt {
		e.Melted = true
		guide := e.pool.Get()
		if e.fading(guide) > 1e-6*e.size {
			next := walk{Modes: e.copies(s.Modes[:min(s.Index, len(s.Modes))]), Guides: [][]float64{guide}, Lead: melting}
			for len(next.Modes) < e.index {
				next.Modes = append(next.Modes, e.random())
			}
			return e.kickUp(next, guide), nil
		}
		e.pool.Put(guide)
	}
	e.Turns++
	return e.ascendModes(s, e.Turns-1)
}

// considerMelting turns a walk that keeps climbing in the basin of a pattern to melting it. The
// soft modes of a pattern only bend its interfaces, while the way out is to shrink it.
func (e *expedition) considerMelting() {
	w := &e.Walk
	fallen := w.Fell && w.Climbs > 0
	// Only a field has a gap between its modes, and a pattern to fade.
	if e.local || w.Lead == melting || len(w.Guides) > 0 || e.Meltings >= maxMeltings || e.curvature.Gap == 0 ||
		!fallen && w.Climbs < patientClimbs {
		return
	}
	guide := e.pool.Get()
	if e.fading(guide) < w.Region.Radius || !fallen && vec.Dot(guide, e.here.g) <= 0 {
		e.pool.Put(guide)
		return
	}
	if !e.uniformIsStable() {
		e.pool.Put(guide)
		e.Meltings = maxMeltings
		return
	}
	w.Guides, w.Lead, w.PeakSlope, w.Cycles = [][]float64{guide}, melting, 0, 0
	e.Meltings++
}

// uniformIsStable reports whether the state without its pattern lies in a basin, so that melting
// must cross a ridge.
func (r *run) uniformIsStable() bool {
	x := r.faded()
	defer r.pool.Put(x)
	stable := r.p.Linearize(x).Lowest > 0
	r.curvature = r.p.Linearize(r.here.x)
	return stable
}

// ascendModes takes the given turn at climbing the stable modes.
func (e *expedition) ascendModes(s *Spectrum, turn int) (*ending, error) {
	low, err := e.lowModes(s, e.index+min(turn/2, singleModes+1))
	if err != nil {
		return nil, err
	}
	defer e.pool.Put(low...)
	if len(low) < e.index {
		return &ending{WrongIndex, "it has too few modes that are not neutral; " + e.hint}, nil
	}
	// Guides stand for all the stable modes to climb. Only the last differs between turns.
	guides := e.copies(low[s.Index:e.index])
	last, choices := guides[len(guides)-1], low[e.index-1:]
	// The modes of a uniform state are plane waves, whose symmetry leads to saddles of high index.
	if choice := turn/2 - 1; choice >= min(singleModes, len(choices)) || choice < 0 && e.uniform() {
		mixture := e.random()
		vec.Copy(last, mixture)
		e.pool.Put(mixture)
		eigen.Deflate(last, slices.Concat(s.Neutral, low[:e.index-1]))
		vec.Normalize(last)
	} else if choice > 0 {
		vec.Copy(last, choices[choice])
	}
	if behind := e.lowerSide(last) < 0; behind != (turn%2 == 1) {
		vec.Scale(last, -1, last)
	}
	up := e.pool.Get()
	defer e.pool.Put(up)
	vec.Zero(up)
	for _, guide := range guides {
		vec.Axpy(up, 1, guide)
	}
	vec.Normalize(up)
	next := walk{Modes: e.copies(slices.Concat(low[:s.Index], guides)), Guides: guides}
	// A walk holds out translations, but only a guide keeps it from climbing other zero modes.
	t := e.translations()
	if e.pool.Put(t.basis...); turn < 2 && s.ZeroModes <= len(t.basis) {
		e.dropGuides(&next)
	}
	return e.kickUp(next, up), nil
}

func (e *expedition) kickUp(next walk, direction []float64) *ending {
	return e.kick(next, direction, e.stepLength(direction))
}

// lowModes returns copies of up to count of the lowest modes, leaving out the neutral ones and
// the stable translations of a pinned state.
func (r *run) lowModes(s *Spectrum, count int) ([][]float64, error) {
	t := r.translations()
	defer r.pool.Put(t.basis...)
	if wanted := count + max(0, len(t.basis)-s.ZeroModes); len(s.Modes) < wanted {
		more, err := r.countModes(countRequest{guesses: s.Modes, count: wanted, maxIndex: wanted})
		if err != nil {
			return nil, err
		}
		defer r.release(more)
		s = &more
	}
	var modes [][]float64
	for i, mode := range s.Modes {
		if len(modes) < count && (i < s.Index || overlap(mode, t.basis) < 0.7) {
			modes = append(modes, r.pool.Copy(mode))
			orient(modes[len(modes)-1])
		}
	}
	return modes, nil
}
