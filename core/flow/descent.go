package flow

import (
	"math"

	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

const (
	// Errors below errorFloor times the size of the state are not resolved, and a state that
	// close to a stationary one (restFloor) has come to rest.
	errorFloor = 1e-12
	restFloor  = 1e-13
	// refreshDistance is how far the state moves, relative to its size, on one Hessian diagonal.
	refreshDistance = 0.05
	// crawlLimit is the value of control.Crawls at which the flow has stalled.
	crawlLimit = 300
	// A state that is settling may make errors as large as those of a step settlingShare times the
	// longest, but no more than mostSlack times the accuracy.
	settlingShare = 0.1
	mostSlack     = 30
	// A step costs about this many gradients. The implicit cost is then measured.
	exponentialCost   = 5
	firstImplicitCost = 60
)

// control is the memory of the choice of steps without noise.
//
// No formula says when implicit steps pay, so the flow tries one now and then, just long enough
// to beat the exponential steps, and keeps to them for as long as they do.
type control struct {
	Implicit bool
	// ExponentialH is the last exponential step, and ImplicitCost the cost of the last implicit one.
	ExponentialH, ImplicitCost float64
	// Spent is the cost of the exponential steps since the last trial, and Trials counts the recent trials.
	Spent  float64
	Trials int
	// Longest is the farthest that a step has moved, and Slack the factor on the accuracy that follows.
	Longest, Slack float64
	// Divided marks a fixed step that failed, and is being done in parts under error control.
	Divided bool
	// Distance estimates how far the nearest stationary state is, and RoundOff is the error of that.
	Distance, RoundOff float64
	AtRest             bool
	// Crawls counts the failed steps since the state last moved by much more than its round-off.
	Crawls float64
}

// attempt is the outcome of a step, whose end is in flow.trial. Its numbers are NaN if it failed.
type attempt struct {
	distance, error float64
}

var failed = attempt{math.NaN(), math.NaN()}

// tryDescent tries one step without noise. It reports whether that completed a step of the flow,
// and whether the flow is stuck.
func (f *flow) tryDescent() (complete, stuck bool) {
	c := &f.Control
	if c.AtRest = c.AtRest || vec.MaxAbs(f.g) == 0; c.AtRest {
		if stop := f.nextStop(); float.Finite(stop) {
			f.Now = stop
		}
		return true, false
	}
	fixed := f.Dt > 0 && !c.Divided
	proposed := f.H
	if fixed {
		proposed = f.Dt
	}
	h, end := f.fit(proposed)

	// The exponential of a diagonal cannot keep a conserved direction that is not a coordinate.
	implicit := c.Implicit && !fixed || len(f.space.Conserved) > 0
	var step attempt
	if implicit {
		step = f.implicitStep(h)
	} else {
		if f.Moved > refreshDistance*f.Size {
			f.refresh()
		}
		step = f.exponentialStep(h)
	}

	accuracy, floor := f.accuracy(), max(errorFloor*f.Size, 10*c.RoundOff)
	if fixed {
		// This only catches instability.
		accuracy = coarsestAccuracy
	}
	excess := step.error / (accuracy*step.distance + floor)
	if !math.IsNaN(excess) && !f.descends(step.distance, floor) {
		excess = max(excess, 8)
	}
	accepted := excess <= 1
	if accepted {
		complete = f.Dt == 0 || end == f.nextStop()
		// A rise that descends lets pass is the round-off of the sum.
		f.trialEnergy = min(f.trialEnergy, f.Energy)
		c.Longest, c.Slack = max(c.Longest, step.distance), 1
		if vec.Norm(f.trialG) < vec.Norm(f.g) && step.distance > 0 && f.Dt == 0 {
			c.Slack = min(settlingShare*c.Longest/step.distance, mostSlack)
		}
		f.accept(step.distance)
		f.Now = end
	} else if f.Moved > 0 {
		f.refresh()
	}
	c.Divided = f.Dt > 0 && !complete
	if fixed {
		f.H = min(f.H, h/2)
	} else {
		f.adapt(h, excess)
	}
	return complete, f.watchProgress(accepted, step.distance, floor)
}

// accuracy is the error allowed in the next step, as a fraction of the distance that it moves.
func (f *flow) accuracy() float64 {
	return min(f.Accuracy*max(f.Control.Slack, 1), coarsestAccuracy)
}

// descends reports whether the step just tried lowers the energy. Where the change is lost in the
// round-off of the sum, it asks the slopes at both ends instead.
func (f *flow) descends(distance, floor float64) bool {
	rise := f.trialEnergy - f.Energy
	if rise <= 0 {
		return true
	}
	if rise > 1e-10*(math.Abs(f.Energy)+f.Curvature.Scale()*f.Size*f.Size) {
		return false
	}
	move := f.vectors(1)[0]
	vec.Axpby(move, 1, f.trial, -1, f.X)
	return distance <= floor || vec.Dot(move, f.g)+vec.Dot(move, f.trialG) <= 0
}

// adapt chooses the length and kind of the next step, after one of length h whose error was
// excess times what is allowed. That ratio grows as h³ for both kinds.
func (f *flow) adapt(h, excess float64) {
	c := &f.Control
	factor := 0.25
	if !math.IsNaN(excess) {
		factor = min(max(0.85/math.Cbrt(excess), 0.1), 5)
	}
	switch {
	case factor >= 1 && h < f.H:
		// The step was cut to land on a stop.
		f.H = max(f.H, h*factor)
	case !c.Implicit && excess <= 0.8 && factor < 1.2:
		// Keeping the length keeps the weights.
		f.H = h
	default:
		f.H = h * factor
	}
	if len(f.space.Conserved) > 0 {
		return
	}

	if c.ImplicitCost == 0 {
		c.ImplicitCost = firstImplicitCost
	}
	costRatio := c.ImplicitCost / exponentialCost
	if c.Implicit {
		if reach := min(f.H, f.longestStep()); reach < 0.7*costRatio*c.ExponentialH {
			c.Implicit, f.H = false, min(f.H, c.ExponentialH)
		} else if excess <= 1 {
			c.Trials = max(c.Trials-1, 0)
		}
		return
	}
	c.Spent += exponentialCost
	patience := c.ImplicitCost * float64(int(1)<<min(c.Trials, 4))
	if trial := costRatio * f.H; c.Spent >= patience && factor < 1.5 && trial < min(f.longestStep(), f.Time-f.Now) {
		c.Implicit, c.ExponentialH, c.Spent, f.H = true, f.H, 0, trial
		c.Trials++
	}
}

// longestStep is the most that the stops allow.
func (f *flow) longestStep() float64 {
	longest := f.Time
	for _, interval := range [...]float64{f.Every, f.Dt} {
		if interval > 0 {
			longest = min(longest, interval)
		}
	}
	return longest
}

// watchProgress notices when the state has come to rest, and reports whether it is stuck short of that.
func (f *flow) watchProgress(accepted bool, moved, floor float64) (stuck bool) {
	c := &f.Control
	if moved > 1e4*floor {
		if c.Distance = math.Inf(1); accepted {
			c.Crawls = 0
		}
		return false
	}
	before := c.Distance
	c.Distance = f.displacement(f.g)
	nearRest := c.Distance <= 1e-7*f.Size
	if nearRest && !accepted {
		c.RoundOff = f.roundOff()
	}
	c.AtRest = accepted && c.Distance <= max(restFloor*f.Size, 4*c.RoundOff) && c.Distance > before/2
	switch {
	case accepted:
	case nearRest:
		// All steps are short here, so a failure is much less of a sign.
		c.Crawls += 0.02
	default:
		c.Crawls++
	}
	return c.Crawls > crawlLimit
}

// displacement estimates how far the force g moves the state before it is balanced.
func (f *flow) displacement(g []float64) float64 {
	response := f.vectors(1)[0]
	vec.DivShift(response, g, f.Curvature.Diagonal, f.Curvature.Scale()+max(-f.Curvature.Lowest, 0))
	return vec.Norm(response)
}

// roundOff measures the noise in the gradient, as a displacement, by a second difference so
// short that nothing else is left of it.
func (f *flow) roundOff() float64 {
	const nudge = 1e-10
	above := f.vectors(2)[1]
	vec.Scale(f.trial, 1+nudge, f.X)
	f.gradient(above, f.trial)
	vec.Scale(f.trial, 1-nudge, f.X)
	f.gradient(f.trialG, f.trial)
	vec.Combine([][]float64{above}, [][]float64{above, f.trialG, f.g}, []float64{1, 1, -2})
	if noise := f.displacement(above); noise < nudge*f.Size {
		return noise
	}
	return 0
}
