package symmetry

import (
	"encoding/binary"
	"slices"

	"saddlelab/core/internal/vec"
)

// element is a signed permutation: entry i is ±(j+1) if place i takes its value from ± place j.
// The places are a grid's axes followed by its fields, or the coordinates of a potential.
type element []int

func identity(places int) element {
	e := make(element, places)
	for i := range e {
		e[i] = i + 1
	}
	return e
}

// negation changes the sign of the places from, up to but not including to.
func negation(places, from, to int) element {
	e := identity(places)
	for i := from; i < to; i++ {
		e[i] = -e[i]
	}
	return e
}

func (e element) source(place int) (from int, negated bool) {
	return max(e[place], -e[place]) - 1, e[place] < 0
}

// after returns the element that does first, then e.
func (e element) after(first element) element {
	product := make(element, len(e))
	for i := range e {
		from, negated := e.source(i)
		if product[i] = first[from]; negated {
			product[i] = -product[i]
		}
	}
	return product
}

func (e element) inverse() element {
	inverse := make(element, len(e))
	for i := range e {
		from, negated := e.source(i)
		if inverse[from] = i + 1; negated {
			inverse[from] = -i - 1
		}
	}
	return inverse
}

// mirrors reports whether the determinant is -1.
func (e element) mirrors() (odd bool) {
	for i := range e {
		from, negated := e.source(i)
		odd = odd != negated
		for j := range i {
			earlier, _ := e.source(j)
			odd = odd != (earlier > from)
		}
	}
	return odd
}

func (e element) key() string {
	key := make([]byte, 0, 16)
	for _, entry := range e {
		key = binary.AppendVarint(key, int64(entry))
	}
	return string(key)
}

// generate returns the group that some elements generate, the identity first, or nil if it has
// more than maxOrder elements.
func generate(places int, generators []element) []element {
	group := []element{identity(places)}
	seen := map[string]bool{group[0].key(): true}
	for i := 0; i < len(group); i++ {
		for _, generator := range generators {
			if product := generator.after(group[i]); !seen[product.key()] {
				seen[product.key()] = true
				group = append(group, product)
			}
		}
		if len(group) > maxOrder {
			return nil
		}
	}
	return group
}

// transform applies an element to a state or a direction. Mirrors pass through the middle of the
// box, and a change of sign keeps a conserved mean.
func (t *Translations) transform(e element, x []float64) []float64 {
	image := vec.New(len(x))
	if t.lattice == nil {
		for i := range image {
			from, negated := e.source(i)
			if image[i] = x[from]; negated {
				image[i] = -image[i]
			}
		}
		return image
	}
	dim, size := len(t.lattice.Axes), t.lattice.Size
	offsets, signs := t.slotSources(e)
	rest := image
	for field := range len(x) / size {
		sign := 1.0
		if _, negated := e.source(dim + field); negated {
			sign = -1
		}
		for i, xOffset := range offsets[0] {
			for j, yOffset := range offsets[1] {
				for k, zOffset := range offsets[2] {
					rest[k] = sign * signs[0][i] * signs[1][j] * signs[2][k] * x[field*size+xOffset+yOffset+zOffset]
				}
				rest = rest[len(offsets[2]):]
			}
		}
	}
	for _, i := range t.space.Frozen {
		image[i] = x[i]
	}
	for _, c := range t.space.Conserved {
		vec.Axpy(image, vec.Dot(c, x)-vec.Dot(c, image), c)
	}
	return image
}

// slotSources gives, for each slot of each axis of an image, where it comes from and with what sign.
func (t *Translations) slotSources(e element) (offsets [axes][]int, signs [axes][]float64) {
	for a := range axes {
		offsets[a], signs[a] = []int{0}, []float64{1}
	}
	for a, axis := range t.lattice.Axes {
		from, mirrored := e.source(a)
		_, _, stride := t.lattice.Strides(from)
		offsets[a], signs[a] = make([]int, axis.N), slices.Repeat([]float64{1}, axis.N)
		for slot := range axis.N {
			offsets[a][slot] = slot * stride
			// The odd functions are the sines of a periodic axis, and every second mode between walls.
			if mirrored && slot > 0 && (slot%2 == 0) == axis.Periodic() {
				signs[a][slot] = -1
			}
		}
	}
	return offsets, signs
}
