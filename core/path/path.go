// Package path joins minima through saddles.
//
// A minimum energy path is made of lines of the gradient flow that run from saddles of index 1 down
// to minima. Find relaxes a string to learn where the saddles are, refines each, and follows the flow
// from it. Wherever those flows leave a gap between two minima, another string goes across.
package path

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"saddlelab/core/grid"
	"saddlelab/core/internal/memory"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const (
	defaultImages = 33
	defaultSweeps = 3000
)

// Options are those of Find. Tol holds for the saddles and minima, and MaxIterations bounds the
// sweeps over the strings, each of which the monitor gets as a step.
type Options struct {
	search.Options
	// Images is the number of states on the path, its ends included. It is raised if there are more
	// saddles and minima than that.
	Images int
	// Grid is the energy's grid, or nil for a potential.
	Grid *grid.Grid
}

// End is an end of a path.
type End struct {
	State
	// Rough marks a state that need only be in the basin of the minimum.
	Rough bool
}

// Path is a minimum energy path. If the ends could not be joined, its images are those of the first string.
type Path struct {
	// Images run from a to a translate of b, and include the saddles and minima.
	Images   [][]float64
	Energies []float64
	// Arclength is the L² distance along the images.
	Arclength []float64
	// Saddles and Minima are in the path's order. The ends are not among the minima.
	Saddles, Minima []*search.Result
	// Barrier is the highest energy less that of a.
	Barrier    float64
	Status     search.Status
	Advice     string
	Iterations int
}

// Find returns a minimum energy path between two minima, in the energy's metric.
func Find(p problem.Problem, a, b End, options Options) (*Path, error) {
	options.Images = cmp.Or(options.Images, defaultImages)
	options.MaxIterations = cmp.Or(options.MaxIterations, defaultSweeps)
	if options.Images < 3 {
		return nil, fmt.Errorf("images must be at least 3, for two ends and a saddle, got %d", options.Images)
	}
	if err := memory.Check(8 * float64(options.Images+4*stringImages) * float64(len(a.X)+64)); err != nil {
		return nil, fmt.Errorf("a path of %d images %w: use fewer images or points", options.Images, err)
	}
	f := &finder{Options: options, p: p, crew: steady.NewCrew(p), moves: symmetry.NewTranslations(p, options.Grid, a.X)}
	return steady.Drive(options.Monitor, &f.progress, func() error { return f.begin(a, b) }, f.advance)
}

// begin checks the ends and makes them the first two minima.
func (f *finder) begin(a, b End) error {
	space := f.p.Space()
	change := steady.Sum(1, b.X, -1, a.X)
	allowed := steady.Scaled(1, change)
	space.Project(allowed)
	if steady.Distance(change, allowed) > 1e-9*(vec.Norm(a.X)+vec.Norm(b.X)+space.Origin) {
		return errors.New("the ends have different masses (means), which the metric conserves: " +
			`give both the same mean with :with_mean before minimising, or use the metric "L2"`)
	}
	b.X = steady.Sum(1, a.X, 1, allowed)
	for i, end := range []End{a, b} {
		minimum, err := f.minimumAt([]string{"the end a", "the end b"}[i], end)
		if err != nil {
			return err
		}
		if f.number(minimum) != i {
			return cmp.Or(f.Monitor.Err(), errors.New("the ends are the same minimum, up to a translation or another zero mode: give two different ones"))
		}
	}
	return nil
}

func (f *finder) minimumAt(name string, end End) (minimum *search.Result, err error) {
	if end.Rough && steady.Require(f.p, name, end.X, f.Tol) != nil {
		minimum, err = search.Minimize(f.p, end.X, f.inner())
	} else {
		minimum, err = steady.Verify(f.p, name, end.X, end.Tol, f.inner())
	}
	switch {
	case err != nil:
		return nil, err
	case !minimum.Converged():
		return nil, fmt.Errorf("%s is not stationary, and no minimum was found from it: %s", name, minimum.Advice)
	case minimum.Index > 0:
		return nil, fmt.Errorf("%s has index %d, but a path joins minima: find one below it with sl.descend or sl.minimize", name, minimum.Index)
	}
	return minimum, nil
}

// measure fills in what follows from the images.
func (path *Path) measure() *Path {
	path.Arclength, path.Barrier = arclength(path.Images), math.Inf(-1)
	for _, energy := range path.Energies {
		path.Barrier = max(path.Barrier, energy-path.Energies[0])
	}
	return path
}
