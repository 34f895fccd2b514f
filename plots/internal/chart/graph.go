package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/surface"
	"saddlelab/plots/internal/typeset"
)

// Graph is thumbnails in layers, joined by arrows in the colour of the border that they leave.
type Graph struct {
	Nodes []Thumbnail
	// Layers run from top to bottom, and hold each node once.
	Layers []Layer
	Edges  [][2]int
	// Footer explains the captions.
	Footer string
}

// Layer is a labelled row of nodes, which wraps if it is long.
type Layer struct {
	Label string
	Nodes []int
}

const (
	maxRow = 12
	// lane is the least space between neighbours, through which arrows pass.
	lane = 14
)

// arrangement places a graph at its natural size, with y measured downward.
type arrangement struct {
	size vg.Point
	// cells hold a node's picture and its caption.
	cells []vg.Rectangle
	rows  [][]int
	rowOf []int
	// bands are the top and bottom of each layer.
	bands [][2]vg.Length
}

func (g *Graph) arrange() arrangement {
	a := arrangement{cells: make([]vg.Rectangle, len(g.Nodes)), rowOf: make([]int, len(g.Nodes))}
	var cell vg.Point
	for i := range g.Nodes {
		shape, text := g.Nodes[i].shape(thumbnailSize), typeset.Set(g.Nodes[i].Caption, captionSize)
		cell = point(max(cell.X, shape.X, text.Width()), max(cell.Y, shape.Y+text.Height()+2))
	}
	var labels vg.Length
	longest, perRow := 2, make([]int, len(g.Layers))
	for i, layer := range g.Layers {
		rows := max(1, (len(layer.Nodes)+maxRow-1)/maxRow)
		perRow[i] = max(1, (len(layer.Nodes)+rows-1)/rows)
		longest, labels = max(longest, perRow[i]), max(labels, typeset.Set(layer.Label, FontSize).Width()+3*gap)
	}
	width := max(vg.Length(longest)*(cell.X+lane), small(g.Footer).Width()-labels, frameHeight)
	rowGap := min(20+3*vg.Length(longest), 56)
	y := vg.Length(2 * gap)
	for i, layer := range g.Layers {
		top := y
		for row := range slices.Chunk(layer.Nodes, perRow[i]) {
			pitch := min(width/vg.Length(len(row)), 2*(cell.X+lane))
			for k, node := range row {
				x := labels + width/2 + (vg.Length(k)-vg.Length(len(row)-1)/2)*pitch
				a.cells[node], a.rowOf[node] = box(point(x-cell.X/2, y), cell), len(a.rows)
			}
			a.rows = append(a.rows, row)
			y += cell.Y + rowGap
		}
		a.bands = append(a.bands, [2]vg.Length{top - 2*gap, y - rowGap + gap})
	}
	if last := len(a.rows) - 1; slices.ContainsFunc(g.Edges, func(e [2]int) bool { return a.rowOf[e[0]] == last && a.rowOf[e[1]] == last }) {
		y += 1.5 * lane // an arrow within the last row hangs below it
	}
	a.size = point(labels+width, max(y-rowGap, 0)+3*gap+small(g.Footer).Height())
	return a
}

// passage returns where an arrow that would cross a row at x passes between its nodes.
// Arrows in one lane are kept apart by shift, a fraction of the lane's half width.
func (a arrangement) passage(row []int, x, shift vg.Length) vg.Length {
	for _, node := range row {
		if cell := grow(a.cells[node], lane/2); x > cell.Min.X && x < cell.Max.X {
			if x < centre(cell).X {
				return cell.Min.X + shift*lane/2
			}
			return cell.Max.X + shift*lane/2
		}
	}
	return x
}

// route leads from a point on one node to a point on another, around the nodes between.
func (a arrangement) route(from, to int, start, end vg.Point) []vg.Point {
	first, last := a.rowOf[from], a.rowOf[to]
	if first == last {
		return bend([]vg.Point{start}, end, 2*lane, 2*lane)
	}
	line, step := []vg.Point{start}, cmp.Compare(last, first)
	reach := func(p vg.Point) {
		half := (p.Y - line[len(line)-1].Y) * 0.4
		line = bend(line, p, half, -half)
	}
	for r := first + step; r != last; r += step {
		cell := a.cells[a.rows[r][0]]
		enter, leave := cell.Min.Y, cell.Max.Y
		if step < 0 {
			enter, leave = leave, enter
		}
		straight := start.X + (end.X-start.X)*vg.Length(r-first)/vg.Length(last-first)
		x := a.passage(a.rows[r], straight, vg.Length(from%7-3)/4.5)
		reach(point(x, enter))
		line = append(line, point(x, leave))
	}
	reach(end)
	return line
}

// bend extends a line to a point by a cubic whose handles are vertical, of the given lengths.
func bend(line []vg.Point, to vg.Point, out, in vg.Length) []vg.Point {
	const pieces = 24
	from := line[len(line)-1]
	for k := 1; k <= pieces; k++ {
		t := vg.Length(k) / pieces
		u := 1 - t
		line = append(line, from.Scale(u*u*u).Add(from.Add(point(0, out)).Scale(3*u*u*t)).
			Add(to.Add(point(0, in)).Scale(3*u*t*t)).Add(to.Scale(t*t*t)))
	}
	return line
}

const arrowLength = 4

// arrows routes the edges. Those that reach a node are spread over its side, in the order of their sources.
func (a arrangement) arrows(edges [][2]int) [][]vg.Point {
	sources := make([][]int, len(a.cells))
	for _, e := range edges {
		sources[e[1]] = append(sources[e[1]], e[0])
	}
	for _, list := range sources {
		slices.SortStableFunc(list, func(i, j int) int { return cmp.Compare(a.cells[i].Min.X, a.cells[j].Min.X) })
	}
	lines := make([][]vg.Point, len(edges))
	for i, e := range edges {
		from, to, n := a.cells[e[0]], a.cells[e[1]], vg.Length(len(sources[e[1]]))
		x := centre(to).X + (vg.Length(slices.Index(sources[e[1]], e[0]))-(n-1)/2)*min(7, 0.9*thumbnailSize/n)
		start, end, tip := point(centre(from).X, from.Max.Y), point(x, to.Max.Y+arrowLength), point(x, to.Max.Y)
		if a.rowOf[e[0]] < a.rowOf[e[1]] {
			end.Y, tip.Y = to.Min.Y-arrowLength-1, to.Min.Y-1
		} else if a.rowOf[e[0]] > a.rowOf[e[1]] {
			start.Y = from.Min.Y
		}
		lines[i] = append(a.route(e[0], e[1], start, end), tip)
	}
	return lines
}

func drawArrow(s surface.Surface, line []vg.Point, c color.RGBA, width vg.Length) {
	base, tip := line[len(line)-2], line[len(line)-1]
	s.Stroke(surface.Pen{Color: c, Width: width}, line[:len(line)-1])
	side := point(vg.Length(math.Abs(float64(tip.Y-base.Y)))*0.4, 0)
	s.Fill(c, []vg.Point{base.Sub(side), tip, base.Add(side)})
}

func (g *Graph) draw(s surface.Surface, frame vg.Rectangle, colors *Colors) {
	a := g.arrange()
	zoom := frame.Size().X / a.size.X
	place := func(x, y vg.Length) vg.Point { return point(frame.Min.X+zoom*x, frame.Max.Y-zoom*y) }
	for i, band := range a.bands {
		s.Fill(Gray(244), outline(vg.Rectangle{Min: place(0, band[1]), Max: place(a.size.X, band[0])}))
		write(s, typeset.Set(g.Layers[i].Label, zoom*FontSize), place(gap, (band[0]+band[1])/2), 0, 0.5)
	}
	for i, line := range a.arrows(g.Edges) {
		for k, p := range line {
			line[k] = place(p.X, p.Y)
		}
		drawArrow(s, line, g.Nodes[g.Edges[i][0]].Border, zoom*0.7)
	}
	for i, cell := range a.cells {
		t, x := &g.Nodes[i], centre(cell).X
		shape := t.shape(thumbnailSize)
		picture := box(place(x-shape.X/2, cell.Min.Y+shape.Y), shape.Scale(zoom))
		s.Fill(Gray(255), outline(picture))
		t.draw(s, picture, colors)
		write(s, typeset.Set(t.Caption, zoom*captionSize), place(x, cell.Min.Y+shape.Y+1), 0.5, 1)
	}
	write(s, typeset.Set(g.Footer, zoom*smallSize), place(a.size.X/2, a.size.Y), 0.5, 0)
}
