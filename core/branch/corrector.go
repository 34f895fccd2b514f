package branch

import (
	"math"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

const (
	correctorIterations = 30
	correctorReduction  = 1e-5
	tangentReduction    = 1e-8
)

// place is a state with a value of the parameter, or a change of both. A change holds only the
// allowed part of the state: the family's drift follows from the value.
type place struct {
	X     []float64
	Value float64
}

// node is a place on the branch.
type node struct {
	At place
	// Tangent has unit length.
	Tangent place
	// Singular says that the tangent is only interpolated: where two branches cross, any mixture of
	// theirs solves the equations.
	Singular bool
	// Curvature is that of the energy along the tangent. It changes sign at a fold.
	Curvature float64
	Result    *search.Result
	// Levels decide what is a bifurcation.
	Levels steady.Levels
}

type member struct {
	value float64
	p     problem.Problem
}

// at returns the family's problem for a value, or nil if it has none.
func (t *tracker) at(value float64) problem.Problem {
	if t.family.At == nil {
		return t.family.Problem
	}
	for _, m := range t.recent {
		if m.p != nil && m.value == value {
			return m.p
		}
	}
	p, err := t.family.At(value)
	if err != nil {
		if t.low <= value && value <= t.high {
			t.failure = err
		}
		return nil
	}
	t.recent = [2]member{{value, p}, t.recent[0]}
	return p
}

func (t *tracker) dot(a, b place) float64 {
	return vec.Dot(a.X, b.X)/t.Scale/t.Scale + (a.Value/t.span)*(b.Value/t.span)
}

func (t *tracker) unit(change place) place {
	length := math.Sqrt(t.dot(change, change))
	return place{steady.Scaled(1/length, change.X), change.Value / length}
}

// moved returns a place after some length of a change.
func (t *tracker) moved(from place, length float64, change place) place {
	to := place{steady.Sum(1, from.X, length, change.X), from.Value + length*change.Value}
	if t.family.Drift != nil {
		vec.Axpy(to.X, to.Value-from.Value, t.family.Drift)
	}
	return to
}

// change returns what leads from one place to another.
func (t *tracker) change(from, to place) place {
	x := steady.Sum(1, to.X, -1, from.X)
	t.family.Problem.Space().Project(x)
	return place{x, to.Value - from.Value}
}

// sensitivity returns the derivative of the force with respect to the parameter, or nil.
// It calls Linearize.
func (t *tracker) sensitivity(here place) []float64 {
	p, push := t.at(here.Value), vec.New(len(here.X))
	if p == nil {
		return nil
	}
	if t.family.Drift != nil {
		p.Linearize(here.X)
		p.Hessian(push, t.family.Drift)
		p.Space().Project(push)
		return push
	}
	// The difference is one-sided, towards the middle: the energy may not exist beyond an edge.
	nudge := 1e-7 * max(math.Abs(here.Value), t.span/100)
	other := here.Value + math.Copysign(nudge, t.low+t.span/2-here.Value)
	nudged, force := t.at(other), vec.New(len(here.X))
	if nudged == nil {
		return nil
	}
	steady.Force(p, force, here.X)
	if _, residual := steady.Force(nudged, push, here.X); !float.Finite(residual) {
		return nil
	}
	vec.Axpy(push, -1, force)
	vec.Scale(push, 1/(other-here.Value), push)
	return push
}

// bordered solves H x + push value = -force for a change that is orthogonal to normal, with the
// Hessian and the held directions of the solver.
//
// Where normal is mostly the parameter, H is regular and is inverted as it is. Near a fold it is
// singular along normal's state, so that direction is held too, and its own equation comes last.
func (t *tracker) bordered(force, push []float64, normal place, reduction float64) (place, bool) {
	s, lead := t.solver, steady.Scaled(1, normal.X)
	eigen.Deflate(lead, s.Held)
	reach := vec.Normalize(lead) / t.Scale
	free, column := place{vec.New(len(force)), 1}, push
	turning := reach > math.Abs(normal.Value)/t.span
	var row []float64
	if turning {
		row = vec.New(len(force))
		s.Apply(row, lead)
		along := -normal.Value / t.span / t.span * t.Scale / reach
		free.X, column = steady.Scaled(along, lead), steady.Sum(along, row, 1, push)
		s.Held = append(s.Held, lead)
	}
	fixed, ok := s.Response(force, reduction)
	if !ok || reach == 0 {
		return place{fixed, 0}, ok
	}
	response, ok := s.Response(column, reduction)
	vec.Axpy(free.X, 1, response)
	amount := -t.dot(normal, place{fixed, 0}) / t.dot(normal, free)
	if turning {
		amount = -(vec.Dot(lead, force) + vec.Dot(row, fixed)) / (vec.Dot(lead, column) + vec.Dot(row, response))
	}
	return place{steady.Sum(1, fixed, amount, free.X), amount}, ok && float.Finite(amount)
}

// correct returns the stationary place in the plane through guess with the given normal.
// It fails if that is further than limit, translations apart.
func (t *tracker) correct(guess, normal place, limit float64) (place, bool) {
	here, force, previous, strayed := guess, vec.New(len(guess.X)), math.Inf(1), 0.0
	for range correctorIterations {
		p := t.at(here.Value)
		if p == nil || t.Monitor.Err() != nil {
			break
		}
		_, residual := steady.Force(p, force, here.X)
		if !float.Finite(residual) {
			break
		}
		tol := steady.Tolerance(p, here.X, t.Tol)
		if steady.Settled(residual, previous, tol) {
			return here, true
		}
		var push []float64
		if vec.Norm(normal.X) > 0 {
			if push = t.sensitivity(here); push == nil {
				break
			}
		}
		t.solver.Linearize(p, here.X)
		held := t.solver.HoldTranslations(here.X, force, tol)
		step, ok := t.bordered(force, push, normal, correctorReduction)
		part := 1.0
		if held {
			strayed += math.Sqrt(t.dot(step, step))
		} else {
			// Each slide leaves the curved valley a little, and the way back is no straying.
			part, strayed, t.slid = steady.SlideLimit(p, here.X, step.X), 0, true
			limit = max(limit, part*math.Sqrt(t.dot(step, step)))
		}
		if !ok || !(strayed <= limit) {
			return here, residual <= tol
		}
		here, previous = t.moved(here, part, step), residual
	}
	return here, false
}

// describe returns the node at a stationary place, with its tangent on the side of a guess.
func (t *tracker) describe(here, guess place) (node, bool) {
	n, push, p := node{At: here}, t.sensitivity(here), t.at(here.Value)
	if push == nil {
		return n, false
	}
	t.solver.Linearize(p, here.X)
	t.solver.Held = steady.Translations(p, here.X)
	guess.X = steady.Scaled(1, guess.X)
	eigen.Deflate(guess.X, t.solver.Held)
	miss := vec.New(len(here.X))
	t.solver.Apply(miss, guess.X)
	vec.Axpy(miss, guess.Value, push)
	repair, ok := t.bordered(miss, push, guess, tangentReduction)
	n.Tangent = t.unit(place{steady.Sum(1, guess.X, 1, repair.X), guess.Value + repair.Value})
	p.Hessian(miss, n.Tangent.X)
	n.Curvature = vec.Dot(miss, n.Tangent.X)
	return n, ok && float.Finite(n.Curvature)
}
