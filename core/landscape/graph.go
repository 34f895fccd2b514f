package landscape

import (
	"cmp"
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/symmetry"
	"saddlelab/core/internal/vec"
	"saddlelab/core/search"
)

// image returns the site to which an element takes another, under the name of the first site that
// the requested symmetries merge with it. It is false if the energy lacks that state.
func (e *explorer) image(g int, s site) (site, bool) {
	moved := e.group.Product(g, s.Element)
	if moved < 0 {
		return site{}, false
	}
	name := e.Orbits[s.Orbit].Name[moved]
	return site{s.Orbit, name}, name >= 0
}

// eachLink visits every image of every connection.
func (e *explorer) eachLink(visit func(from, to site, downhill bool)) {
	for _, c := range e.Connections {
		for g := range e.group.Order() {
			from, fromExists := e.image(g, site{Orbit: c.From})
			if to, toExists := e.image(g, c.To); fromExists && toExists {
				visit(from, to, c.Downhill)
			}
		}
	}
}

// reached lists the sites that searches join to the start, nearest first.
func (e *explorer) reached() []site {
	neighbours := map[site][]site{}
	e.eachLink(func(from, to site, _ bool) {
		neighbours[from], neighbours[to] = append(neighbours[from], to), append(neighbours[to], from)
	})
	sites, seen := []site{{}}, map[site]bool{{}: true}
	for i := 0; i < len(sites); i++ {
		for _, next := range neighbours[sites[i]] {
			if !seen[next] {
				seen[next], sites = true, append(sites, next)
			}
		}
	}
	return sites
}

// report returns the landscape as it stands.
func (e *explorer) report(status search.Status, advice string) *Landscape {
	sites := e.reached()
	sites = sites[:min(len(sites), e.MaxStates)]
	slices.SortFunc(sites, func(a, b site) int {
		return cmp.Or(cmp.Compare(e.Orbits[a.Orbit].State.Energy, e.Orbits[b.Orbit].State.Energy), a.Orbit-b.Orbit, a.Element-b.Element)
	})
	l := &Landscape{Searches: e.Searches, Absent: e.group.Absent, Status: status, Advice: advice}
	numbers := map[site]int{}
	for i, s := range sites {
		numbers[s], l.States = i, append(l.States, e.stateAt(s))
	}
	e.eachLink(func(from, to site, downhill bool) {
		i, fromKept := numbers[from]
		if j, toKept := numbers[to]; downhill && fromKept && toKept {
			l.Edges = append(l.Edges, Edge{i, j})
		}
	})
	slices.SortFunc(l.Edges, func(a, b Edge) int { return cmp.Or(b.From-a.From, b.To-a.To) })
	l.Edges = slices.Compact(l.Edges)
	for _, failure := range e.Failures {
		if failure.From = slices.IndexFunc(sites, func(s site) bool { return s.Orbit == failure.From }); failure.From >= 0 {
			l.Failures = append(l.Failures, failure)
		}
	}
	return l
}

// stateAt returns the result for a site.
func (e *explorer) stateAt(s site) *search.Result {
	state := e.Orbits[s.Orbit].State
	if s.Element == 0 {
		return state
	}
	image := symmetry.Carry(state, func(x []float64) []float64 { return e.group.Image(s.Element, x) })
	_, image.Residual = steady.Force(e.p, vec.New(len(image.X)), image.X)
	image.Tol = max(image.Tol, image.Residual) // Round-off is not quite symmetric.
	return image
}
