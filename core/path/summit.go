package path

import (
	"fmt"
	"slices"

	"saddlelab/core/internal/downhill"
	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// refine finds the saddle at a summit of the string, and the minima to which it leads.
func (f *finder) refine(summit int) error {
	top, tangent, err := f.String.zoom(f.p, f.crew, summit, f.Monitor)
	if top == nil {
		f.Trouble = "the top of the string is at an end, or not finite"
		return err
	}
	saddle, down, err := f.saddleAt(top, tangent)
	if err != nil {
		return err
	}
	if down == nil || slices.ContainsFunc(f.Links, func(l link) bool { return f.same(l.Saddle, saddle) }) {
		return f.stepStone(top)
	}
	l := link{Saddle: saddle}
	err = f.crew.Each(2, func(p problem.Problem, side int) (err error) {
		l.Ways[side], err = downhill.Descend(p, saddle, steady.Scaled(float64(2*side-1), down), f.inner())
		return err
	})
	if err != nil {
		return err
	}
	for _, way := range l.Ways {
		if !way.Minimum.Converged() {
			f.Trouble = fmt.Sprintf("the flow from a saddle ended as %s", way.Minimum.Status)
			return nil
		}
	}
	l.Ends = [2]int{f.number(l.Ways[0].Minimum), f.number(l.Ways[1].Minimum)}
	f.Links = append(f.Links, l)
	return nil
}

// stepStone enters the minimum below a summit that gave no new saddle. A rugged plateau has many
// minima between two images of a string, and each one that is known makes the gaps shorter.
func (f *finder) stepStone(top []float64) error {
	minimum, err := search.Minimize(f.p, top, f.inner())
	if err == nil && minimum.Converged() {
		f.number(minimum)
	}
	return err
}

// saddleAt returns the saddle near the top of a string and its way down, or no way if it finds none.
func (f *finder) saddleAt(top, tangent []float64) (saddle *search.Result, down []float64, err error) {
	// The string has done the climbing, so a state that is stationary across it may be the answer.
	solver, stride := steady.NewSolver(len(top), f.Monitor), steady.Reach(f.p, top, tangent)/4
	if f.pinned() {
		if x := solver.Pinned(f.p, top, f.Tol, stride); x != nil && solver.Strayed < 2*stride {
			if saddle, err = steady.Classify(f.p, x, f.inner()); err != nil {
				return nil, nil, err
			}
			if saddle.Converged() && saddle.Index == 1 {
				return saddle, saddle.Modes[0], nil
			}
		}
	}
	if floor := solver.Floor(f.p, top, [][]float64{tangent}, stride); floor != nil && solver.Strayed < stride {
		top = floor
		if x := solver.Newton(f.p, top, f.Tol, stride); x != nil && solver.Strayed < 2*stride {
			floor = x
		}
		if saddle, err = steady.Classify(f.p, floor, f.inner()); err != nil {
			return nil, nil, err
		}
		if down = f.wayDown(saddle, tangent); down != nil {
			return saddle, down, nil
		}
	}
	options := search.SaddleOptions{Options: f.inner(), Directions: [][]float64{tangent}, Local: true}
	if saddle, err = search.Saddle(f.p, top, options); err == nil && saddle.Index > 1 {
		options.Local = false
		saddle, err = search.Saddle(f.p, saddle.X, options)
	}
	if err != nil {
		return nil, nil, err
	}
	if down = f.wayDown(saddle, tangent); down == nil {
		f.Trouble = fmt.Sprintf("at a summit, sl.saddle ended as %s, with index %d", saddle.Status, saddle.Index)
	}
	return saddle, down, nil
}

// pinned reports whether the grid holds any minimum that has been found.
func (f *finder) pinned() bool { return slices.ContainsFunc(f.Minima, f.held) }

func (f *finder) held(minimum *search.Result) bool {
	return minimum.ZeroModes < len(steady.Translations(f.p, minimum.X))
}

// wayDown returns the unstable mode of a saddle of index 1, or nil. A summit can also be a plateau,
// so flat that its unstable mode counts as neutral: the way is then the zero mode along the string.
func (f *finder) wayDown(saddle *search.Result, tangent []float64) []float64 {
	switch {
	case !saddle.Converged() && saddle.Status != search.WrongIndex || saddle.Index > 1:
		return nil
	case saddle.Index == 1:
		return saddle.Modes[0]
	}
	along := vec.New(len(tangent))
	for _, mode := range steady.LooseModes(f.p, saddle) {
		vec.Axpy(along, vec.Dot(mode, tangent), mode)
	}
	if vec.Normalize(along) < 0.5 {
		return nil
	}
	return along
}
