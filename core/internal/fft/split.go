package fft

import (
	"math"

	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/vec"
)

// split is the Fourier transform of one line, laid out as a matrix of m rows and l columns so that
// batches can do the work:
//
//	X[k+mq] = Σ_c exp(2πi cq/l) exp(2πi ck/ml) Y_c[k],  with Y_c the transform of column c.
//
// The real and imaginary parts of each twisted row are transformed apart, and joined at the end.
type split struct {
	m, l          int
	columns, rows *batch.Batch
	twists        *twists
	twist         kernel.Butterfly
	matrix        []float64 // height rows of l values
	spectra       []float64 // l rows of height values
	view, factors kernel.View
}

// twists is the factors exp(2πi ck/ml), laid out like the matrix.
type twists struct {
	kernel.Step
	factors []float64
}

var twistTables batch.Cache[[2]int, *twists]

// splitRows returns the number of rows that makes the matrix nearest to square, or 0 if none will do.
func splitRows(n int) int {
	const minSide = 4
	for m := int(math.Sqrt(float64(n))); m >= minSide; m-- {
		if n%m == 0 && (m >= 2*minSide || batch.Direct(n)) {
			return m
		}
	}
	return 0
}

// pitch pads a row to an odd number of cache lines.
func pitch(values int) int { return ((values+7)/8 | 1) * 8 }

func newSplit(set *kernel.Set, m, l int, scale float64) *split {
	height := m | 1 // twisting gives the Nyquist row an imaginary part
	s := &split{m: m, l: l, twist: set.Twist, matrix: vec.New(height * pitch(l)), spectra: vec.New(l * pitch(height))}
	s.columns = batch.New(set, batch.Spec{N: m, Lines: l,
		In: batch.Layout{Point: l, Line: 1}, Out: batch.Layout{Point: pitch(l), Line: 1}}, scale)
	s.rows = batch.New(set, batch.Spec{N: l, Lines: height,
		In: batch.Layout{Point: 1, Line: pitch(l)}, Out: batch.Layout{Point: pitch(height), Line: 1}}, 1)
	s.twists = twistTables.Get([2]int{m, l}, func([2]int) *twists { return newTwists(m, l) })
	groups := (l + set.Lanes - 1) / set.Lanes
	s.view.Point(s.matrix, groups, set.Lanes, (groups-1)*set.Lanes)
	s.factors.Point(s.twists.factors, groups, set.Lanes, (groups-1)*set.Lanes)
	return s
}

// newTwists includes the factor 1/√2 that joining two complex frequencies needs.
func newTwists(m, l int) *twists {
	t := &twists{Step: kernel.Step{Count: m / 2}, factors: vec.New((m | 1) * pitch(l))}
	for k := 1; 2*k <= m; k++ {
		re, im := (2*k-1)*pitch(l), 2*k*pitch(l)
		for range 3 {
			t.Index = append(t.Index, uint32(re), uint32(im))
		}
		norm := 1.0
		if 2*k < m {
			norm = math.Sqrt2 / 2
		}
		for c := range l {
			w := batch.Root(c*k, m*l)
			t.factors[re+c], t.factors[im+c] = norm*real(w), norm*imag(w)
		}
	}
	return t
}

func (s *split) forward(dst, src []float64) {
	for panel := range s.columns.Panels() {
		s.columns.Forward(panel, s.matrix, src)
	}
	clear(s.matrix[s.m*pitch(s.l):])
	s.twist.Forward(&s.twists.Step, &s.view, &s.view, &s.factors, s.rows.Ahead)
	for panel := range s.rows.Panels() {
		s.rows.Forward(panel, s.spectra, s.matrix)
	}
	s.join(dst)
}

func (s *split) inverse(dst, src []float64) {
	s.part(src)
	for panel := range s.rows.Panels() {
		s.rows.Inverse(panel, s.matrix, s.spectra)
	}
	s.twist.Backward(&s.twists.Step, &s.view, &s.view, &s.factors, s.rows.Ahead)
	for panel := range s.columns.Panels() {
		s.columns.Inverse(panel, dst, s.matrix)
	}
}

// slot returns one slot of the transform of every row.
func (s *split) slot(i int) []float64 { return s.spectra[i*s.rows.Out.Point:][:s.m|1] }

// join gathers the slots of the line. With A and B the spectra of the two parts of row k,
// frequency mq+k is A[q] + iB[q], and frequency mq-k is A[q] - iB[q].
func (s *split) join(dst []float64) {
	m, n := s.m, s.m*s.l
	first := s.slot(0)
	dst[0] = first[0]
	for i := 1; i < len(first); i++ {
		dst[i] = math.Sqrt2 * first[i]
	}
	for q := 1; 2*q < s.l; q++ {
		cos, sin := s.slot(2*q-1), s.slot(2*q)
		centre := 2*m*q - 1
		dst[centre], dst[centre+1] = cos[0], sin[0]
		for i := 2; i < m; i += 2 {
			ac, bc, as, bs := cos[i-1], cos[i], sin[i-1], sin[i]
			dst[centre+i], dst[centre+i+1] = ac-bs, as+bc
			dst[centre-i], dst[centre-i+1] = ac+bs, as-bc
		}
		switch {
		case m%2 == 1:
		case centre+m == n-1:
			dst[n-1] = (cos[m-1] - sin[m]) * (math.Sqrt2 / 2)
		default:
			dst[centre+m], dst[centre+m+1] = cos[m-1]-sin[m], sin[m-1]+cos[m]
		}
	}
	if s.l%2 == 0 {
		last := s.slot(s.l - 1)
		dst[n-1] = last[0]
		for i := 2; i < m; i += 2 {
			dst[n-1-i], dst[n-i] = math.Sqrt2*last[i-1], -math.Sqrt2*last[i]
		}
	}
}

// part is the transpose of join.
func (s *split) part(src []float64) {
	m, n := s.m, s.m*s.l
	first := s.slot(0)
	first[0] = src[0]
	for i := 1; i < len(first); i++ {
		first[i] = math.Sqrt2 * src[i]
	}
	for q := 1; 2*q < s.l; q++ {
		cos, sin := s.slot(2*q-1), s.slot(2*q)
		centre := 2*m*q - 1
		cos[0], sin[0] = src[centre], src[centre+1]
		for i := 2; i < m; i += 2 {
			upRe, upIm, downRe, downIm := src[centre+i], src[centre+i+1], src[centre-i], src[centre-i+1]
			cos[i-1], cos[i] = upRe+downRe, upIm-downIm
			sin[i-1], sin[i] = upIm+downIm, downRe-upRe
		}
		if m%2 == 0 {
			re, im := src[n-1]*(math.Sqrt2/2), 0.0
			if centre+m < n-1 {
				re, im = src[centre+m], src[centre+m+1]
			}
			cos[m-1], cos[m], sin[m-1], sin[m] = re, im, im, -re
		}
	}
	if s.l%2 == 0 {
		last := s.slot(s.l - 1)
		clear(last)
		last[0] = src[n-1]
		for i := 2; i < m; i += 2 {
			last[i-1], last[i] = math.Sqrt2*src[n-1-i], -math.Sqrt2*src[n-i]
		}
	}
}
