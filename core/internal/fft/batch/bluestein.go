package batch

import (
	"math"
	"slices"
)

// Chirp holds the tables of Bluestein's identity X[k] = w[k] Σ_j x[j] w[j] conj(w[k-j]), which turns a
// transform of any length n into a cyclic convolution of a convenient one.
type Chirp struct {
	W      []complex128 // exp(πi j²/n)
	Post   []complex128 // W times the norm of each frequency up to n/2
	Re, Im []float64    // the Fourier slots of the two parts of conj(w), not normalised
}

// ChirpLength returns the length of the convolution: room for k-j from 1-n to n/2, with small factors.
func ChirpLength(n int) int {
	best := math.MaxInt
	for _, odd := range [...]int{1, 3, 5, 7, 9, 25} {
		m := 16 * odd
		for m < n+n/2 {
			m *= 2
		}
		best = min(best, m)
	}
	return best
}

// NewChirp returns the tables for n points, given the orthonormal Fourier transform of ChirpLength(n).
func NewChirp(n int, forward func(x []float64)) *Chirp {
	m := ChirpLength(n)
	c := &Chirp{make([]complex128, n), make([]complex128, n/2+1), make([]float64, m), make([]float64, m)}
	for j := range c.W {
		w := Root(j*j, 2*n)
		c.W[j] = w
		c.Re[(m-j)%m], c.Im[(m-j)%m] = real(w), -imag(w)
		if 2*j <= n {
			c.Re[j], c.Im[j] = real(w), -imag(w)
			c.Post[j] = w * complex(math.Sqrt(float64(len(frequency(c.W, j)))/float64(n)), 0)
		}
	}
	for _, part := range [][]float64{c.Re, c.Im} {
		forward(part)
		for k := 0; 2*k <= m; k++ {
			slots := frequency(part, k)
			for i := range slots {
				slots[i] *= math.Sqrt(float64(m / len(slots)))
			}
		}
	}
	return c
}

// bluestein does the work of fourier for any length, with real transforms of the real and imaginary parts.
// Its last pass writes to void.
func (net *network) bluestein(points []int, signs []float64) []int {
	n, m := len(points), ChirpLength(len(points))
	chirp := NewChirp(n, func(x []float64) {
		New(net.set, Spec{N: m, Lines: 1, In: Layout{1, m}, Out: Layout{1, m}}, 1).Forward(0, x, x)
	})
	net.copyRows(points, signs)
	re, im := slices.Repeat([]int{void}, m), slices.Repeat([]int{void}, m)
	before := newStep(net.set.Rotate, 2, n)
	for j, w := range chirp.W {
		out := net.apply(before, []int{points[j], void}, real(w), imag(w))
		re[j], im[j] = out[0], out[1]
	}
	net.addPass(before)
	net.convolve(re, im, chirp)

	after := newStep(net.set.Rotate, 2, len(chirp.Post))
	slots := make([]int, n)
	for k, w := range chirp.Post {
		out := net.apply(after, []int{re[k], im[k]}, real(w), imag(w))
		if copy(frequency(slots, k), out) == 1 {
			out[1] = void
		}
	}
	net.addPass(after)
	return slots
}

// convolve adds the passes that convolve re + i im with the chirp, keeping the rows that chirp.Post needs.
func (net *network) convolve(re, im []int, chirp *Chirp) {
	start := len(net.passes)
	ones := slices.Repeat([]float64{1}, len(re))
	a, b := net.fourier(re, ones), net.fourier(im, ones)
	forward := net.passes[start:]

	edges, pairs := newStep(net.set.Rotate, 2, 2), newStep(net.set.Convolve, 4, len(re)/2)
	for k := 0; 2*k <= len(re); k++ {
		s, rows := pairs, slices.Concat(frequency(a, k), frequency(b, k))
		if len(rows) == 2 {
			s = edges
		}
		net.apply(s, rows, slices.Concat(frequency(chirp.Re, k), frequency(chirp.Im, k))...)
	}
	net.addPass(edges, pairs)

	unwanted := make([]bool, net.rows)
	for k := len(chirp.Post); k < len(chirp.W); k++ {
		unwanted[re[k]], unwanted[im[k]] = true, true
	}
	for i, p := range slices.Backward(forward) {
		var back pass
		for _, s := range p {
			back = append(back, s.transposed())
		}
		if i == 0 || i == len(forward)/2 { // the leaves
			back[0].out = slices.Clone(back[0].out)
			for j, row := range back[0].out {
				if row != void && unwanted[row] {
					back[0].out[j] = void
				}
			}
		}
		net.addPass(back...)
	}
}
