package chart

import (
	"context"
	"slices"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// Sheet is panels in rows, under a title.
type Sheet struct {
	Title   string
	Panels  []Panel
	Columns int
}

const (
	border    = 4
	columnGap = 12
	rowGap    = 8
	// leastStretch is how far frames shrink to make room for text, before the text shrinks too.
	leastStretch = 0.3
)

// Layout is a sheet in which everything has its place.
type Layout struct {
	// Page lacks only its resolution.
	Page    surface.Page
	title   typeset.Block
	views   []*view
	columns int
	// top is the upper edge of the title.
	top vg.Length
}

// track is a column or a row: the extent of its frames, and the margins before and after them.
type track struct{ before, frame, after vg.Length }

// totals sums the frames, and all else.
func totals(tracks []track, between vg.Length) (frames, rest vg.Length) {
	rest = 2*border - between
	for _, t := range tracks {
		frames, rest = frames+t.frame, rest+t.before+t.after+between
	}
	return frames, rest
}

// Arrange lays a sheet of at least one panel out on a page of the given size in points.
// A width or height of zero follows from the contents.
func (sheet Sheet) Arrange(width, height vg.Length, fontSize float64) *Layout {
	l := &Layout{columns: min(sheet.Columns, len(sheet.Panels))}
	for zoom, tries := vg.Length(fontSize/FontSize), 0; ; zoom, tries = zoom*0.85, tries+1 {
		l.views = nil
		for i := range sheet.Panels {
			v := newView(&sheet.Panels[i])
			if v.Graph == nil { // larger type leaves the frames as they are
				v.natural = v.natural.Scale(FontSize / vg.Length(fontSize))
			}
			v.frame.Max = v.natural
			l.views = append(l.views, v)
		}
		assignBars(l.views, l.columns)
		l.Page.Zoom = float64(zoom)
		fits := false
		for round := range 4 { // ticks depend on the frames, margins on the ticks, and frames on the margins
			l.plan(round > 0)
			fits = l.place(sheet.Title, point(width/zoom, height/zoom))
		}
		if fits || tries == 40 {
			l.settle()
			return l
		}
	}
}

// plan makes the choices that depend on the frames. Legends wait until those have a size.
func (l *Layout) plan(sized bool) {
	for _, v := range l.views {
		if sized {
			v.placeLegend()
		}
		v.planned = v.frame.Size()
		v.chooseTicks()
		if b := v.bar; b != nil {
			b.place()
			b.ticks = verticalTicks(b.scale(), false, b.area.Size().Y)
		}
	}
}

// settle places what hangs on the frames, and changes no margin.
func (l *Layout) settle() {
	for _, v := range l.views {
		if v.bar != nil {
			v.bar.place()
		}
	}
	for row := range slices.Chunk(l.views, l.columns) {
		var heading vg.Length
		for _, v := range row {
			heading = max(heading, v.frame.Max.Y+v.headingStart())
		}
		for _, v := range row {
			v.heading = heading
		}
	}
}

// tracks measures the columns and rows, for frames of the given sizes.
func (l *Layout) tracks(size func(i int) vg.Point) (columns, rows []track) {
	columns, rows = make([]track, l.columns), make([]track, (len(l.views)+l.columns-1)/l.columns)
	headings := make([]vg.Length, len(rows))
	for i, v := range l.views {
		headings[i/l.columns] = max(headings[i/l.columns], v.headingStart())
	}
	for i, v := range l.views {
		c, r, m, frame := &columns[i%l.columns], &rows[i/l.columns], v.margins(headings[i/l.columns]), size(i)
		*c = track{max(c.before, m.left), max(c.frame, frame.X), max(c.after, m.right)}
		*r = track{max(r.before, m.top), max(r.frame, frame.Y), max(r.after, m.bottom)}
	}
	return columns, rows
}

// place sizes the frames and the page, and reports whether the frames have enough room.
func (l *Layout) place(title string, page vg.Point) bool {
	wishedColumns, wishedRows := l.tracks(func(i int) vg.Point { return l.views[i].natural })
	framesX, restX := totals(wishedColumns, columnGap)
	framesY, restY := totals(wishedRows, rowGap)
	titleWidth := max(framesX+restX, frameWidth)
	if page.X > 0 {
		titleWidth = page.X
	}
	l.title = typeset.Wrap(title, titleSize+1, titleWidth-2*border)
	heading := l.title.Height() + min(l.title.Height(), gap)
	stretch := point((page.X-restX)/framesX, (page.Y-restY-heading)/framesY)
	switch {
	case page.X == 0 && page.Y == 0:
		stretch = point(1, 1)
	case page.X == 0:
		stretch.X = min(stretch.Y, max(1, maxAspect*page.Y/framesX))
	case page.Y == 0:
		stretch.Y = min(stretch.X, max(1, maxAspect*page.X/framesY))
	}
	least := vg.Length(leastStretch)
	if len(l.views) == 1 && l.views[0].Graph != nil {
		least /= 10 // a graph zooms its own text
	}
	fits := min(stretch.X, stretch.Y) >= least
	stretch = point(max(stretch.X, least), max(stretch.Y, least))
	size := func(i int) vg.Point {
		slot := point(wishedColumns[i%l.columns].frame*stretch.X, wishedRows[i/l.columns].frame*stretch.Y)
		if v := l.views[i]; v.rigid {
			return v.natural.Scale(min(slot.X/v.natural.X, slot.Y/v.natural.Y))
		}
		return slot
	}
	columns, rows := l.tracks(size)
	framesX, _ = totals(columns, columnGap)
	framesY, _ = totals(rows, rowGap)
	used := point(framesX+restX, framesY+restY+heading)
	if page.X == 0 {
		page.X = max(used.X, l.title.Width()+2*border)
	}
	if page.Y == 0 {
		page.Y = used.Y
	}
	l.Page.Width, l.Page.Height, l.top = page.X, page.Y, (page.Y+used.Y)/2-border
	xs, ys := middles(columns, columnGap), middles(rows, rowGap)
	for i, v := range l.views {
		middle := point((page.X-used.X)/2+border+xs[i%l.columns], l.top-heading-ys[i/l.columns])
		frame := box(middle.Sub(size(i).Scale(0.5)), size(i))
		before := v.stripHeight()
		v.frame = frame
		fits = fits && v.stripHeight() < before+1 // thumbnails grow with the frame
	}
	return fits
}

// middles returns the distance from the start of the first track to the middle of each one's frames.
func middles(tracks []track, between vg.Length) []vg.Length {
	var out []vg.Length
	var at vg.Length
	for _, t := range tracks {
		out = append(out, at+t.before+t.frame/2)
		at += t.before + t.frame + t.after + between
	}
	return out
}

// Draw draws the sheet. If the context ends, it stops early and returns the context's error.
func (l *Layout) Draw(ctx context.Context, s surface.Surface) error {
	write(s, l.title, point(l.Page.Width/2, l.top), 0.5, 1)
	for _, v := range l.views {
		if v.draw(ctx, s); ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}
