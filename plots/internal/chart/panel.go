// Package chart lays out panels and draws them. Lengths are points at a font size of FontSize;
// another font size zooms the page.
package chart

import (
	"context"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/scale"
	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// FontSize is the size of labels.
const FontSize = 9

const (
	titleSize = 10
	smallSize = 8
	gap       = 3
	rule      = 0.6 // the width of frames and ticks

	frameWidth, frameHeight = 216, 162
	// maxAspect is the most elongated domain that is drawn to scale unasked.
	maxAspect = 12
)

// Black is the colour of text and frames.
func Black() color.RGBA { return Gray(0) }

// Gray runs from black at 0 to white at 255.
func Gray(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

// Axis describes a direction of a panel, or its colours.
type Axis struct {
	Label string
	// Data must be visible, with a Margin on each side as a fraction of its width.
	Data   scale.Extent
	Margin float64
	// Limits, if not nil, replace the ends for which they are finite.
	Limits     *[2]float64
	Log, Whole bool
}

func (a Axis) scale() scale.Scale {
	limits := [2]float64{math.NaN(), math.NaN()}
	if a.Limits != nil {
		limits = *a.Limits
	}
	if a.Whole && !a.Log && a.Data.Min == a.Data.Max {
		a.Data.Add(a.Data.Min, a.Data.Min+1)
	}
	return scale.Fit(a.Data, a.Log, a.Margin, limits[0], limits[1])
}

// Aspect says whether a unit is as long on x as on y.
type Aspect int

// The aspects. EqualIfModerate gives way on a domain that would become a sliver.
const (
	Free Aspect = iota
	Equal
	EqualIfModerate
)

// Panel is one pair of axes with its contents, or else a Graph.
type Panel struct {
	Letter, Title string
	X, Y          Axis
	Aspect        Aspect
	// Width, if set, replaces the usual width of a frame of free aspect.
	Width vg.Length
	// Span, if set, is the length in the data that the usual height stands for, at equal aspect.
	Span  float64
	Grid  bool
	Image *Image
	// Colors belong to the image or the thumbnails. Panels with the same pointer share a bar.
	Colors *Colors
	Curves []Curve
	// Legend is one of LegendPlaces, or empty for the best.
	Legend string
	// Strip is a row of thumbnails above the frame.
	Strip []Thumbnail
	Graph *Graph
}

// Add appends curves, and widens the axes to hold the points that can be drawn.
func (p *Panel) Add(curves ...Curve) {
	p.Curves = append(p.Curves, curves...)
	for _, c := range curves {
		for i, x := range c.X {
			p.X.Data.Add(x)
			if limits := p.X.Limits; float.Finite(x) && (limits == nil || !(x < limits[0] || x > limits[1])) {
				p.Y.Data.Add(c.Y[i])
			}
		}
	}
}

// view is a panel with its place on the page.
type view struct {
	*Panel
	x, y           scale.Scale
	xTicks, yTicks scale.Ticks
	frame          vg.Rectangle
	// planned is the size of frame for which text was wrapped and the margins were measured.
	planned vg.Point
	// natural is the size that the frame would like. A rigid frame keeps its proportions.
	natural vg.Point
	rigid   bool
	legend  legend
	bar     *bar
	// heading is the height of the title's foot on the page, which a row has in common.
	heading vg.Length
}

func newView(p *Panel) *view {
	v := &view{Panel: p, x: p.X.scale(), y: p.Y.scale(), natural: vg.Point{X: max(p.Width, frameWidth), Y: frameHeight}}
	aspect := vg.Length((v.x.High/2 - v.x.Low/2) / (v.y.High/2 - v.y.Low/2))
	moderate := aspect <= maxAspect && aspect >= 1.0/maxAspect
	switch {
	case p.Graph != nil:
		v.natural, v.rigid = p.Graph.arrange().size, true
	case p.Aspect == Equal, p.Aspect == EqualIfModerate && moderate:
		aspect = min(max(aspect, 1e-3), 1e3)
		width := min(frameHeight*aspect, 2*frameHeight)
		if p.Span > 0 {
			width = min(width, frameHeight*vg.Length((v.x.High-v.x.Low)/p.Span))
		}
		v.natural, v.rigid = vg.Point{X: width, Y: width / aspect}, true
	}
	return v
}

// at returns the place of a data point. Far points are pulled in, so that clipping stays exact.
func (v *view) at(x, y float64) vg.Point {
	const far = 1e6
	fx, fy := min(max(v.x.Fraction(x), -far), far), min(max(v.y.Fraction(y), -far), far)
	size := v.frame.Size()
	return v.frame.Min.Add(vg.Point{X: vg.Length(fx) * size.X, Y: vg.Length(fy) * size.Y})
}

func (v *view) drawContents(ctx context.Context, s surface.Surface) {
	if v.Image != nil {
		v.drawImage(ctx, s)
	}
	if v.Grid {
		v.drawGrid(s)
	}
	for _, c := range v.Curves {
		if ctx.Err() != nil {
			return
		}
		v.trace(c).draw(s, c.Style)
	}
}

// write draws text so that the given fractions of its width and height lie left of and below at.
func write(s surface.Surface, text typeset.Block, at vg.Point, across, up vg.Length) {
	top := at.Y + (1-up)*text.Height()
	for i, line := range text.Lines {
		s.Text(surface.Label{Line: line, At: vg.Point{X: at.X, Y: top - text.Baseline(i)}, Anchor: across, Color: Black()})
	}
}

// writeUpward draws text turned to read upward, with the middle of its left side at at.
func writeUpward(s surface.Surface, text typeset.Block, at vg.Point) {
	for i, line := range text.Lines {
		s.Text(surface.Label{Line: line, At: vg.Point{X: at.X + text.Baseline(i), Y: at.Y}, Anchor: 0.5, Vertical: true, Color: Black()})
	}
}

func point(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func box(corner, size vg.Point) vg.Rectangle { return vg.Rectangle{Min: corner, Max: corner.Add(size)} }

func centre(r vg.Rectangle) vg.Point { return r.Min.Add(r.Max).Scale(0.5) }

func grow(r vg.Rectangle, by vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: r.Min.Sub(point(by, by)), Max: r.Max.Add(point(by, by))}
}

func outline(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, point(r.Max.X, r.Min.Y), r.Max, point(r.Min.X, r.Max.Y), r.Min}
}

func thinPen() surface.Pen { return surface.Pen{Color: Black(), Width: rule} }
