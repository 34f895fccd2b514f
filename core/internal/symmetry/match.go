package symmetry

import (
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	// aliasing is the relative change, at most, that a fractional shift on a coarse grid makes.
	aliasing = 0.02
	// familySteps bounds a walk along zero modes.
	familySteps = 40
)

// Level reports whether an energy is near enough to that of a known state for Match to succeed.
func (t *Translations) Level(known *search.Result, energy float64) bool {
	size := steady.Size(t.space, known.X) + 1e4*t.grain
	slack := 1e-11*math.Abs(energy) + 1e4*known.ZeroThreshold*size*size + known.Tol*t.margin(known)
	return !(math.Abs(energy-known.Energy) > slack)
}

// margin is the greatest distance between two versions of a known state: the effect of the grid,
// and the play that the tolerance leaves to the softest mode that is not neutral.
func (t *Translations) margin(known *search.Result) float64 {
	if known.ZeroThreshold == 0 {
		return math.Inf(1)
	}
	return aliasing*steady.Size(t.space, known.X) + known.Tol/known.ZeroThreshold + t.grain
}

// Match reports whether the stationary state x is the known one, and the shift that brings it there.
// It is if a translation maps one on the other, or if zero modes lead from one to the other through
// stationary states. An interruption makes the answer false.
func (t *Translations) Match(p problem.Problem, known *search.Result, x []float64, monitor problem.Monitor) (Shift, bool) {
	if t.coincide(p, known, x, nil) {
		return Shift{}, true
	}
	moved, shift := t.Align(x, known.X)
	if t.coincide(p, known, moved, &monitor) {
		return shift, true
	}
	return shift, t.inFamily(p, known, x, monitor)
}

// coincide reports whether x is near the known state and the line between them is as stationary as
// they are. Distinct states have a force between them, however near they are.
// A soft mode curves, and the line leaves the floor of its valley. With a monitor, the floor is tried too.
func (t *Translations) coincide(p problem.Problem, known *search.Result, x []float64, monitor *problem.Monitor) bool {
	distance := steady.Distance(known.X, x)
	if distance > t.margin(known) {
		return false
	}
	force := vec.New(len(x))
	_, residual := steady.Force(p, force, x)
	bound := 4*(residual+known.Residual) + known.Tol + known.ZeroThreshold*distance
	still := func(y []float64) bool {
		_, between := steady.Force(p, force, y)
		return between < bound || between == 0
	}
	for _, part := range []float64{0.28, 0.62} {
		between := steady.Sum(1-part, known.X, part, x)
		if still(between) {
			continue
		}
		if monitor == nil {
			return false
		}
		solver, chord := steady.NewSolver(len(x), *monitor), steady.Sum(1/distance, x, -1/distance, known.X)
		if floor := solver.Floor(p, between, [][]float64{chord}, distance/8); floor == nil || solver.Strayed > distance/8 || !still(floor) {
			return false
		}
	}
	return true
}

// inFamily walks from the known state towards x along zero modes, and reports whether it arrives.
func (t *Translations) inFamily(p problem.Problem, known *search.Result, x []float64, monitor problem.Monitor) bool {
	family := steady.FamilyOf(p, known)
	loose := family.Modes
	if len(loose) == 0 {
		return false
	}
	solver, here, first, before := steady.NewSolver(len(x), monitor), known, 0.0, math.Inf(1)
	for step := range familySteps {
		goal, _ := t.Align(x, here.X)
		if t.coincide(p, here, goal, &monitor) {
			return true
		}
		offset := steady.Sum(1, goal, -1, here.X)
		distance := vec.Norm(offset)
		if step == 0 {
			first = distance
		}
		if len(loose) == 0 || step > 1 && distance > 0.999*before {
			return false
		}
		across := slices.Clone(offset)
		eigen.Deflate(across, loose)
		along := steady.Sum(1, offset, -1, across)
		length := vec.Normalize(along)
		if length < 1e-3*distance {
			along = loose[0] // The goal lies across a ring, and either way leads there.
		}
		if length < 0.95*distance {
			length = distance / 4
		}
		next := stepAlong(p, solver, here, loose, steady.Scaled(length, along), monitor)
		if next == nil || next.Residual > known.Tol+family.Curvature*max(distance, first) || !t.Level(known, next.Energy) {
			return false
		}
		reached := steady.FamilyOf(p, next)
		if reached.Index != family.Index {
			return false
		}
		here, loose, before = next, reached.Modes, distance
	}
	return false
}

// stepAlong returns the state on the floor of the valley after a step along its loose modes, or
// after a part of the step, or nil.
func stepAlong(p problem.Problem, solver *steady.Solver, here *search.Result, loose [][]float64, step []float64, monitor problem.Monitor) *search.Result {
	for part := 1.0; part > 0.02; part /= 3 {
		limit := part * vec.Norm(step) / 2
		if x := solver.Floor(p, steady.Sum(1, here.X, part, step), loose, limit); x != nil && solver.Strayed < limit {
			count := here.Index + len(loose) + len(p.Space().Axes) + 1
			next, _ := search.Classify(p, x, search.Options{Count: min(count, len(x)), Monitor: monitor.Inner()}) // It is nil after an interruption.
			return next
		}
	}
	return nil
}

// Carry returns a result with its state and its modes transformed by a symmetry.
func Carry(result *search.Result, transform func([]float64) []float64) *search.Result {
	all := func(vectors [][]float64) (images [][]float64) {
		for _, v := range vectors {
			images = append(images, transform(v))
		}
		return images
	}
	image := *result
	image.X, image.Modes, image.Neutral = transform(result.X), all(result.Modes), all(result.Neutral)
	return &image
}
