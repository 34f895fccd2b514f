package symmetry

import (
	"math"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/vec"
)

const axes = lattice.MaxAxes

// correlation is the product of a target with a shifted state, less its mean, as a function of the
// shift in cells. It is a trigonometric polynomial, with slots ordered as in a Fourier transform.
type correlation struct {
	// n is 1 along an axis that has no translations.
	n            [axes]int
	cell         [axes]float64
	coefficients []float64
}

// pairing says that the slots own of the target and other of the state add to a slot of the correlation.
type pairing struct {
	own, other, slot int
	sign             float64
}

// pairings expands target·R(θ)x = cos θ (t_c x_c + t_s x_s) + sin θ (t_s x_c - t_c x_s) along an axis.
func pairings(n int, moves bool) []pairing {
	list := make([]pairing, 0, 2*n)
	for i := range n {
		switch {
		case !moves || i == 0:
			list = append(list, pairing{i, i, 0, 1})
		case i%2 == 0:
			list = append(list, pairing{i, i, i - 1, 1}, pairing{i, i - 1, i, 1})
		case i+1 < n:
			list = append(list, pairing{i, i, i, 1}, pairing{i, i + 1, i + 1, -1})
		default:
			list = append(list, pairing{i, i, i, 1})
		}
	}
	return list
}

func (t *Translations) correlate(x, target []float64) *correlation {
	c, shape := &correlation{n: [axes]int{1, 1, 1}}, [axes]int{1, 1, 1}
	for a, axis := range t.lattice.Axes {
		shape[a] = axis.N
	}
	for _, axis := range t.space.Axes {
		c.n[axis.Index], c.cell[axis.Index] = shape[axis.Index], axis.Cell
	}
	var pairs [axes][]pairing
	for a, n := range shape {
		pairs[a] = pairings(n, c.n[a] > 1)
	}
	c.coefficients = vec.New(c.n[0] * c.n[1] * c.n[2])
	for from := 0; from < len(x); from += t.lattice.Size {
		for _, i := range pairs[0] {
			for _, j := range pairs[1] {
				own, other := target[from+(i.own*shape[1]+j.own)*shape[2]:], x[from+(i.other*shape[1]+j.other)*shape[2]:]
				row, sign := c.coefficients[(i.slot*c.n[1]+j.slot)*c.n[2]:], i.sign*j.sign
				for _, k := range pairs[2] {
					row[k.slot] += sign * k.sign * own[k.own] * other[k.other]
				}
			}
		}
	}
	c.coefficients[0] = 0
	if size := vec.MaxAbs(c.coefficients); size > 1e-24*vec.Norm(x)*vec.Norm(target) {
		vec.Scale(c.coefficients, 1/size, c.coefficients)
	} else {
		vec.Zero(c.coefficients) // One of the two is uniform, but for round-off.
	}
	return c
}

// onGrid returns the correlation at every whole shift, up to a positive factor.
func (c *correlation) onGrid() []float64 {
	values := vec.New(len(c.coefficients))
	var sizes []int
	var kinds []fft.Kind
	copy(values, c.coefficients)
	inner := len(values)
	for _, n := range c.n {
		if inner /= n; n == 1 {
			continue
		}
		sizes, kinds = append(sizes, n), append(kinds, fft.Fourier)
		// The transform's constant and Nyquist vectors are shorter than its others.
		for from := 0; from < len(values); from += n * inner {
			first, last := values[from:][:inner], values[from+(n-1)*inner:][:inner]
			vec.Scale(first, math.Sqrt2, first)
			if n%2 == 0 {
				vec.Scale(last, math.Sqrt2, last)
			}
		}
	}
	fft.NewPlan(sizes, kinds, 1).Inverse(values, values)
	return values
}

// derivatives holds at [i][j][k] the derivative of order i along x, j along y and k along z.
type derivatives [3][3][3]float64

// at differentiates the correlation at a shift, by summing over one axis at a time.
func (c *correlation) at(shift [axes]float64) (d derivatives) {
	var waves [axes][][3]float64
	for a, n := range c.n {
		waves[a] = make([][3]float64, n)
		for slot := range n {
			k := 2 * math.Pi * float64((slot+1)/2) / float64(n)
			sin, cos := math.Sincos(k * shift[a])
			if slot > 0 && slot%2 == 0 {
				sin, cos = -cos, sin
			}
			waves[a][slot] = [3]float64{cos, -k * sin, -k * k * cos}
		}
	}
	rest := c.coefficients
	for _, x := range waves[0] {
		var plane [3][3]float64
		for _, y := range waves[1] {
			var line [3]float64
			for k, z := range waves[2] {
				line[0], line[1], line[2] = line[0]+rest[k]*z[0], line[1]+rest[k]*z[1], line[2]+rest[k]*z[2]
			}
			rest = rest[c.n[2]:]
			plane[0][0], plane[0][1], plane[0][2] = plane[0][0]+y[0]*line[0], plane[0][1]+y[0]*line[1], plane[0][2]+y[0]*line[2]
			plane[1][0], plane[1][1], plane[2][0] = plane[1][0]+y[1]*line[0], plane[1][1]+y[1]*line[1], plane[2][0]+y[2]*line[0]
		}
		for i := range 3 {
			for j := range 3 - i {
				for k := range 3 - i - j {
					d[i][j][k] += x[i] * plane[j][k]
				}
			}
		}
	}
	return d
}
