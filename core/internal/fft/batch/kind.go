package batch

// Kind names a basis. The package fft defines each.
type Kind int

// The kinds of basis.
const (
	Fourier Kind = iota
	Cosine
	Sine
)

// Place returns the position and sign of point j in the periodic sequence that is transformed:
// between walls, the even points followed by the odd ones backwards.
func (kind Kind) Place(j, n int) (int, float64) {
	switch {
	case kind == Fourier:
		return j, 1
	case j%2 == 0:
		return j / 2, 1
	case kind == Sine:
		return n - 1 - j/2, -1
	}
	return n - 1 - j/2, 1
}

// Slot returns where cosine m of that sequence goes. Sines are the cosines of (-1)^j x[j], backwards.
func (kind Kind) Slot(m, n int) int {
	if kind == Sine {
		return n - 1 - m
	}
	return m
}
