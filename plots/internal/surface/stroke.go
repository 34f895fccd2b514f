package surface

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// stencil gathers the coverage of lines with round joins and square-cut ends. Its time follows
// their area, where that of an outline rasteriser grows with the square of their crossings of a row.
// Lengths are in pixels, with y downward.
type stencil struct {
	width, height int
	coverage      []uint8
	touched       []int32
}

// line covers a polyline, or its dashes if there are any.
func (s *stencil) line(points []vg.Point, width float64, dashes []float64) {
	if len(dashes) == 0 {
		s.solid(points, width)
		return
	}
	piece, phase, left := []vg.Point{points[0]}, 0, dashes[0]
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		length, done := distance(a, b), 0.0
		for length-done > left {
			done += left
			cut := a.Add(b.Sub(a).Scale(vg.Length(done / length)))
			if phase%2 == 0 {
				s.solid(append(piece, cut), width)
			}
			phase++
			piece, left = append(piece[:0], cut), dashes[phase%len(dashes)]
		}
		piece, left = append(piece, b), left-(length-done)
	}
	if phase%2 == 0 {
		s.solid(piece, width)
	}
}

func (s *stencil) solid(points []vg.Point, width float64) {
	before, after := 0.0, 0.0
	for i := 1; i < len(points); i++ {
		after += distance(points[i-1], points[i])
	}
	if closed(points) {
		before, after = math.Inf(1), math.Inf(1)
	}
	for i := 1; i < len(points); i++ {
		if length := distance(points[i-1], points[i]); length > 0 {
			s.segment(points[i-1], points[i], width, before, after)
			before, after = before+length, after-length
		}
	}
}

// segment covers the points within width/2 of the segment from a to b, but for those past the ends
// of its line, which lie the given distances before and after a.
func (s *stencil) segment(a, b vg.Point, width, before, after float64) {
	length, reach := distance(a, b), width/2+0.5
	ax, ay, bx, by := float64(a.X), float64(a.Y), float64(b.X), float64(b.Y)
	ux, uy := (bx-ax)/length, (by-ay)/length
	top, bottom := pixelsBetween(min(ay, by)-reach, max(ay, by)+reach, s.height)
	for row := top; row < bottom; row++ {
		y := float64(row) + 0.5 - ay
		low, high := min(ax, bx)-reach, max(ax, bx)+reach
		if uy != 0 {
			centre, half := ax+y*ux/uy, reach/math.Abs(uy)
			low, high = max(low, centre-half), min(high, centre+half)
		}
		left, right := pixelsBetween(low, high, s.width)
		for column := left; column < right; column++ {
			i := row*s.width + column
			if s.coverage[i] == 255 {
				continue
			}
			x := float64(column) + 0.5 - ax
			along, across := x*ux+y*uy, x*uy-y*ux
			beyond := along - min(max(along, 0), length)
			body := min(reach-math.Sqrt(across*across+beyond*beyond), width, 1)
			ends := min(before+along+0.5, after-along+0.5, 1)
			if level := uint8(255*max(body, 0)*max(ends, 0) + 0.5); level > s.coverage[i] {
				if s.coverage[i] == 0 {
					s.touched = append(s.touched, int32(i))
				}
				s.coverage[i] = level
			}
		}
	}
}

// pixelsBetween returns the range of the n pixels whose centres lie from low to high.
func pixelsBetween(low, high float64, n int) (first, end int) {
	clamp := func(x float64) int { return int(min(max(x+0.5, 0), float64(n))) }
	return clamp(low), clamp(high)
}

// paint lays a colour on an opaque page through the stencil, and clears the stencil.
func (s *stencil) paint(page *image.RGBA, c color.RGBA) {
	for _, i := range s.touched {
		level, pixel := int(s.coverage[i]), page.Pix[4*int(i):]
		for k, ink := range [...]uint8{c.R, c.G, c.B} {
			pixel[k] = uint8((int(ink)*level + int(pixel[k])*(255-level*int(c.A)/255) + 127) / 255)
		}
		s.coverage[i] = 0
	}
	s.touched = s.touched[:0]
}

func distance(a, b vg.Point) float64 {
	return math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y))
}
