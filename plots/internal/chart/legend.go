package chart

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// LegendPlaces lists the places of a legend. Those inside the frame come first, best first.
func LegendPlaces() []string {
	return []string{"top right", "top left", "bottom right", "bottom left", "right", "left", "top", "bottom", "outside", "none"}
}

const (
	sampleWidth = 17
	legendInset = 6
	legendWrap  = 150
)

type legendEntry struct {
	Style
	text typeset.Block
	// at is the upper left corner, measured rightward and downward from that of the legend.
	at vg.Point
}

type legend struct {
	entries []legendEntry
	size    vg.Point
	place   string
	outside bool
}

// newLegend fills columns of at most the given height.
func newLegend(curves []Curve, height vg.Length) legend {
	var l legend
	var at vg.Point
	for _, c := range curves {
		if c.Label == "" {
			continue
		}
		text := typeset.Wrap(c.Label, smallSize, legendWrap)
		if at.Y > 0 && at.Y+text.Height() > height {
			at = point(l.size.X+3*gap, 0)
		}
		l.entries = append(l.entries, legendEntry{c.Style, text, at})
		at.Y += text.Height() + 1
		l.size = point(max(l.size.X, at.X+sampleWidth+gap+1+text.Width()), max(l.size.Y, at.Y))
	}
	return l
}

func (l legend) outsideWidth() vg.Length {
	if !l.outside {
		return 0
	}
	return 2*gap + l.size.X
}

func (l legend) boxAt(place string, frame vg.Rectangle) vg.Rectangle {
	inner := grow(frame, -legendInset)
	corner := centre(inner).Sub(l.size.Scale(0.5))
	for word := range strings.FieldsSeq(place) {
		switch word {
		case "left":
			corner.X = inner.Min.X
		case "right":
			corner.X = inner.Max.X - l.size.X
		case "bottom":
			corner.Y = inner.Min.Y
		case "top":
			corner.Y = inner.Max.Y - l.size.Y
		}
	}
	return box(corner, l.size)
}

// placeLegend looks for a place that covers no data: inside the frame, then inside with room
// added above the data, then outside. Once outside it stays, so that the layout settles.
func (v *view) placeLegend() {
	if v.Legend == "none" {
		return
	}
	outside := v.legend.outside || v.Legend == "outside"
	v.y, v.legend = v.Y.scale(), newLegend(v.Curves, max(v.frame.Size().Y, 6*lineHeight))
	v.legend.place = v.Legend
	plain, room := v.y, grow(v.frame, -legendInset).Size()
	inside := !outside && v.legend.size.X <= room.X && v.legend.size.Y <= room.Y
	if len(v.legend.entries) == 0 || inside && v.Legend != "" {
		return
	}
	if inside {
		for _, headroom := range []float64{0, 0.1, 0.2, 0.3, 0.45} {
			v.y = plain.Widen(0, headroom)
			if v.legend.place = v.freePlace(); v.legend.place != "" {
				return
			}
			if v.Y.Limits != nil || v.rigid {
				break
			}
		}
	}
	v.y, v.legend.outside = plain, true
}

func (v *view) freePlace() string {
	var traces []trace
	for _, c := range v.Curves {
		traces = append(traces, v.trace(c))
	}
	traces = append(traces, trace{lines: v.leaders()})
	places := LegendPlaces()
	for _, place := range places[:slices.Index(places, "outside")] {
		area := grow(v.legend.boxAt(place, v.frame), 4.5)
		if !slices.ContainsFunc(traces, func(t trace) bool { return t.crosses(area) }) {
			return place
		}
	}
	return ""
}

func (v *view) drawLegend(s surface.Surface) {
	if len(v.legend.entries) == 0 {
		return
	}
	area := v.legend.boxAt(v.legend.place, v.frame)
	if v.legend.outside {
		area = box(v.frame.Max.Add(point(v.barWidth()+2*gap, -v.legend.size.Y)), v.legend.size)
	}
	if !v.legend.outside { // a border keeps the samples from passing for data
		s.Fill(Gray(255), outline(grow(area, 2)))
		s.Stroke(surface.Pen{Color: Gray(200), Width: 0.4}, outline(grow(area, 2)))
	}
	for _, e := range v.legend.entries {
		left := point(area.Min.X+e.at.X, area.Max.Y-e.at.Y-e.text.Height()/2)
		if e.Width > 0 {
			s.Stroke(e.pen(), []vg.Point{left, left.Add(point(sampleWidth, 0))})
		}
		if e.Marker != NoMarker {
			e.drawMarker(s, left.Add(point(sampleWidth/2, 0)))
		}
		write(s, e.text, left.Add(point(sampleWidth+gap+1, 0)), 0, 0.5)
	}
}
