package landscape

import (
	"math"
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// orbit is a state with its images under the energy's discrete symmetries. Searches set out from the
// state alone: what they find holds for each image too, whether or not the images are to be merged.
type orbit struct {
	State *search.Result
	// Same[g] is the first element whose image is a translate of that of g, or -1 if the image of g
	// turns out not to be stationary.
	Same []int
	// Name[g] is the first element whose image the requested symmetries merge with that of g, or -1.
	Name []int
}

// site is the image of an orbit's state under an element.
type site struct {
	Orbit, Element int
}

// connection says that a search from an orbit's state ended at a site. A downhill one is an edge.
type connection struct {
	From     int
	To       site
	Downhill bool
}

// identify returns the site of a stationary state, if it is known. It may run in parallel.
func (e *explorer) identify(p problem.Problem, x []float64, energy float64) (site, bool) {
	for i, o := range e.Orbits {
		if !e.group.Level(o.State, energy) {
			continue
		}
		for g, first := range o.Same {
			if g != first {
				continue
			}
			if _, same := e.group.Match(p, o.State, e.group.Preimage(g, x), e.Monitor); same {
				return site{i, g}, true
			}
		}
	}
	return site{}, false
}

// addOrbit enters a new state.
func (e *explorer) addOrbit(state *search.Result) site {
	order := e.group.Order()
	stationary, fixes := make([]bool, order), make([]bool, order)
	_ = e.crew.Each(order, func(p problem.Problem, g int) error { // No task fails.
		image := e.group.Image(g, state.X)
		_, residual := steady.Force(p, vec.New(len(image)), image)
		if stationary[g] = residual <= 4*math.Max(state.Tol, state.Residual); stationary[g] {
			_, fixes[g] = e.group.Match(p, state, image, e.Monitor)
		}
		return nil
	})
	stationary[0], fixes[0] = true, true
	same := slices.Repeat([]int{-1}, order)
	for g := range order {
		if same[g] >= 0 || !stationary[g] {
			continue
		}
		for h, fixed := range fixes {
			if product := e.group.Product(g, h); fixed && product >= 0 && same[product] < 0 {
				same[product] = g
			}
		}
	}
	name := slices.Repeat([]int{-1}, order)
	for g := range order {
		if same[g] < 0 || name[same[g]] >= 0 {
			continue
		}
		for _, h := range e.group.Requested {
			if merged := e.group.Product(h, g); merged >= 0 && same[merged] >= 0 {
				name[same[merged]] = g
			}
		}
		e.Sites++
	}
	for g, first := range same {
		if first >= 0 {
			name[g] = name[first]
		}
	}
	e.Orbits = append(e.Orbits, orbit{state, same, name})
	return site{Orbit: len(e.Orbits) - 1}
}

// connect enters the end of a search from an orbit's state, and reports whether it is news.
func (e *explorer) connect(from, to site, downhill bool) bool {
	c := connection{from.Orbit, to, downhill && e.Orbits[to.Orbit].State.Energy < e.Orbits[from.Orbit].State.Energy}
	if slices.Contains(e.Connections, c) {
		return false
	}
	e.Connections = append(e.Connections, c)
	return true
}
