package branch

import (
	"cmp"
	"fmt"
	"math"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	// Steps are measured with the parameter in units of the interval, and the state in units of Scale.
	firstStep, longestStep, shortestStep = 0.01, 0.04, 1e-10
	// A step aims to turn the tangent by targetAngle, and is refused beyond widestAngle.
	targetAngle, widestAngle = 0.1, 0.25
	// widestCorrection is how far the corrector may move, as a part of the step.
	widestCorrection = 0.2
)

// progress is the checkpoint of Follow.
type progress struct {
	Branch Branch
	// Here is the last point.
	Here node
	// Scale is the change of state that counts for as much as the whole interval.
	Scale, Step float64
}

type tracker struct {
	Options
	progress
	family          Family
	solver          *steady.Solver
	moves           *symmetry.Translations
	low, high, span float64
	// slid says that the corrector has had to translate the state, because the grid pins it.
	slid bool
	// recent holds the last two problems that the family gave.
	recent [2]member
	// failure is the error of the family, for a value within the interval, that refused the last step.
	failure error
}

func (t *tracker) begin(x []float64) error {
	p := t.family.Problem
	start, err := steady.Verify(p, "the start", x, t.StartTol, t.Options.Options)
	if err != nil {
		return err
	}
	t.Branch.Points, t.Step = []Point{{start, t.family.From}}, firstStep
	if !start.Converged() {
		t.Branch.Status, t.Branch.Advice = start.Status, start.Advice
		return nil
	}
	// The state's size measures its changes, unless it is zero or mostly an offset.
	size, reach := steady.Size(p.Space(), start.X), 0.0
	if len(start.Modes) > 0 {
		reach = steady.Reach(p, start.X, start.Modes[0])
	}
	t.Scale = cmp.Or(min(max(size, reach), 8*reach), size, 1)

	here := place{start.X, t.family.From}
	guess := place{vec.New(len(x)), math.Copysign(t.span, t.To-t.family.From)}
	// On a fold the parameter cannot lead, but the zero mode that it drives can.
	if push := t.sensitivity(here); push != nil {
		for _, mode := range start.Neutral {
			if math.Abs(vec.Dot(mode, push)) > 1e-3*vec.Norm(push) {
				guess = place{steady.Scaled(t.Scale, mode), 0}
			}
		}
	}
	var ok bool
	if t.Here, ok = t.describe(here, guess); !ok {
		t.stall()
	}
	if guess.Value == 0 {
		t.Here.Tangent.Value = 0
	}
	_, err = t.classify(&t.Here)
	return cmp.Or(err, t.failure, t.Monitor.Err())
}

// run takes steps until the branch ends. A step that is interrupted changes nothing.
func (t *tracker) run() error {
	for t.Branch.Status == "" {
		if err := t.Monitor.Checkpoint(&t.progress); err != nil {
			return err
		}
		before := t.progress
		accepted, err := t.step()
		if t.Monitor.Err() != nil {
			t.progress = before
			continue
		}
		if err == nil && accepted {
			err = t.report()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *tracker) report() error {
	steps, r := len(t.Branch.Points)-1, t.Here.Result
	more, err := t.Monitor.Report(problem.Step{Iteration: steps, Energy: r.Energy, Residual: r.Residual, X: r.X, Value: t.Here.At.Value})
	switch {
	case t.Branch.Status != "":
	case !more:
		t.Branch.Status, t.Branch.Advice = search.Stopped, "on_step returned false"
	case steps >= t.MaxIterations:
		t.Branch.Status = search.MaxIterations
		t.Branch.Advice = fmt.Sprintf("the branch is still inside the interval, at %.10g, after %d steps: raise max_iterations, "+
			"unless the state is growing without limit", t.Here.At.Value, steps)
	}
	return err
}

// step adds a point to the branch, or makes the step shorter.
func (t *tracker) step() (accepted bool, err error) {
	t.failure, t.slid = nil, false
	next, angle, ok := t.attempt()
	if ok {
		if ok, err = t.classify(&next); err != nil {
			return false, err
		}
	}
	var found []Bifurcation
	if ok {
		if found, ok, err = t.between(t.Here, next); err != nil {
			return false, err
		}
	}
	if !ok {
		if t.Step /= 2; t.Step < shortestStep {
			return t.endAtOrigin()
		}
		return false, nil
	}
	shown, err := t.shown(next)
	if err != nil {
		return false, err
	}
	for _, b := range found {
		b.Position = len(t.Branch.Points)
		t.Branch.Bifurcations = append(t.Branch.Bifurcations, b)
	}
	t.Branch.Points = append(t.Branch.Points, shown)
	if next.At.Value == t.low || next.At.Value == t.high {
		t.Branch.Status = search.Converged
	}
	away := steady.Size(t.family.Problem.Space(), steady.Sum(1, next.At.X, -1, t.Branch.Points[0].X))
	t.Scale, t.Step = max(t.Scale, away), min(t.Step*min(targetAngle/angle, 2), longestStep)
	t.Here, t.Here.Tangent = next, t.unit(next.Tangent)
	return true, nil
}

// endAtOrigin ends a branch that no step continues. It may have come to a singular point on the edge
// at which the state is zero: tolerances shrink with the state, so Newton's method never arrives there.
func (t *tracker) endAtOrigin() (arrived bool, err error) {
	here, failure := t.Here.At, t.failure
	rest := t.change(place{vec.New(len(here.X)), t.To}, here)
	if math.Abs(rest.Value) < 10*shortestStep*t.span && vec.Norm(rest.X) < 10*closest*t.Scale {
		end := node{At: place{t.moved(here, -1, rest).X, t.To}}
		if arrived, err = t.classify(&end); arrived {
			t.Here, t.Branch.Status = end, search.Converged
			t.Branch.Points = append(t.Branch.Points, Point{end.Result, t.To})
			return true, nil
		}
	}
	t.failure = failure
	t.stall()
	return false, err
}

// attempt predicts along the tangent and corrects. A step that would leave the interval lands on
// its edge. It fails if the result may belong to another branch.
func (t *tracker) attempt() (next node, angle float64, ok bool) {
	here, tangent := t.Here.At, t.Here.Tangent
	if t.MaxStep > 0 {
		t.Step = min(t.Step, 0.9*t.MaxStep/math.Abs(tangent.Value))
	}
	edge := t.high
	if tangent.Value < 0 {
		edge = t.low
	}
	length, normal := t.Step, tangent
	guess := t.moved(here, length, tangent)
	if toEdge := (edge - here.Value) / tangent.Value; toEdge <= 1.1*length && tangent.Value != 0 {
		length, normal = toEdge, place{vec.New(len(here.X)), t.span}
		guess = place{t.moved(here, length, tangent).X, edge}
	}
	found, ok := t.correct(guess, normal, widestCorrection*max(length, t.Step/4))
	if !ok || found.Value < t.low || found.Value > t.high || t.MaxStep > 0 && math.Abs(found.Value-here.Value) > t.MaxStep {
		return next, 0, false
	}
	if next, ok = t.describe(found, tangent); !ok {
		return next, 0, false
	}
	if t.slid {
		// The tangent has moved with the state.
		_, shift := t.moves.Align(guess.X, found.X)
		tangent.X = t.moves.Apply(tangent.X, shift)
	}
	angle = math.Acos(min(t.dot(tangent, next.Tangent), 1))
	return next, angle, angle <= widestAngle
}

// classify gives a node its result, and reports whether that has converged.
func (t *tracker) classify(n *node) (ok bool, err error) {
	p := t.at(n.At.Value)
	if p == nil {
		return false, nil
	}
	options := t.inner()
	for range 2 {
		if n.Result, err = steady.Classify(p, n.At.X, options); err != nil {
			return false, err
		}
		// The one positive eigenvalue that is reported may be that of a translation.
		if n.Levels = steady.Unpinned(p, n.Result); len(n.Levels.Eigenvalues) > n.Levels.Index || t.Grid == nil {
			break
		}
		options.Count = n.Result.Index + len(p.Space().Axes) + 1
	}
	return n.Result.Converged(), nil
}

// shown returns the point to report for a node. Where the grid makes a translation weakly unstable,
// that is the same state a fraction of a cell away.
func (t *tracker) shown(n node) (point Point, err error) {
	point = Point{n.Result, n.At.Value}
	if p := t.at(n.At.Value); p != nil && n.Result.Index > n.Levels.Index {
		point.Result, err = t.moves.Unpin(p, n.Result, t.inner())
	}
	return point, err
}

func (t *tracker) inner() search.Options { return steady.Inner(t.Options.Options) }

func (t *tracker) stall() {
	cause := "it may end at the edge of the density's domain, at a kink, or where the grid is too coarse for it"
	last := t.Branch.Points[len(t.Branch.Points)-1]
	switch {
	case t.failure != nil:
		cause = "the energy cannot be built there: " + t.failure.Error()
	case len(t.Branch.Points) == 1 && t.Here.Tangent.X != nil && t.Here.Tangent.Value == 0:
		cause = "the parameter drives a zero mode of the start. Either that is a fold, and the branch lies on its other side, " +
			"or the parameter breaks a symmetry such as translation: then start from a state found at a small value of it"
	}
	t.Branch.Status = search.Stalled
	t.Branch.Advice = fmt.Sprintf("no step continues the branch beyond %.10g: %s", last.Value, cause)
}
