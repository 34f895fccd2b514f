package path

import (
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

const plateau = "the path and its barrier stand, but a summit is a plateau, too flat for its unstable mode to be told " +
	"from a zero mode, so its index is 0: this happens when interfaces lie far apart, and a smaller box cures it"

// assemble lays the images along a route. Each crossing is translated to begin where the last ended.
func (f *finder) assemble(route []crossing) (*Path, error) {
	legs, err := f.legs(route)
	if err != nil {
		return nil, err
	}
	path := &Path{Status: search.Converged, Iterations: f.Sweeps}
	here := f.Minima[0]
	path.add(here)
	for i, c := range route {
		shift, _ := f.moves.Match(f.p, here, c.Ways[c.from].Minimum.X, f.Monitor)
		saddle, err := f.moved(c.Saddle, shift)
		if err != nil {
			return nil, err
		}
		if here, err = f.moved(c.Ways[1-c.from].Minimum, shift); err != nil {
			return nil, err
		}
		slices.Reverse(legs[2*i])
		for leg, end := range []*search.Result{saddle, here} {
			for _, x := range legs[2*i+leg] {
				x = f.moves.Apply(x, shift)
				path.Images, path.Energies = append(path.Images, x), append(path.Energies, f.p.Value(x))
			}
			path.add(end)
		}
		if saddle.Index == 0 {
			saddle.Status, saddle.Advice = search.WrongIndex, plateau
			path.Status, path.Advice = search.WrongIndex, plateau
		}
		if path.Saddles = append(path.Saddles, saddle); i+1 < len(route) {
			path.Minima = append(path.Minima, here)
		}
	}
	return path.measure(), nil
}

func (path *Path) add(state *search.Result) {
	path.Images, path.Energies = append(path.Images, state.X), append(path.Energies, state.Energy)
}

// legs returns the images between the saddles and the minima: for each crossing the way up and
// the way down, both from the saddle. Each image in turn goes to the leg with the widest spacing.
func (f *finder) legs(route []crossing) ([][][]float64, error) {
	side := func(leg int) int { return (route[leg/2].from + leg) % 2 }
	counts := make([]int, 2*len(route))
	spacing := func(leg int) float64 { return route[leg/2].Ways[side(leg)].Length / float64(counts[leg]+1) }
	for range f.Images - len(counts) - 1 {
		widest := 0
		for leg := range counts {
			if spacing(leg) > spacing(widest) {
				widest = leg
			}
		}
		counts[widest]++
	}
	legs := make([][][]float64, len(counts))
	return legs, f.crew.Each(len(legs), func(p problem.Problem, leg int) (err error) {
		c := route[leg/2]
		legs[leg], err = c.Ways[side(leg)].Retrace(p, c.Saddle.X, counts[leg], f.Monitor)
		return err
	})
}

// moved returns a translated state. A grid feels a fractional shift, so it is refined if need be,
// and stays where it was if that fails.
func (f *finder) moved(state *search.Result, shift symmetry.Shift) (*search.Result, error) {
	if shift == (symmetry.Shift{}) {
		return state, nil
	}
	x := steady.NewSolver(len(state.X), f.Monitor).Newton(f.p, f.moves.Apply(state.X, shift), f.Tol, steady.Size(f.p.Space(), state.X))
	if x == nil {
		return state, nil
	}
	image, err := steady.Classify(f.p, x, f.inner())
	if err != nil || !image.Converged() || image.Index != state.Index || !f.same(state, image) {
		return state, err
	}
	image.Iterations, image.History, image.Work = state.Iterations, state.History, state.Work.Plus(image.Work)
	return image, nil
}
