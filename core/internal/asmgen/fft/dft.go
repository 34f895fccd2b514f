package main

import (
	"math"
	"math/big"
	"slices"
)

type complexValue struct{ re, im value }

func (z complexValue) conj() complexValue { return complexValue{z.re, z.im.neg()} }

func isReal(x []complexValue) bool {
	return !slices.ContainsFunc(x, func(z complexValue) bool { return !z.im.isZero() })
}

// dft returns X[k] = Σ x[j] exp(+2πi jk/n). Real input costs about half.
func (g *graph) dft(x []complexValue) []complexValue {
	n := len(x)
	p := 2
	for n > 1 && n%p != 0 {
		p++
	}
	power := p
	for n%(power*p) == 0 {
		power *= p
	}
	switch {
	case n == 1:
		return x
	case n == 2:
		return []complexValue{g.addComplex(x[0], x[1]), g.subComplex(x[0], x[1])}
	case n == p:
		return g.oddPrime(x)
	case n != power:
		return g.primeFactor(x, power)
	case n%16 == 0:
		return g.cooleyTukey(x, 4)
	}
	return g.cooleyTukey(x, p)
}

func (g *graph) oddPrime(x []complexValue) []complexValue {
	n := len(x)
	y := make([]complexValue, n)
	y[0] = x[0]
	sums, differences := make([]complexValue, n/2+1), make([]complexValue, n/2+1)
	for j := 1; j <= n/2; j++ {
		sums[j], differences[j] = g.addComplex(x[j], x[n-j]), g.subComplex(x[j], x[n-j])
		y[0] = g.addComplex(y[0], sums[j])
	}
	first := x[0]
	if n > 3 && isReal(x) {
		// The cosines add up to -1/2, so x[0] may go into the sums: then a constant cancels exactly.
		for j := 1; j <= n/2; j++ {
			sums[j].re = g.sub(sums[j].re, g.scale(first.re, 2))
		}
		first = complexValue{}
	}
	for k := 1; k <= n/2; k++ {
		even, odd := first, complexValue{}
		for j := 1; j <= n/2; j++ {
			c, s := root(j*k, n)
			even = g.addComplex(even, complexValue{g.scale(sums[j].re, c), g.scale(sums[j].im, c)})
			odd = g.addComplex(odd, complexValue{g.scale(differences[j].im, -s), g.scale(differences[j].re, s)})
		}
		y[k], y[n-k] = g.addComplex(even, odd), g.subComplex(even, odd)
	}
	return y
}

// primeFactor splits off the length m, coprime to the rest, which needs no twiddles (Good and Thomas).
func (g *graph) primeFactor(x []complexValue, m int) []complexValue {
	n := len(x)
	r := n / m
	inner, outer := make([][]complexValue, r), make([][]complexValue, m)
	for j := range inner {
		inner[j] = g.dft(collect(m, func(i int) complexValue { return x[(j*m+i*r)%n] }))
	}
	for k := range outer {
		if isReal(x) && 2*k > m {
			outer[k] = collect(r, func(q int) complexValue { return outer[m-k][(r-q)%r].conj() })
		} else {
			outer[k] = g.dft(collect(r, func(j int) complexValue { return inner[j][k] }))
		}
	}
	return collect(n, func(k int) complexValue { return outer[k%m][k%r] })
}

// cooleyTukey decimates in time by the radix r.
func (g *graph) cooleyTukey(x []complexValue, r int) []complexValue {
	n := len(x)
	m := n / r
	inner, outer := make([][]complexValue, r), make([][]complexValue, m)
	for j := range inner {
		inner[j] = g.dft(collect(m, func(i int) complexValue { return x[j+i*r] }))
	}
	for k := range outer {
		switch {
		case isReal(x) && 2*k > m:
			outer[k] = collect(r, func(q int) complexValue { return outer[m-k][r-1-q].conj() })
		case isReal(x) && 2*k == m:
			outer[k] = g.halfShifted(collect(r, func(j int) value { return inner[j][k].re }))
		default:
			outer[k] = g.dft(collect(r, func(j int) complexValue { return g.turn(inner[j][k], j*k, n) }))
		}
	}
	return collect(n, func(k int) complexValue { return outer[k%m][k/m] })
}

// halfShifted returns X[k] = Σ x[j] exp(+2πi j(k+½)/n) for real x.
func (g *graph) halfShifted(x []value) []complexValue {
	n := len(x)
	if n%2 == 1 {
		y := g.dft(collect(n, func(j int) complexValue { return complexValue{re: g.scale(x[j], float64(1-j%2*2))} }))
		return collect(n, func(k int) complexValue { return y[(k+(n+1)/2)%n] })
	}
	y := g.dft(collect(n/2, func(j int) complexValue { return g.turn(complexValue{x[j], x[j+n/2]}, j, 2*n) }))
	return collect(n, func(k int) complexValue {
		if k%2 == 0 {
			return y[k/2]
		}
		return y[(n-1-k)/2].conj()
	})
}

// turn multiplies z by exp(2πik/n).
func (g *graph) turn(z complexValue, k, n int) complexValue {
	c, s := root(k, n)
	if math.Abs(c) == math.Abs(s) {
		return complexValue{g.scale(g.sub(z.re, g.scale(z.im, s/c)), c), g.scale(g.add(z.im, g.scale(z.re, s/c)), c)}
	}
	return complexValue{g.sub(g.scale(z.re, c), g.scale(z.im, s)), g.add(g.scale(z.im, c), g.scale(z.re, s))}
}

// mulComplex multiplies z by c + is.
func (g *graph) mulComplex(z complexValue, c, s *node) complexValue {
	return complexValue{g.sub(g.mul(z.re, c), g.mul(z.im, s)), g.add(g.mul(z.im, c), g.mul(z.re, s))}
}

func (g *graph) addComplex(a, b complexValue) complexValue {
	return complexValue{g.add(a.re, b.re), g.add(a.im, b.im)}
}

func (g *graph) subComplex(a, b complexValue) complexValue {
	return complexValue{g.sub(a.re, b.re), g.sub(a.im, b.im)}
}

func collect[T any](n int, f func(int) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = f(i)
	}
	return list
}

// root returns the cosine and sine of 2πk/n, correctly rounded and so the same on every machine.
func root(k, n int) (c, s float64) {
	const precision = 160
	number := func(i int) *big.Float { return new(big.Float).SetPrec(precision).SetInt64(int64(i)) }
	angle, _ := number(0).SetString("6.2831853071795864769252867665590057683943387987502")
	angle.Quo(angle.Mul(angle, number(k%n)), number(n))
	sums, term := [2]*big.Float{number(0), number(0)}, number(1)
	for i := range 80 {
		sums[i%2].Add(sums[i%2], term)
		term.Quo(term.Mul(term, angle), number((i+1)*(1-i%2*2)))
	}
	round := func(x *big.Float) float64 {
		if v, _ := x.Float64(); math.Abs(v) > 1e-30 {
			return v
		}
		return 0
	}
	return round(sums[0]), round(sums[1])
}
