package flow

import (
	"errors"
	"math"
	"slices"

	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
	"saddlelab/internal/float"
)

// historyLimit is the number of records at which every second one is dropped.
const historyLimit = 1 << 15

// state is all that a flow needs to go on. It is what a checkpoint holds.
type state struct {
	X []float64
	// Now is the time, and H the length proposed for the next step.
	Now, H float64
	Steps  int
	Energy float64
	// Curvature is a copy from the last refresh, and Moved the distance travelled since.
	Curvature problem.Curvature
	Moved     float64
	// Size is the largest norm that the state has had: the scale of its round-off.
	Size float64
	// FirstSize and FirstScale are the size and the curvature that a divergence is measured against.
	FirstSize, FirstScale float64

	Control control
	Noise   noiseState

	History   []search.Record
	Times     []float64
	Stride    int
	Snapshots []Snapshot
	Work      problem.Work
}

// flow is a running integration.
type flow struct {
	state
	Options
	p     problem.Problem
	space *problem.Space
	// mobility is never nil.
	mobility []float64
	// g is the projected gradient at X. A step leaves its end in trial, with its gradient and energy.
	g, trial, trialG []float64
	trialEnergy      float64
	// scratch and weights are shared by the kinds of step, and made when first needed.
	scratch [][]float64
	weights weights
	counted problem.Work
}

func start(p problem.Problem, x []float64, options Options) (*flow, error) {
	n := len(x)
	f := &flow{
		Options: options, p: p, space: p.Space(), mobility: p.Space().Mobility,
		g: vec.New(n), trial: vec.New(n), trialG: vec.New(n), counted: p.Work(),
	}
	if f.mobility == nil {
		f.mobility = vec.New(n)
		vec.Shift(f.mobility, f.mobility, 1)
	}
	resumed, err := f.Monitor.Restore(&f.state)
	if err != nil {
		return nil, err
	}
	if resumed {
		x = f.X
	}
	f.X = vec.New(n)
	copy(f.X, x)
	energy := f.evaluate(f.g, f.X)
	if resumed {
		f.counted = p.Work()
		return f, nil
	}
	if !float.Finite(energy) {
		return nil, errors.New("the energy or its gradient is not finite at the start: start inside the density's domain")
	}
	f.Energy, f.Size, f.Stride = energy, vec.Norm(x)+f.space.Origin, 1
	f.refresh()
	f.H = f.firstStep()
	f.FirstSize = f.Size
	f.FirstScale = max(f.Curvature.Scale(), 1/(f.H*vec.MaxAbs(f.mobility)))
	f.record(vec.Norm(f.g))
	f.snapshot()
	return f, nil
}

// firstStep is a small part of the time in which the soft modes change.
func (f *flow) firstStep() float64 {
	rate := f.softRate()
	if speed := vec.Norm(f.g); rate == 0 && f.Size > 0 {
		rate = speed / f.Size
	}
	h := min(0.1/rate, f.Time/10)
	if !float.Finite(h) {
		// The problem has no scale at all, so any step is as good a guess as another.
		return 1
	}
	return h
}

// softRate is the rate at which the typical curvature moves the least mobile coordinate.
func (f *flow) softRate() float64 {
	least := math.Inf(1)
	for i, m := range f.mobility {
		if m < least && !slices.Contains(f.space.Frozen, i) {
			least = m
		}
	}
	if !float.Finite(least) {
		return 0
	}
	return least * f.Curvature.Scale()
}

// evaluate writes the projected gradient and returns the energy, or NaN if either is not finite.
func (f *flow) evaluate(g, x []float64) float64 {
	energy := f.p.ValueGradient(g, x)
	f.space.Project(g)
	if !float.Finite(energy) || !float.Finite(vec.MaxAbs(g)) {
		return math.NaN()
	}
	return energy
}

func (f *flow) gradient(g, x []float64) {
	f.p.Gradient(g, x)
	f.space.Project(g)
}

// refresh linearizes the problem at X.
func (f *flow) refresh() {
	kept := f.Curvature.Diagonal
	if kept == nil {
		kept = vec.New(len(f.X))
	}
	f.Curvature = f.p.Linearize(f.X)
	vec.Copy(kept, f.Curvature.Diagonal)
	for _, i := range f.space.Frozen {
		kept[i] = 0
	}
	f.Curvature.Diagonal, f.Moved, f.weights.h = kept, 0, 0
	if !float.Finite(vec.MaxAbs(kept)) || !float.Finite(f.Curvature.Scale()) {
		// The density has a cusp here. Explicit steps can still leave it.
		vec.Zero(kept)
		f.Curvature = problem.Curvature{Diagonal: kept}
	}
}

// vectors returns count vectors of scratch.
func (f *flow) vectors(count int) [][]float64 {
	for len(f.scratch) < count {
		f.scratch = append(f.scratch, vec.New(len(f.X)))
	}
	return f.scratch[:count]
}

// accept moves to the end of the step just tried, which lies distance away.
func (f *flow) accept(distance float64) {
	f.X, f.trial = f.trial, f.X
	f.g, f.trialG = f.trialG, f.g
	f.Energy = f.trialEnergy
	f.Moved += distance
	f.Size = max(f.Size, vec.Norm(f.X))
	if f.FirstSize == 0 {
		f.FirstSize = f.Size
	}
}

func (f *flow) record(residual float64) {
	if f.Steps%f.Stride != 0 {
		return
	}
	if len(f.History) == historyLimit {
		for i := range historyLimit / 2 {
			f.History[i], f.Times[i] = f.History[2*i], f.Times[2*i]
		}
		f.History, f.Times, f.Stride = f.History[:historyLimit/2], f.Times[:historyLimit/2], 2*f.Stride
	}
	f.History = append(f.History, search.Record{Energy: f.Energy, Residual: residual})
	f.Times = append(f.Times, f.Now)
}

func (f *flow) snapshot() {
	if last := len(f.Snapshots) - 1; f.Keep && (last < 0 || f.Snapshots[last].Time < f.Now) {
		f.Snapshots = append(f.Snapshots, Snapshot{f.Now, f.Energy, slices.Clone(f.X)})
	}
}

func (f *flow) countWork() {
	now := f.p.Work()
	f.Work, f.counted = f.Work.Plus(now.Minus(f.counted)), now
}
