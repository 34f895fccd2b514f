package main

import (
	"fmt"
	"strconv"
	"strings"
)

// portable writes butterflies as Go functions that do one line at a time.
type portable struct{ strings.Builder }

func (p *portable) emit(name string, b butterfly) (cost int) {
	fmt.Fprintf(p, "\nfunc %s(s *Step, src, dst, aux *View, _ *Queue) {\nfor b := range s.Count {\n", name)
	fmt.Fprintf(p, "i := (*[%d]uint32)(s.Index[%[1]d*b:])\n", b.indices())
	if b.coefs > 0 {
		fmt.Fprintf(p, "c := (*[%d]float64)(s.Coef[%[1]d*b:])\n", b.coefs)
	}
	p.WriteString("for g := range src.Groups {\nx, y := src.group(g), dst.group(g)\n")
	if b.weights > 0 {
		p.WriteString("w := aux.group(g)\n")
	}
	names := map[*node]string{}
	define := func(n *node, text string) {
		names[n] = fmt.Sprint("t", len(names))
		fmt.Fprintf(p, "%s := %s\n", names[n], text)
	}
	text := func(n *node) string {
		switch {
		case n.op == constant:
			return strconv.FormatFloat(n.number, 'g', -1, 64)
		case n.op == coefficient:
			return fmt.Sprintf("c[%d]", n.index)
		case n.op == input && names[n] == "":
			define(n, fmt.Sprintf("*at(x, i[%d])", b.position(n)))
		case n.op == weight && names[n] == "":
			define(n, fmt.Sprintf("*at(w, i[%d])", b.position(n)))
		}
		return names[n]
	}
	for _, n := range b.code {
		a := text(n.a.node)
		if n.factor != nil {
			a += "*" + text(n.factor)
			cost++
		}
		switch {
		case n.op == output:
			fmt.Fprintf(p, "*at(y, i[%d]) = %s\n", b.position(n), a)
		case n.rounded:
			define(n, "float64("+a+")")
		case n.op == product:
			define(n, a)
		default:
			define(n, signedSum(a, n.a.negative, text(n.b.node), n.b.negative))
			cost++
		}
	}
	p.WriteString("}\n}\n}\n")
	const registers = 16
	return cost + 2*b.indices() + 4*max(b.rows-registers, 0)
}

func signedSum(a string, minusA bool, b string, minusB bool) string {
	switch {
	case minusA && minusB:
		return "-" + a + " - " + b
	case minusA:
		return b + " - " + a
	case minusB:
		return a + " - " + b
	}
	return a + " + " + b
}
