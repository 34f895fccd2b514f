package chart

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/colormap"
	"saddlelab/plots/internal/scale"
	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// Colors map values to colours.
type Colors struct {
	Axis
	Map   *colormap.Map
	NoBar bool
}

// scale is symmetric about zero for a diverging map, if the data have both signs. It reaches out
// to a tick that the data just miss, as a phase field misses ±1.
func (c *Colors) scale() scale.Scale {
	axis := c.Axis
	if c.Map.Diverging && !c.Log && c.Data.Min < 0 && c.Data.Max > 0 {
		axis.Data.Add(-c.Data.Min, -c.Data.Max)
	}
	if data := axis.Data; !c.Log && !scale.Constant(data.Min, data.Max) {
		for _, tick := range axis.scale().Widen(0.02, 0.02).Ticks(5, false).Marks {
			axis.Data.Add(tick.Value)
		}
		if c.Map.Diverging && data.Min < 0 && data.Max > 0 {
			axis.Data.Add(-axis.Data.Min, -axis.Data.Max)
		}
	}
	return axis.scale()
}

// contourPen contrasts with the colour of the level.
func (c *Colors) contourPen(level float64) surface.Pen {
	under := c.Map.At(c.scale().Fraction(level))
	if 0.3*float64(under.R)+0.59*float64(under.G)+0.11*float64(under.B) < 120 {
		return surface.Pen{Color: Gray(255), Width: rule}
	}
	return thinPen()
}

const (
	barGap     = 8
	barBreadth = 8
	// barTip is the length of the point that a bar has where data lie beyond its end.
	barTip = 6
)

// bar is the colour bar of a block of panels.
type bar struct {
	*Colors
	members []*view
	area    vg.Rectangle
	ticks   scale.Ticks
}

// assignBars gives one bar to the panels that share colours, if they fill a block of the grid
// by themselves, and otherwise one to each unbroken row of them.
func assignBars(views []*view, columns int) {
	groups := map[*Colors][]int{}
	for i, v := range views {
		if v.Colors != nil && !v.Colors.NoBar {
			groups[v.Colors] = append(groups[v.Colors], i)
		}
	}
	for colors, group := range groups {
		left, right := columns, 0
		for _, i := range group {
			left, right = min(left, i%columns), max(right, i%columns)
		}
		top, bottom := group[0]/columns, group[len(group)-1]/columns
		block := slices.Contains(group, top*columns+right)
		for i, v := range views {
			if i/columns >= top && i/columns <= bottom && i%columns >= left && i%columns <= right {
				block = block && v.Colors == colors
			}
		}
		var members []*view
		for _, i := range group {
			members = append(members, views[i])
			if !block && (i%columns == columns-1 || !slices.Contains(group, i+1)) {
				views[i].bar, members = &bar{Colors: colors, members: members}, nil
			}
		}
		if block {
			views[top*columns+right].bar = &bar{Colors: colors, members: members}
		}
	}
}

func (b *bar) beyond() (below, above bool) {
	s := b.scale()
	return b.Data.Seen && b.Data.Min < s.Low && !b.Log, b.Data.Seen && b.Data.Max > s.High
}

// place puts the bar to the right of its panels, as tall as they are.
func (b *bar) place() {
	span := b.members[0].frame
	for _, v := range b.members {
		span.Min.Y, span.Max = min(span.Min.Y, v.frame.Min.Y), point(max(span.Max.X, v.frame.Max.X), max(span.Max.Y, v.frame.Max.Y))
	}
	if b.members[0].Graph != nil {
		span.Min.Y = max(span.Min.Y, span.Max.Y-frameHeight)
	}
	b.area = vg.Rectangle{Min: point(span.Max.X+barGap, span.Min.Y), Max: span.Max.Add(point(barGap+barBreadth, 0))}
	below, above := b.beyond()
	tip := min(barTip, b.area.Size().Y/4)
	if below {
		b.area.Min.Y += tip
	}
	if above {
		b.area.Max.Y -= tip
	}
}

func (b *bar) label() typeset.Block { return caption(b.Label, FontSize, b.area.Size().Y) }

func (b *bar) headroom() vg.Length {
	if b.ticks.Note == "" {
		return 0
	}
	return gap + 1 + lineHeight
}

func (v *view) barWidth() vg.Length {
	if v.bar == nil {
		return 0
	}
	b := v.bar
	width := barBreadth + labelStart + widest(b.ticks)
	if b.Label != "" {
		width += gap + b.label().Height()
	}
	return barGap + max(width, small(b.ticks.Note).Width())
}

func (b *bar) draw(s surface.Surface) {
	area, values := b.area, b.scale()
	s.Image(area, func(width, height int) *image.RGBA {
		img := image.NewRGBA(image.Rect(0, 0, width, height))
		for y := range height {
			for x := range width {
				img.SetRGBA(x, y, b.Map.At(1-(float64(y)+0.5)/float64(height)))
			}
		}
		return img
	})
	below, above := b.beyond()
	tip := min(barTip, area.Size().Y/2)
	end := func(pointed bool, y, reach vg.Length, fraction float64) []vg.Point {
		points := []vg.Point{point(area.Min.X, y), point(area.Max.X, y)}
		if pointed {
			points = slices.Insert(points, 1, point(centre(area).X, y+reach))
			s.Fill(b.Map.At(fraction), points)
		}
		return points
	}
	bottom, top := end(below, area.Min.Y, -tip, 0), end(above, area.Max.Y, tip, 1)
	for _, level := range b.members[0].levels() {
		if f := values.Fraction(level); math.Abs(f-0.5) < 0.5 {
			y := area.Min.Y + vg.Length(f)*area.Size().Y
			s.Stroke(b.contourPen(level), []vg.Point{point(area.Min.X, y), point(area.Max.X, y)})
		}
	}
	slices.Reverse(top)
	s.Stroke(thinPen(), slices.Concat(bottom, top, bottom[:1]))
	drawTicks(s, values, b.ticks, point(area.Max.X, area.Min.Y), point(0, area.Size().Y), point(1, 0))
	write(s, small(b.ticks.Note), point(area.Min.X, top[1].Y+gap+1), 0, 0)
	writeUpward(s, b.label(), point(area.Max.X+labelStart+widest(b.ticks)+gap, centre(area).Y))
}
