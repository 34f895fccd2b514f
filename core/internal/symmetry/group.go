package symmetry

import (
	"fmt"
	"slices"

	"saddlelab/core/problem"
)

// Kind names a family of discrete symmetries.
type Kind string

// The kinds, which the package landscape describes.
const (
	Reflection Kind = "reflection"
	Rotation   Kind = "rotation"
	Sign       Kind = "sign"
)

const (
	maxOrder = 4096
	// separateSigns is the most fields whose signs are tried one by one.
	separateSigns = 4
)

// Group holds the discrete symmetries that an energy has, numbered from the identity, 0.
// It is safe for concurrent use.
type Group struct {
	*Translations
	// Requested lists the elements that the requested kinds generate.
	Requested []int
	// Absent lists the requested kinds that the energy does not have.
	Absent []Kind

	elements []element
	numbers  map[string]int
}

// NewGroup finds the symmetries of an energy by trying them on random states about x. On a grid
// it looks for every kind, and for a potential for the requested ones alone.
func NewGroup(p problem.Problem, t *Translations, x []float64, requested []Kind) (*Group, error) {
	for _, kind := range requested {
		if kind != Reflection && kind != Rotation && kind != Sign {
			return nil, fmt.Errorf("unknown symmetry %q: use %q, %q or %q", kind, Reflection, Rotation, Sign)
		}
	}
	wanted := t.generated(requested)
	if wanted == nil {
		return nil, fmt.Errorf("the symmetries %q have more than %d combinations in %d dimensions: ask for fewer", requested, maxOrder, len(x))
	}
	candidates := wanted
	if t.lattice != nil {
		candidates = t.generated([]Kind{Reflection, Rotation, Sign})
	}
	g := &Group{Translations: t, numbers: map[string]int{}}
	probes := newProbes(p, x)
	for i, e := range candidates {
		if i == 0 || t.preserves(p, e, probes) {
			g.numbers[e.key()] = len(g.elements)
			g.elements = append(g.elements, e)
		}
	}
	for _, e := range wanted {
		if number, ok := g.numbers[e.key()]; ok {
			g.Requested = append(g.Requested, number)
		}
	}
	for _, kind := range requested {
		if !slices.ContainsFunc(g.Requested, func(i int) bool { return t.involves(g.elements[i], kind) }) {
			g.Absent = append(g.Absent, kind)
		}
	}
	return g, nil
}

// Order returns the number of elements.
func (g *Group) Order() int { return len(g.elements) }

// Preimage undoes Image.
func (g *Group) Preimage(element int, x []float64) []float64 {
	return g.transform(g.elements[element].inverse(), x)
}

// Image returns a state or a direction transformed by an element.
func (g *Group) Image(element int, x []float64) []float64 { return g.transform(g.elements[element], x) }

// Product returns the element that does first, then second. It is -1 in the rare case
// that a symmetry is so nearly broken that the elements found are not closed.
func (g *Group) Product(second, first int) int {
	if number, ok := g.numbers[g.elements[second].after(g.elements[first]).key()]; ok {
		return number
	}
	return -1
}

// places returns the number of an element's places, and how many of those are directions in space.
func (t *Translations) places() (all, spatial int) {
	if t.lattice == nil {
		return t.space.Dim, t.space.Dim
	}
	return len(t.lattice.Axes) + t.space.Dim/t.lattice.Size, len(t.lattice.Axes)
}

// generated returns all that some kinds of symmetry generate, or nil if that is too many.
func (t *Translations) generated(kinds []Kind) []element {
	places, spatial := t.places()
	if spatial > 12 && (slices.Contains(kinds, Reflection) || slices.Contains(kinds, Rotation)) {
		return nil
	}
	var generators []element
	for a := 0; a < spatial && slices.Contains(kinds, Reflection); a++ {
		generators = append(generators, negation(places, a, a+1))
	}
	for a := 0; a < spatial && slices.Contains(kinds, Rotation); a++ {
		for b := range a {
			turn := identity(places)
			turn[a], turn[b] = -turn[a], -turn[b]
			if t.lattice == nil || t.lattice.Axes[a].N == t.lattice.Axes[b].N && t.lattice.Axes[a].Kind == t.lattice.Axes[b].Kind {
				generators = append(generators, slices.Clone(turn))
				turn[a], turn[b] = turn[b], -turn[a]
			}
			generators = append(generators, turn)
		}
	}
	switch {
	case !slices.Contains(kinds, Sign):
	case t.lattice == nil:
		generators = append(generators, negation(places, 0, places))
	case places-spatial > separateSigns:
		generators = append(generators, negation(places, spatial, places))
	default:
		for field := spatial; field < places; field++ {
			generators = append(generators, negation(places, field, field+1))
		}
	}
	return generate(places, generators)
}

// involves reports whether an element has a part of some kind.
func (t *Translations) involves(e element, kind Kind) bool {
	places, spatial := t.places()
	switch {
	case kind == Sign && t.lattice == nil:
		return slices.Equal(e, negation(places, 0, places))
	case kind == Sign:
		return slices.Min(e[spatial:]) < 0
	case kind == Reflection:
		return e[:spatial].mirrors()
	}
	return !e[:spatial].mirrors() && !slices.Equal(e[:spatial], identity(spatial))
}
