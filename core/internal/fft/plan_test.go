package fft

import (
	"math"
	"testing"
)

// basis returns the normalised basis vector of a slot, from its definition.
func basis(kind Kind, n, slot int) []float64 {
	v := make([]float64, n)
	norm := 0.0
	for j := range v {
		switch {
		case kind == Cosine:
			v[j] = math.Cos(math.Pi * float64(slot*(2*j+1)%(4*n)) / float64(2*n))
		case kind == Sine:
			v[j] = math.Sin(math.Pi * float64((slot+1)*(2*j+1)%(4*n)) / float64(2*n))
		case slot == 0 || slot%2 == 1:
			v[j] = math.Cos(2 * math.Pi * float64((slot+1)/2*j%n) / float64(n))
		default:
			v[j] = math.Sin(2 * math.Pi * float64(slot/2*j%n) / float64(n))
		}
		norm += v[j] * v[j]
	}
	for j := range v {
		v[j] /= math.Sqrt(norm)
	}
	return v
}

func TestBasis(t *testing.T) {
	for kind := Fourier; kind <= Sine; kind++ {
		for n := 1; n < 14; n++ {
			p := NewPlan([]int{n}, []Kind{kind}, 2)
			for slot := range n {
				v, c := basis(kind, n, slot), make([]float64, n)
				p.Forward(c, v)
				if math.Abs(c[slot]-2) > 1e-13 {
					t.Fatal(kind, n, slot, c)
				}
				p.Inverse(c, c)
				for j := range v {
					if math.Abs(c[j]-v[j]) > 1e-13 {
						t.Fatal(kind, n, slot, c)
					}
				}
			}
		}
	}
}
