package main

import "fmt"

// butterfly is one kernel. The package kernel documents what each computes.
type butterfly struct {
	name                 string
	rows, weights, coefs int
	code                 []*node
}

// entry is a field of kernel.Set: a butterfly, its transpose and perhaps its weighted form.
type entry struct {
	field string
	radix int // the position in the field, if that is an array
	forms []butterfly
}

func catalogue() []entry {
	var entries []entry
	add := func(field string, radix, rows, weights, coefs int, f linearMap) {
		name := field
		if radix > 0 {
			name = fmt.Sprint(field, radix)
		}
		e := entry{field, radix, []butterfly{
			{name, rows, weights, coefs, schedule(f, rows)},
			{name + "Back", rows, weights, coefs, schedule(transpose(f, rows), rows)},
		}}
		if field == "Real" {
			e.forms = append(e.forms, butterfly{name + "Weighted", rows, rows, coefs, schedule(weighted, rows)})
		}
		entries = append(entries, e)
	}
	for _, r := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 20} {
		add("Real", r, r, 0, r+1, realButterfly)
	}
	radices := []int{2, 3, 4, 5, 6, 7, 8, 10, 11, 13, 16}
	for _, r := range radices {
		add("Half", r, r, 0, r%2, halfButterfly)
	}
	for _, r := range radices {
		add("Complex", r, 2*r, 0, 2*r-2, complexButterfly)
	}
	add("Rotate", 0, 2, 0, 2, rotate)
	add("Twist", 0, 2, 2, 0, twist)
	add("Convolve", 0, 4, 0, 4, convolve)
	return entries
}

func realButterfly(g *graph, x []value) []value {
	return realSpectrum(g, collect(len(x), func(j int) value { return g.mulRounded(x[j], g.coefficient(j)) }))
}

// realSpectrum is realButterfly without the gains of the inputs.
func realSpectrum(g *graph, x []value) []value {
	r := len(x)
	z := g.dft(collect(r, func(j int) complexValue { return complexValue{re: x[j]} }))
	y := flatten(z)[1 : r+1]
	y[0] = g.mul(z[0].re, g.coefficient(r))
	if r%2 == 0 {
		y[r-1] = g.mul(y[r-1], g.coefficient(r))
	}
	return y
}

// weighted relies on the gains of a butterfly differing in sign only.
func weighted(g *graph, y []value) []value {
	x := transpose(realSpectrum, len(y))(g, y)
	gain := g.mul(value{node: g.coefficient(0)}, g.coefficient(0)).node
	return realSpectrum(g, collect(len(x), func(j int) value { return g.mulRounded(g.mul(x[j], g.weight(j)), gain) }))
}

func halfButterfly(g *graph, x []value) []value {
	r := len(x)
	y := flatten(g.halfShifted(x))[:r]
	if r%2 == 1 {
		y[r-1] = g.mul(y[r-1], g.coefficient(0))
	}
	return y
}

func complexButterfly(g *graph, x []value) []value {
	r := len(x) / 2
	z := g.dft(collect(r, func(j int) complexValue {
		if j == 0 {
			return complexValue{x[0], x[1]}
		}
		return g.mulComplex(complexValue{x[2*j], x[2*j+1]}, g.coefficient(2*j-2), g.coefficient(2*j-1))
	}))
	for q := (r + 1) / 2; q < r; q++ {
		z[q] = z[q].conj()
	}
	return flatten(z)
}

func rotate(g *graph, x []value) []value {
	z := g.mulComplex(complexValue{x[0], x[1]}, g.coefficient(0), g.coefficient(1))
	return []value{z.re, z.im}
}

func twist(g *graph, x []value) []value {
	z := g.mulComplex(complexValue{x[0], x[1]}, g.weight(0), g.weight(1))
	return []value{z.re, z.im}
}

func convolve(g *graph, x []value) []value {
	a, b := complexValue{x[0], x[1]}, complexValue{x[2], x[3]}
	times := func(z complexValue, i int) complexValue {
		return g.mulComplex(z, g.coefficient(i), g.coefficient(i+1))
	}
	return flatten([]complexValue{g.subComplex(times(a, 0), times(b, 2)), g.addComplex(times(a, 2), times(b, 0))})
}

func flatten(z []complexValue) []value {
	var parts []value
	for _, v := range z {
		parts = append(parts, v.re, v.im)
	}
	return parts
}

// position gives the place of a load or store in the butterfly's index table.
func (b butterfly) position(n *node) int {
	switch n.op {
	case weight:
		return b.rows + n.index
	case output:
		return b.rows + b.weights + n.index
	}
	return n.index
}

func (b butterfly) indices() int { return 2*b.rows + b.weights }
