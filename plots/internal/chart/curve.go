package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/surface"
)

// Marker is the shape drawn at each point of a curve.
type Marker int

// The markers.
const (
	NoMarker Marker = iota
	Circle
	Square
	Triangle
	Diamond
	Star
	downTriangle
)

// Style is how a curve looks.
type Style struct {
	Color color.RGBA
	// Width is zero for markers without a line. Dashes are in units of it.
	Width  vg.Length
	Dashes []vg.Length
	Marker Marker
	// Radius is that of a marker. Zero is the usual size.
	Radius vg.Length
	Hollow bool
}

// Curve joins points, with a break wherever one is not finite. One with a label is in the legend.
type Curve struct {
	X, Y  []float64
	Label string
	Style
	// AnyColor says that the colour was not asked for, and may be changed to match another panel.
	AnyColor bool
}

func (st Style) pen() surface.Pen {
	pen := surface.Pen{Color: st.Color, Width: st.Width}
	for _, dash := range st.Dashes {
		pen.Dashes = append(pen.Dashes, dash*st.Width)
	}
	return pen
}

func (st Style) drawMarker(s surface.Surface, at vg.Point) {
	shape := [...]struct{ corners, turn, size float64 }{
		NoMarker: {20, 0, 0.8}, Circle: {20, 0, 1}, Square: {4, 0.5, 1.25}, Triangle: {3, 0, 1.35},
		Diamond: {4, 0, 1.3}, Star: {10, 0, 1.7}, downTriangle: {3, 0.5, 1.5},
	}[st.Marker]
	if st.Radius == 0 {
		st.Radius = 2.1
	}
	var polygon []vg.Point
	for k := range int(shape.corners) {
		radius := st.Radius * vg.Length(shape.size)
		if st.Marker == Star && k%2 == 1 {
			radius *= 0.45
		}
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + shape.turn) / shape.corners)
		polygon = append(polygon, at.Add(point(vg.Length(sin), vg.Length(cos)).Scale(radius)))
	}
	if !st.Hollow {
		s.Fill(st.Color, polygon)
		return
	}
	s.Fill(Gray(255), polygon)
	s.Stroke(surface.Pen{Color: st.Color, Width: 0.8}, append(polygon, polygon[0]))
}

// trace is the visible part of a curve, on the page.
type trace struct {
	lines [][]vg.Point
	// marks get the curve's marker, or a dot if they have no neighbour to be joined to.
	marks []vg.Point
	// zeros stand on the floor of a logarithmic axis.
	zeros []vg.Point
}

func (v *view) trace(c Curve) trace {
	var t trace
	run := make([]vg.Point, 0, len(c.X))
	inside := draw.Canvas{Rectangle: grow(v.frame, 1e-3)}
	marked := map[[2]int]bool{}
	mark := func(list *[]vg.Point, p vg.Point) {
		if cell := [2]int{int(2 * p.X), int(2 * p.Y)}; inside.Contains(p) && !marked[cell] {
			marked[cell], *list = true, append(*list, p)
		}
	}
	endRun := func() {
		if len(run) == 1 {
			mark(&t.marks, run[0])
		} else if c.Width > 0 {
			t.lines = append(t.lines, clip(inside.Rectangle, thin(run))...)
		}
		run = run[:0]
	}
	for i, x := range c.X {
		y := c.Y[i]
		if !float.Finite(x) || !float.Finite(y) || v.x.Log && x <= 0 || v.y.Log && y < 0 {
			endRun()
			continue
		}
		p := v.at(x, y)
		if v.y.Log && y == 0 {
			p.Y = v.frame.Min.Y + 3.5
			mark(&t.zeros, p)
		} else if c.Marker != NoMarker {
			mark(&t.marks, p)
		}
		run = append(run, p)
	}
	endRun()
	return t
}

func clip(r vg.Rectangle, lines ...[]vg.Point) [][]vg.Point {
	return (&draw.Canvas{Rectangle: r}).ClipLinesXY(lines...)
}

// thin keeps the first, lowest, highest and last of the points that follow one another within
// a column much narrower than a line, which draws the same picture.
func thin(line []vg.Point) []vg.Point {
	const column = 0.2
	var kept []vg.Point
	for start := 0; start < len(line); {
		low, high, end := start, start, start
		for ; end < len(line) && math.Abs(float64(line[end].X-line[start].X)) < column; end++ {
			if line[end].Y < line[low].Y {
				low = end
			} else if line[end].Y > line[high].Y {
				high = end
			}
		}
		previous := -1
		for _, i := range [...]int{start, min(low, high), max(low, high), end - 1} {
			if i != previous {
				kept, previous = append(kept, line[i]), i
			}
		}
		start = end
	}
	return kept
}

func (t trace) draw(s surface.Surface, st Style) {
	s.Stroke(st.pen(), t.lines...)
	for _, p := range t.marks {
		st.drawMarker(s, p)
	}
	for _, p := range t.zeros {
		Style{Color: st.Color, Marker: downTriangle, Hollow: true}.drawMarker(s, p)
	}
}

func (t trace) crosses(r vg.Rectangle) bool {
	area := draw.Canvas{Rectangle: grow(r, 2.5)} // markers have a size
	for _, points := range [][]vg.Point{t.marks, t.zeros} {
		for _, p := range points {
			if area.Contains(p) {
				return true
			}
		}
	}
	return len(clip(r, t.lines...)) > 0
}
