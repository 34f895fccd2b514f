package chart

import (
	"context"
	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/scale"
	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

const (
	tickLength = 3
	// labelStart is the distance from a frame to its tick labels.
	labelStart = tickLength + 2
	lineHeight = 1.25 * smallSize
)

// margins are the room that a frame needs on each side.
type margins struct{ left, right, bottom, top vg.Length }

func small(text string) typeset.Block { return typeset.Set(text, smallSize) }

// caption sets text that runs along a side of the given length.
func caption(text string, size, side vg.Length) typeset.Block {
	return typeset.Wrap(text, size, max(side+2*gap, 110))
}

func widest(ticks scale.Ticks) vg.Length {
	var width vg.Length
	for _, tick := range ticks.Marks {
		width = max(width, small(tick.Label).Width())
	}
	return width
}

// spacedTicks returns as many ticks as fit a length, where room gives what one label needs.
func spacedTicks(s scale.Scale, whole bool, length vg.Length, room func(scale.Ticks) vg.Length) scale.Ticks {
	for n := min(8, int(length/22)); ; n-- {
		ticks := s.Ticks(n, whole)
		need, previous, fits := room(ticks), vg.Length(-1e9), true
		for i, tick := range ticks.Marks {
			if tick.Label == "" {
				continue
			}
			at := vg.Length(s.Fraction(tick.Value)) * length
			if at-previous >= need {
				previous = at
				continue
			}
			fits, ticks.Marks[i].Label = false, ""
		}
		if fits || n <= 2 {
			return ticks
		}
	}
}

func verticalTicks(s scale.Scale, whole bool, length vg.Length) scale.Ticks {
	return spacedTicks(s, whole, length, func(scale.Ticks) vg.Length { return lineHeight })
}

func (v *view) chooseTicks() {
	if v.Graph != nil {
		return
	}
	size := v.frame.Size()
	v.xTicks = spacedTicks(v.x, v.X.Whole, size.X, func(t scale.Ticks) vg.Length { return widest(t) + smallSize })
	v.yTicks = verticalTicks(v.y, v.Y.Whole, size.Y)
}

func (v *view) title() typeset.Block  { return caption(v.Title, titleSize, v.planned.X) }
func (v *view) xLabel() typeset.Block { return caption(v.X.Label, FontSize, v.planned.X) }
func (v *view) yLabel() typeset.Block { return caption(v.Y.Label, FontSize, v.planned.Y) }

// noteBelowLabel reports whether the note of the x axis needs a line of its own.
func (v *view) noteBelowLabel() bool {
	return v.xLabel().Width()/2+small(v.xTicks.Note).Width()+gap > v.planned.X/2 && v.xTicks.Note != ""
}

// headingStart is the distance from the top of the frame to the title.
func (v *view) headingStart() vg.Length {
	start := gap + 1 + small(v.yTicks.Note).Height() + v.stripHeight()
	if v.bar != nil {
		start = max(start, v.bar.headroom())
	}
	return start
}

// margins measures what surrounds the frame, with the title at the given distance from it.
func (v *view) margins(heading vg.Length) margins {
	size, title, letter := v.frame.Size(), v.title(), typeset.Set(v.Letter, titleSize)
	m := margins{top: max(lineHeight/2, heading+max(title.Height(), letter.Height()))}
	if v.Graph == nil {
		m.left = labelStart + widest(v.yTicks) + gap + v.yLabel().Height()
		m.bottom = labelStart + lineHeight + 1 + v.xLabel().Height()
		if v.noteBelowLabel() {
			m.bottom += lineHeight
		} else if v.xTicks.Note != "" && v.X.Label == "" {
			m.bottom += FontSize * 1.25
		}
	}
	for _, tick := range v.xTicks.Marks {
		at, half := vg.Length(v.x.Fraction(tick.Value))*size.X, small(tick.Label).Width()/2
		m.left, m.right = max(m.left, half-at), max(m.right, at+half-size.X)
	}
	overhang := (max(title.Width(), v.xLabel().Width()) - size.X) / 2
	m.left = max(m.left, overhang, v.letterStart(), small(v.xTicks.Note).Width()-size.X)
	m.right = max(m.right, overhang, small(v.yTicks.Note).Width()-size.X, v.barWidth()+v.legend.outsideWidth())
	overhang = (v.yLabel().Width() - size.Y) / 2
	m.top, m.bottom = max(m.top, overhang), max(m.bottom, overhang)
	if v.legend.outside {
		m.bottom = max(m.bottom, v.legend.size.Y-size.Y)
	}
	return m
}

// letterStart is how far left of the frame the panel's letter starts, clear of the title.
func (v *view) letterStart() vg.Length {
	if v.Letter == "" {
		return 0
	}
	return typeset.Set(v.Letter, titleSize).Width() + 2*gap + max(0, (v.title().Width()-v.frame.Size().X)/2)
}

func (v *view) draw(ctx context.Context, s surface.Surface) {
	if v.Graph != nil {
		v.Graph.draw(s, v.frame, v.Colors)
	} else {
		v.drawStrip(s)
		v.drawContents(ctx, s)
		v.drawAxes(s)
		if !v.Y.Data.Seen || v.Image != nil && !v.Colors.Data.Seen {
			write(s, fitted("no finite values", smallSize, v.frame.Size().X), centre(v.frame), 0.5, 0.5)
		}
		v.drawLegend(s)
	}
	if v.bar != nil {
		v.bar.draw(s)
	}
	write(s, v.title(), point(centre(v.frame).X, v.heading), 0.5, 0)
	write(s, typeset.Set(v.Letter, titleSize), point(v.frame.Min.X-v.letterStart(), v.heading), 0, 0)
}

// drawTicks marks the side that starts at from and spans along, with ticks in the direction out.
func drawTicks(s surface.Surface, axis scale.Scale, ticks scale.Ticks, from, along, out vg.Point) {
	var marks [][]vg.Point
	for _, tick := range ticks.Marks {
		at, length := from.Add(along.Scale(vg.Length(axis.Fraction(tick.Value)))), vg.Length(tickLength)
		if tick.Label == "" {
			length *= 0.55
		}
		marks = append(marks, []vg.Point{at, at.Add(out.Scale(length))})
		write(s, small(tick.Label), at.Add(out.Scale(labelStart)), (1-out.X)/2, (1-out.Y)/2)
	}
	s.Stroke(thinPen(), marks...)
}

func (v *view) drawAxes(s surface.Surface) {
	f, size := v.frame, v.frame.Size()
	s.Stroke(thinPen(), outline(f))
	drawTicks(s, v.x, v.xTicks, f.Min, point(size.X, 0), point(0, -1))
	drawTicks(s, v.y, v.yTicks, f.Min, point(0, size.Y), point(-1, 0))
	below := f.Min.Y - labelStart - lineHeight - 1
	write(s, v.xLabel(), point(centre(f).X, below), 0.5, 1)
	if v.noteBelowLabel() {
		below -= v.xLabel().Height()
	}
	write(s, small(v.xTicks.Note), point(f.Max.X, below), 1, 1)
	write(s, small(v.yTicks.Note), point(f.Min.X, f.Max.Y+1), 0, 0)
	writeUpward(s, v.yLabel(), point(f.Min.X-labelStart-widest(v.yTicks)-gap-v.yLabel().Height(), centre(f).Y))
}

func (v *view) drawGrid(s surface.Surface) {
	var lines [][]vg.Point
	for _, tick := range v.xTicks.Marks {
		if tick.Label != "" {
			lines = append(lines, []vg.Point{v.at(tick.Value, v.y.Low), v.at(tick.Value, v.y.High)})
		}
	}
	for _, tick := range v.yTicks.Marks {
		if tick.Label != "" {
			lines = append(lines, []vg.Point{v.at(v.x.Low, tick.Value), v.at(v.x.High, tick.Value)})
		}
	}
	s.Stroke(surface.Pen{Color: Gray(222), Width: 0.4}, lines...)
}
