package path

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	// Each attempt at the same gap takes a finer string that bows further.
	stringImages, moreImages, maxAttempts = 17, 12, 4
	// A string has settled when no image moves by this part of their spacing.
	settled         = 0.01
	sweepsPerString = 150
	maxStrings      = 60
)

// progress is the checkpoint of Find. Its lists are only ever added to or replaced.
type progress struct {
	// Minima and Links are the network found so far. Minimum 0 is a and minimum 1 is b.
	Minima []*search.Result
	// Distances[i][j], for j < i, is that between two minima once they are aligned.
	Distances [][]float64
	Links     []link
	// Tried lists the pairs of minima between which a string has been laid.
	Tried [][2]int

	// String is the one in hand. It has had Age sweeps, and no more are due once Relaxed.
	String  chain
	Age     int
	Relaxed bool
	// Summits are those of the string that are yet to be refined.
	Summits []int
	// First is the string from a to b.
	First  chain
	Sweeps int
	// Trouble is why the last summit gave no saddle.
	Trouble string
}

type finder struct {
	Options
	progress
	p     problem.Problem
	crew  *steady.Crew
	moves *symmetry.Translations
}

func (f *finder) inner() search.Options { return steady.Inner(f.Options.Options) }

// advance sweeps the string, refines a summit, lays a new string or returns the path.
func (f *finder) advance() (*Path, error) {
	switch route := f.route(); {
	case route != nil:
		return f.assemble(route)
	case f.String.Images != nil && !f.Relaxed:
		return f.sweep()
	case len(f.Summits) > 0:
		summit := f.Summits[0]
		f.Summits = f.Summits[1:]
		return nil, f.refine(summit)
	}
	gap, ok := f.nextGap()
	if !ok || len(f.Tried) >= maxStrings {
		return f.giveUp(search.Stalled, fmt.Sprintf("%d strings found no chain of index-1 saddles that joins the ends (%s): "+
			"the barrier is only the height of the first string; try ends that are nearer each other",
			len(f.Tried), cmp.Or(f.Trouble, "their saddles lead to other minima")))
	}
	attempt := f.attempts(gap)
	from := f.Minima[gap[0]].X
	to := f.aligned(f.Minima[gap[1]], from)
	f.String = bentChain(f.p, from, to, stringImages+moreImages*attempt, 0.03+0.15*float64(attempt), uint64(len(f.Tried)))
	f.Age, f.Relaxed, f.Tried = 0, false, append(f.Tried, gap)
	return nil, nil
}

// aligned returns the translate of a minimum that is nearest to a target. If the grid pins it,
// only whole cells leave it a minimum.
func (f *finder) aligned(minimum *search.Result, target []float64) []float64 {
	x, shift := f.moves.Align(minimum.X, target)
	if !f.held(minimum) {
		return x
	}
	for _, axis := range f.p.Space().Axes {
		shift[axis.Index] = math.Round(shift[axis.Index]/axis.Cell) * axis.Cell
	}
	return f.moves.Apply(minimum.X, shift)
}

func (f *finder) sweep() (*Path, error) {
	if f.Sweeps >= f.MaxIterations {
		return f.giveUp(search.MaxIterations, fmt.Sprintf("the ends are not yet joined at sweep %d: raise max_iterations", f.Sweeps))
	}
	next, moved, err := f.String.sweep(f.p, f.crew, f.Monitor)
	if err != nil {
		return nil, err
	}
	f.String, f.Age, f.Sweeps = next, f.Age+1, f.Sweeps+1
	if len(f.Tried) == 1 {
		f.First = next
	}
	if f.Relaxed = !(moved > settled) || f.Age >= sweepsPerString; f.Relaxed {
		f.Summits = next.summits()
	}
	top := next.Images[slices.Index(next.Energies, slices.Max(next.Energies))]
	energy, residual := steady.Force(f.p, vec.New(len(top)), top)
	more, err := f.Monitor.Report(problem.Step{Iteration: f.Sweeps, Energy: energy, Residual: residual, X: top})
	if !more && err == nil {
		return f.giveUp(search.Stopped, "on_step returned false")
	}
	return nil, err
}

func (f *finder) same(known, other *search.Result) bool {
	if !f.moves.Level(known, other.Energy) {
		return false
	}
	_, same := f.moves.Match(f.p, known, other.X, f.Monitor)
	return same
}

// number returns the place of a minimum in the network, to which it is added if it is new.
func (f *finder) number(minimum *search.Result) int {
	if i := slices.IndexFunc(f.Minima, func(known *search.Result) bool { return f.same(known, minimum) }); i >= 0 {
		return i
	}
	distances := make([]float64, len(f.Minima))
	for i, known := range f.Minima {
		aligned, _ := f.moves.Align(minimum.X, known.X)
		distances[i] = steady.Distance(aligned, known.X)
	}
	f.Minima, f.Distances = append(f.Minima, minimum), append(f.Distances, distances)
	return len(f.Minima) - 1
}

// giveUp returns the first string as the path, with the saddles and minima found so far.
func (f *finder) giveUp(status search.Status, advice string) (*Path, error) {
	if status != search.Stopped && slices.ContainsFunc(f.Minima[2:], f.held) {
		advice += ". The grid pins the minima on the way, so a finer grid is the likelier cure"
	}
	c, err := refined(f.p, f.crew, f.First.Images, f.Images, f.Monitor)
	path := &Path{Images: c.Images, Energies: c.Energies, Minima: f.Minima[2:], Status: status, Advice: advice, Iterations: f.Sweeps}
	for _, l := range f.Links {
		path.Saddles = append(path.Saddles, l.Saddle)
	}
	return path.measure(), err
}
