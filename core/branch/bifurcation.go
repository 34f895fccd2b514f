package branch

import (
	"math"
	"slices"

	"saddlelab/core/internal/steady"
)

const (
	locateIterations = 60
	// resolution is the part of the interval to which bifurcations are located.
	resolution = 1e-11
	// closest is the step below which a fold and another change of index are not told apart.
	closest = 1e-5
	// beside is the least distance from the tip of a pitchfork at which the curvature has a clear sign.
	// The grid itself makes that of a moving pattern slightly imperfect.
	beside, besidePattern = 3e-4, 1e-2
)

// between returns the bifurcations on the step from a to b. It asks for a shorter step if it
// cannot sort them out.
func (t *tracker) between(a, b node) (found []Bifurcation, ok bool, err error) {
	if a.Tangent.Value == 0 {
		return nil, true, nil // The branch starts on a fold.
	}
	if (a.Tangent.Value > 0) == (b.Tangent.Value > 0) {
		found, ok, err = t.crossings(a, b)
		return found, err == nil && (ok || t.Step <= closest), err
	}
	// At the tip of a pitchfork the branch turns too, but as its own mirror image.
	fold, change := (a.Curvature > 0) != (b.Curvature > 0), b.Levels.Index-a.Levels.Index
	if simple := fold && max(change, -change) == 1 || !fold && change == 0; !simple && t.Step > closest {
		return nil, false, nil
	}
	turn, located := t.turningPoint(a, b, fold)
	located = located && (fold || t.joins(turn, a) && t.joins(turn, b))
	if !located && t.Step > closest || turn.At.Value < t.low || turn.At.Value > t.high {
		return nil, false, nil
	}
	if ok, err := t.classify(&turn); !ok {
		return nil, false, err
	}
	return []Bifurcation{{Point: Point{turn.Result, turn.At.Value}, Fold: fold, Before: a.Levels.Index, After: b.Levels.Index}}, true, nil
}

// joins reports whether the curvature next to the tip of a pitchfork has the sign that it has at an
// end of the step. If not, the pitchfork is imperfect and its two arms are different branches.
func (t *tracker) joins(tip, end node) bool {
	chord := t.change(tip.At, end.At)
	part := beside / math.Sqrt(t.dot(chord, chord))
	if len(steady.Translations(t.family.Problem, end.At.X)) > 0 {
		part *= besidePattern / beside
	}
	if part >= 1 {
		return true
	}
	first, second := tip, end
	if t.dot(chord, end.Tangent) < 0 {
		first, second, part = end, tip, 1-part
	}
	n, ok := t.probe(first, second, part)
	return ok && (n.Curvature > 0) == (end.Curvature > 0)
}

// probe returns the node a part of the way from a to b.
func (t *tracker) probe(a, b node, part float64) (node, bool) {
	chord := t.change(a.At, b.At)
	length := math.Sqrt(t.dot(chord, chord))
	// Hermite's cubic is so near the branch that the corrector stays on it even where another crosses.
	guess := t.moved(a.At, part*part*(3-2*part), chord)
	guess = t.moved(guess, length*part*(1-part)*(1-part), a.Tangent)
	guess = t.moved(guess, -length*part*part*(1-part), b.Tangent)
	normal := t.unit(place{steady.Sum(1-part, a.Tangent.X, part, b.Tangent.X), (1-part)*a.Tangent.Value + part*b.Tangent.Value})
	found, ok := t.correct(guess, normal, max(widestCorrection*length, 1e-7))
	if !ok {
		return node{}, false
	}
	n, ok := t.describe(found, normal)
	if n.Singular = !ok || t.dot(n.Tangent, normal) < math.Cos(widestAngle); n.Singular {
		n.Tangent = normal
	}
	return n, true
}

// turningPoint returns the node between a and b at which the parameter is extreme, by regula falsi
// on its rate of change, and whether it reached the resolution.
func (t *tracker) turningPoint(a, b node, fold bool) (best node, located bool) {
	chord := t.change(a.At, b.At)
	bend := math.Abs(b.Tangent.Value-a.Tangent.Value) / math.Sqrt(t.dot(chord, chord))
	rate := func(n node) float64 { return math.Abs(n.Tangent.Value) }
	best, ends := a, bracket{nodes: [2]node{a, b}}
	if rate(b) < rate(a) {
		best = b
	}
	for i, misses := 0, 0; i < locateIterations; i++ {
		n, ok := t.probeNear(ends.nodes[0], ends.nodes[1], ends.part(rate))
		if !ok || fold && n.Singular {
			break
		}
		if misses++; rate(n) < rate(best)/2 {
			misses = 0
		}
		if rate(n) < rate(best) {
			best = n
		}
		// rate/bend is the distance left, and the parameter is quadratic in that.
		// The tip of a pitchfork is singular, so there is nothing to gain by going on.
		left := rate(best) / bend
		if located = left*rate(best) < resolution*t.span; left < 1e-11 || located && (misses > 3 || !fold) {
			break
		}
		ends.replace((n.Tangent.Value > 0) == (a.Tangent.Value > 0), n)
	}
	return best, located
}

// probeNear is probe, but steps aside from a place where the equations are singular.
func (t *tracker) probeNear(a, b node, part float64) (node, bool) {
	if n, ok := t.probe(a, b, part); ok {
		return n, true
	}
	return t.probe(a, b, part+(0.5-part)/8+0.01)
}

// crossings locates the changes of index between a and b, by regula falsi on the eigenvalue that
// passes through zero. If none does, the step has leapt the gap between two branches that only
// come close, and the changes are not located.
func (t *tracker) crossings(a, b node) (found []Bifurcation, located bool, err error) {
	before, after := a.Levels.Index, b.Levels.Index
	if before == after {
		return nil, true, nil
	}
	low, high := min(before, after), max(before, after)
	neutral := min(a.Levels.ZeroModes, b.Levels.ZeroModes)
	onIt := func(n node) bool { return n.Levels.Index == low && n.Levels.ZeroModes >= neutral+high-low }
	eigenvalue := func(n node) float64 {
		nearest := low
		if n.Levels.Index == high {
			nearest = high - 1
		}
		if nearest >= len(n.Levels.Eigenvalues) || n.Levels.ZeroModes > neutral {
			return math.NaN()
		}
		return n.Levels.Eigenvalues[nearest]
	}
	size := func(n node) float64 { return math.Abs(eigenvalue(n)) }
	ends := bracket{nodes: [2]node{a, b}}
	for range locateIterations {
		first, second := ends.nodes[0], ends.nodes[1]
		if onIt(first) || onIt(second) || math.Abs(first.At.Value-second.At.Value) < resolution*t.span {
			break
		}
		n, ok := t.probeNear(first, second, ends.part(size))
		if ok {
			if ok, err = t.classify(&n); err != nil {
				return nil, false, err
			}
		}
		if !ok {
			break
		}
		if index := n.Levels.Index; index != before && index != after {
			early, earlyLocated, err := t.crossings(first, n)
			if err != nil {
				return nil, false, err
			}
			late, lateLocated, err := t.crossings(n, second)
			if last := len(early) - 1; err == nil && math.Abs(early[last].Value-late[0].Value) <= resolution*t.span {
				// Modes that cross in opposite senses at one point are all neutral there.
				early[last].After, late = late[0].After, late[1:]
			}
			return slices.Concat(early, late), earlyLocated && lateLocated, err
		}
		ends.replace(n.Levels.Index == before, n)
	}
	at := ends.nodes[0]
	if !onIt(at) && (onIt(ends.nodes[1]) || size(ends.nodes[1]) < size(at)) {
		at = ends.nodes[1]
	}
	gap := t.change(ends.nodes[0].At, ends.nodes[1].At)
	p := t.at(at.At.Value)
	located = onIt(at) || t.dot(gap, gap) < closest*closest || p != nil && steady.Blurred(p, at.Result, eigenvalue(at))
	return []Bifurcation{{Point: Point{at.Result, at.At.Value}, Before: before, After: after}}, located, nil
}

// bracket is the Illinois form of regula falsi: an end that stays counts for less each time.
type bracket struct {
	nodes [2]node
	// stays counts the replacements that each end has outlasted.
	stays [2]int
}

// part returns where between the ends a function vanishes, given its size at each, or else the middle.
func (b *bracket) part(size func(node) float64) float64 {
	first, second := math.Ldexp(size(b.nodes[0]), -max(b.stays[0]-1, 0)), math.Ldexp(size(b.nodes[1]), -max(b.stays[1]-1, 0))
	if part := first / (first + second); part > 0 && part < 1 {
		return part
	}
	return 0.5
}

func (b *bracket) replace(first bool, n node) {
	side := 1
	if first {
		side = 0
	}
	b.nodes[side], b.stays[side] = n, 0
	b.stays[1-side]++
}
