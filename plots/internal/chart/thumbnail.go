package chart

import (
	"context"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// Thumbnail is a small picture without axes.
type Thumbnail struct {
	Picture Panel
	Caption string
	Border  color.RGBA
	// Target, if not nil, is the data point to which a line leads from a strip.
	Target *[2]float64
}

const (
	thumbnailSize = 46
	captionSize   = 7
)

// StripWidth is the width of a frame above which n thumbnails have their full size.
func StripWidth(n int) vg.Length {
	return vg.Length(n) * (thumbnailSize + gap)
}

// shape is the size of the picture within a square of the given side.
func (t *Thumbnail) shape(side vg.Length) vg.Point {
	natural := newView(&t.Picture).natural
	aspect := min(max(natural.X/natural.Y, 0.25), 4)
	return point(side*min(1, aspect), side*min(1, 1/aspect))
}

func (t *Thumbnail) draw(s surface.Surface, frame vg.Rectangle, colors *Colors) {
	picture := t.Picture
	if picture.Colors == nil {
		picture.Colors = colors
	}
	v := newView(&picture)
	v.frame = frame
	v.drawContents(context.Background(), s) // too quick to need interrupting
	s.Stroke(surface.Pen{Color: t.Border, Width: 0.8}, outline(frame))
}

// fitted sets text no wider than width, in smaller type if need be.
func fitted(text string, size, width vg.Length) typeset.Block {
	if natural := typeset.Set(text, size).Width(); natural > width {
		size *= width / natural
	}
	return typeset.Set(text, size)
}

func (v *view) stripPitch() vg.Length {
	return v.frame.Size().X / vg.Length(len(v.Strip))
}

func (v *view) stripFrame(i int) vg.Rectangle {
	pitch := v.stripPitch()
	size := v.Strip[i].shape(min(thumbnailSize*1.25, pitch*0.92))
	left := v.frame.Min.X + (vg.Length(i)+0.5)*pitch - size.X/2
	return box(point(left, v.frame.Max.Y+2*gap+small(v.yTicks.Note).Height()), size)
}

func (v *view) stripHeight() vg.Length {
	var height vg.Length
	for i, t := range v.Strip {
		height = max(height, 2*gap+v.stripFrame(i).Size().Y+typeset.Set(t.Caption, captionSize).Height())
	}
	return height
}

// leaders are the lines from the thumbnails to their points.
func (v *view) leaders() [][]vg.Point {
	var lines [][]vg.Point
	for i, t := range v.Strip {
		if t.Target == nil {
			continue
		}
		frame, to := v.stripFrame(i), v.at(t.Target[0], t.Target[1])
		if inside := (draw.Canvas{Rectangle: grow(v.frame, 1e-3)}); inside.Contains(to) {
			x := centre(frame).X
			lines = append(lines, []vg.Point{point(x, frame.Min.Y), point(x, v.frame.Max.Y), to})
		}
	}
	return lines
}

func (v *view) drawStrip(s surface.Surface) {
	s.Stroke(surface.Pen{Color: Gray(190), Width: 0.4}, v.leaders()...)
	for i := range v.Strip {
		t, frame := &v.Strip[i], v.stripFrame(i)
		t.draw(s, frame, v.Colors)
		write(s, fitted(t.Caption, captionSize, v.stripPitch()*0.96), point(centre(frame).X, frame.Max.Y+1), 0.5, 0)
	}
}
