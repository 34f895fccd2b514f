package symmetry

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saddlelab/core/internal/vec"
)

const (
	// maxPeaks bounds the peaks that are refined. A nearly periodic pattern has one for each period.
	maxPeaks        = 64
	peakIterations  = 20
	relativeTie     = 1e-12
	negligibleShift = 1e-12
)

// peak is a whole shift that no neighbour beats, with a bound on what a fractional shift can add.
type peak struct {
	at          [axes]float64
	value, gain float64
}

// highest returns the shift at which the correlation is greatest. Ties go to the earlier one.
func (c *correlation) highest() (shift Shift) {
	if vec.MaxAbs(c.coefficients) == 0 {
		return shift
	}
	best := math.Inf(-1)
	for _, candidate := range c.peaks() {
		if at, value := c.refine(candidate.at); value > best+relativeTie*math.Abs(value) {
			best, shift = value, at
		}
	}
	for a, cells := range shift {
		if whole := math.Round(cells); math.Abs(cells-whole) < negligibleShift {
			cells = whole
		}
		shift[a] = math.Remainder(cells, float64(c.n[a])) * c.cell[a]
	}
	return shift
}

// peaks lists the whole shifts near which the greatest value may lie.
func (c *correlation) peaks() []peak {
	values := c.onGrid()
	top := slices.Max(values)
	tie := relativeTie * top
	var peaks []peak
	for flat, value := range values {
		candidate, isPeak := peak{value: value}, value > 0
		for a, stride := axes-1, 1; a >= 0 && isPeak; a, stride = a-1, stride*c.n[a] {
			n := c.n[a]
			i := flat / stride % n
			before, after := values[flat+((i+n-1)%n-i)*stride], values[flat+((i+1)%n-i)*stride]
			// Of a ridge along an axis, only the first point counts.
			isPeak = value >= after-tie && (value > before+tie || i == 0 && value >= before-tie)
			candidate.at[a] = float64(i)
			candidate.gain += (2*value - before - after) / 4
		}
		if isPeak && value+candidate.gain >= top-tie {
			peaks = append(peaks, candidate)
		}
	}
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(math.Round(b.value/top*1e9), math.Round(a.value/top*1e9)) })
	return peaks[:min(len(peaks), maxPeaks)]
}

// refine climbs from a whole shift by Newton's method, and does not move along a flat direction.
func (c *correlation) refine(at [axes]float64) ([axes]float64, float64) {
	d := c.at(at)
	for range peakIterations {
		slope := mat.NewVecDense(axes, []float64{d[1][0][0], d[0][1][0], d[0][0][1]})
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(axes, []float64{
			d[2][0][0], d[1][1][0], d[1][0][1],
			d[1][1][0], d[0][2][0], d[0][1][1],
			d[1][0][1], d[0][1][1], d[0][0][2],
		}), true) {
			break
		}
		var directions mat.Dense
		eigen.VectorsTo(&directions)
		curvatures, moved := eigen.Values(nil), 0.0
		for i, curvature := range curvatures {
			if math.Abs(curvature) <= 1e-13*vec.MaxAbs(curvatures) {
				continue
			}
			step := min(max(mat.Dot(slope, directions.ColView(i))/math.Abs(curvature), -0.5), 0.5)
			for a := range at {
				at[a] += step * directions.At(a, i)
			}
			moved = max(moved, math.Abs(step))
		}
		if d = c.at(at); moved < 1e-7 {
			break
		}
	}
	return at, d[0][0][0]
}
