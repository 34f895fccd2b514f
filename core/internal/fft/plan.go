// Package fft provides separable, real, orthonormal transforms of arrays in C order.
package fft

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Kind names the orthonormal basis along one axis of n points j = 0..n-1.
type Kind int

const (
	// Fourier has 1 in slot 0, cos(2πmj/n) in slot 2m-1, sin(2πmj/n) in slot 2m
	// and, for even n, (-1)^j in slot n-1.
	Fourier Kind = iota
	// Cosine (DCT-II) has cos(πm(j+½)/n) in slot m.
	Cosine
	// Sine (DST-II) has sin(π(m+1)(j+½)/n) in slot m.
	Sine
)

// Plan transforms arrays of one shape. It is for one goroutine at a time.
type Plan struct {
	axes  []*axis
	scale float64
}

type axis struct {
	n, stride  int
	kind       Kind
	fft        *fourier.FFT
	line, work []float64
	z, phase   []complex128
}

// NewPlan returns the plan for 1 to 3 axes of sizes n.
func NewPlan(n []int, kinds []Kind, scale float64) *Plan {
	p := &Plan{scale: scale}
	stride := 1
	for i := len(n) - 1; i >= 0; i-- {
		a := &axis{n: n[i], stride: stride, kind: kinds[i], fft: fourier.NewFFT(n[i]),
			line: make([]float64, n[i]), work: make([]float64, n[i]), z: make([]complex128, n[i]/2+1)}
		for m := range a.z {
			a.phase = append(a.phase, cmplx.Rect(1, -math.Pi*float64(m)/float64(2*a.n)))
		}
		if a.n > 1 {
			p.axes = append(p.axes, a)
		}
		stride *= n[i]
	}
	return p
}

// Forward sets dst = scale * Q src, with Q orthogonal. dst may be src.
func (p *Plan) Forward(dst, src []float64) { p.apply(dst, src, p.scale, (*axis).forward) }

// Inverse undoes Forward. dst may be src.
func (p *Plan) Inverse(dst, src []float64) { p.apply(dst, src, 1/p.scale, (*axis).inverse) }

// Multiply sets dst = diagonal∘src + Forward(weight∘Inverse(src)). diagonal may be nil; dst must not be src.
func (p *Plan) Multiply(dst, src, weight, diagonal []float64) {
	p.Inverse(dst, src)
	for i, w := range weight {
		dst[i] *= w
	}
	p.Forward(dst, dst)
	for i, d := range diagonal {
		dst[i] += d * src[i]
	}
}

func (p *Plan) apply(dst, src []float64, scale float64, transform func(*axis)) {
	for i, v := range src {
		dst[i] = scale * v
	}
	for _, a := range p.axes {
		for base := 0; base < len(src); base += a.n * a.stride {
			for c := base; c < base+a.stride; c++ {
				for j := range a.line {
					a.line[j] = dst[c+j*a.stride]
				}
				transform(a)
				for j, v := range a.line {
					dst[c+j*a.stride] = v
				}
			}
		}
	}
}

// source gives the place of point j in the periodic sequence, and its sign.
func (a *axis) source(j int) (int, float64) {
	switch {
	case a.kind == Fourier:
		return j, 1
	case j%2 == 0:
		return j / 2, 1
	case a.kind == Sine:
		return a.n - 1 - j/2, -1
	}
	return a.n - 1 - j/2, 1
}

// slots gives the two slots of frequency m and the factor that turns its coefficient into them.
func (a *axis) slots(m int) (int, int, complex128) {
	f := complex(math.Sqrt(2/float64(a.n)), 0)
	p, q := max(2*m-1, 0), 2*m
	if a.kind != Fourier {
		p, q = m, a.n-m
	}
	if a.kind == Sine {
		p, q = a.n-1-p, a.n-1-q
	}
	if m == 0 || 2*m == a.n {
		return p, -1, f / math.Sqrt2
	}
	if a.kind != Fourier {
		f *= a.phase[m]
	}
	return p, q, f
}

func (a *axis) forward() {
	for j, v := range a.line {
		k, sign := a.source(j)
		a.work[k] = sign * v
	}
	for m, z := range a.fft.Coefficients(a.z, a.work) {
		p, q, f := a.slots(m)
		a.line[p] = real(f * z)
		if q >= 0 {
			a.line[q] = -imag(f * z)
		}
	}
}

func (a *axis) inverse() {
	for m := range a.z {
		p, q, f := a.slots(m)
		z := complex(a.line[p], 0)
		if q >= 0 {
			z = complex(a.line[p], -a.line[q])
		}
		a.z[m] = z / (f * complex(float64(a.n), 0))
	}
	a.fft.Sequence(a.work, a.z)
	for j := range a.line {
		k, sign := a.source(j)
		a.line[j] = sign * a.work[k]
	}
}
