package fft

import (
	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/vec"
)

// chirped is the Fourier transform of one line of any length, by Bluestein's convolution.
type chirped struct {
	*batch.Chirp
	padded line
	re, im []float64
	scale  float64
}

var chirps batch.Cache[chirpKey, *batch.Chirp]

type chirpKey struct {
	set *kernel.Set
	n   int
}

func newChirped(set *kernel.Set, n int, scale float64) *chirped {
	m := batch.ChirpLength(n)
	c := &chirped{padded: newLine(set, axis{m, Fourier}, 1), re: vec.New(m), im: vec.New(m), scale: scale}
	c.Chirp = chirps.Get(chirpKey{set, n}, func(chirpKey) *batch.Chirp {
		return batch.NewChirp(n, func(x []float64) { c.padded.forward(x, x) })
	})
	return c
}

func (c *chirped) forward(dst, src []float64) {
	n, re, im := len(c.W), c.re, c.im
	for j, w := range c.W {
		v := c.scale * src[j]
		re[j], im[j] = v*real(w), v*imag(w)
	}
	c.convolve(n, 1)
	for k, w := range c.Post {
		z := complex(re[k], im[k]) * w
		if 2*k < n {
			dst[2*k] = imag(z)
		}
		dst[max(2*k-1, 0)] = real(z)
	}
}

func (c *chirped) inverse(dst, src []float64) {
	n, re, im := len(c.W), c.re, c.im
	for k, w := range c.Post {
		z := complex(src[max(2*k-1, 0)], 0)
		if k > 0 && 2*k < n {
			z = complex(real(z), src[2*k])
		}
		z *= conj(w)
		re[k], im[k] = real(z), imag(z)
	}
	c.convolve(len(c.Post), -1)
	scale := 1 / c.scale
	for j, w := range c.W {
		dst[j] = scale * (re[j]*real(w) + im[j]*imag(w))
	}
}

// convolve convolves the first values of re + i im with the chirp, or applies the transpose if sign is -1.
func (c *chirped) convolve(values int, sign float64) {
	re, im := c.re, c.im
	clear(re[values:])
	clear(im[values:])
	c.padded.forward(re, re)
	c.padded.forward(im, im)
	last := len(re) - 1
	for _, k := range [...]int{0, last} {
		z := complex(re[k], im[k]) * complex(c.Re[k], sign*c.Im[k])
		re[k], im[k] = real(z), imag(z)
	}
	for k := 1; k < last; k += 2 {
		a, b := complex(re[k], re[k+1]), complex(im[k], im[k+1])
		p, q := complex(c.Re[k], sign*c.Re[k+1]), complex(sign*c.Im[k], c.Im[k+1])
		a, b = a*p-b*q, a*q+b*p
		re[k], re[k+1], im[k], im[k+1] = real(a), imag(a), real(b), imag(b)
	}
	c.padded.inverse(re, re)
	c.padded.inverse(im, im)
}
