package number

import "math"

// Go's Pow loses a digit for each factor of ten in the exponent, and its Log10(1000) is below 3.
// These versions work in twice the precision, so results that should be whole numbers are.

// pair is the unevaluated sum of a number and a much smaller correction.
type pair struct{ high, low float64 }

func sum(a, b float64) pair {
	s := a + b
	bPart := s - a
	return pair{s, (a - (s - bPart)) + (b - bPart)}
}

func (a pair) plus(b pair) pair {
	s := sum(a.high, b.high)
	return sum(s.high, s.low+a.low+b.low)
}

func (a pair) times(b pair) pair {
	p := float64(a.high * b.high)
	return sum(p, math.FMA(a.low, b.high, math.FMA(a.high, b.low, math.FMA(a.high, b.high, -p))))
}

func (a pair) over(b pair) pair {
	q := a.high / b.high
	return sum(q, a.plus(b.times(pair{-q, 0})).high/b.high)
}

func ln2() pair { return pair{0.6931471805599453, 2.3190468138462996e-17} }

// log returns the logarithm of a positive finite x, from the series of 2 atanh((m-1)/(m+1)).
func log(x float64) pair {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = 2*m, e-1
	}
	s := pair{m - 1, 0}.over(sum(m, 1))
	square := s.times(s)
	tail := 0.0
	for k := 29.0; k >= 7; k -= 2 {
		tail = math.FMA(tail, square.high, 1/k)
	}
	series := pair{tail, 0}
	for _, c := range [...]pair{{0.2, -1.1102230246251566e-17}, {1.0 / 3, 1.850371707708594e-17}, {1, 0}} {
		series = series.times(square).plus(c)
	}
	return series.times(pair{2 * s.high, 2 * s.low}).plus(ln2().times(pair{float64(e), 0}))
}

// exp returns e^a, from Taylor's series for the remainder of a modulo log 2.
func exp(a pair) float64 {
	k := math.Round(a.high / math.Ln2)
	r := a.plus(ln2().times(pair{-k, 0}))
	tail := 1.0
	for n := 18.0; n >= 5; n-- {
		tail = math.FMA(tail, r.high/n, 1)
	}
	series := pair{tail / 24, 0}
	for _, c := range [...]pair{{1.0 / 6, 9.25185853854297e-18}, {0.5, 0}, {1, 0}, {1, 0}} {
		series = series.times(r).plus(c)
	}
	return math.Ldexp(series.high, int(k))
}

// Pow returns x^y, correctly rounded in nearly every case.
func Pow(x, y float64) float64 {
	size, whole := math.Abs(x), y == math.Trunc(y)
	switch {
	case whole && y >= 1 && y <= 16 && size > 1e-15 && size < 1e15:
		return smallPower(x, int(y))
	case !regular(size) || !regular(math.Abs(y)) || math.Abs(y) > 1e30 || y == 0.5 || x < 0 && !whole:
		return math.Pow(x, y)
	}
	exponent := log(size).times(pair{y, 0})
	if math.Abs(exponent.high) > 800 {
		return math.Pow(x, y)
	}
	if x < 0 && math.Mod(y, 2) != 0 {
		return -exp(exponent)
	}
	return exp(exponent)
}

func smallPower(x float64, n int) float64 {
	result, square := pair{1, 0}, pair{x, 0}
	for ; n > 1; n /= 2 {
		if n%2 == 1 {
			result = result.times(square)
		}
		square = square.times(square)
	}
	return result.times(square).high
}

// Log returns the logarithm of x in the given base.
func Log(x, base float64) float64 {
	if !regular(x) || !regular(base) || base == 1 {
		return math.Log(x) / math.Log(base)
	}
	return log(x).over(log(base)).high
}

// Mod is Lua's % operator. The conversion forbids a fused multiply-add.
func Mod(a, b float64) float64 {
	return a - float64(math.Floor(a/b)*b)
}

func regular(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Exp is math.Exp, which on amd64 overflows a little early.
func Exp(x float64) float64 {
	if x > 709 && x < 710 {
		return exp(pair{x, 0})
	}
	return math.Exp(x)
}

// Ln is math.Log, which on amd64 is wrong for subnormal numbers.
func Ln(x float64) float64 {
	if x > 0 && x < 0x1p-1022 {
		return log(x).high
	}
	return math.Log(x)
}
