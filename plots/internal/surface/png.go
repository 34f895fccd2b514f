package surface

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

type raster struct {
	page   Page
	canvas *vgimg.Canvas // one of its points is one pixel
	scale  vg.Length
}

// NewPNG returns a raster surface.
func NewPNG(page Page) Surface {
	width, height := max(1, page.Pixels(page.Width)), max(1, page.Pixels(page.Height))
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(72))
	return &raster{page, canvas, vg.Length(page.Zoom * page.DPI / 72)}
}

func (r *raster) path(line []vg.Point) vg.Path {
	path := make(vg.Path, 0, len(line))
	path.Move(line[0].Scale(r.scale))
	for _, p := range line[1:] {
		path.Line(p.Scale(r.scale))
	}
	return path
}

// pieceLength bounds, in pixels, what is stroked at once: the rasteriser's time grows with the
// square of the number of times that a path crosses a row.
const pieceLength = 3000

func (r *raster) Stroke(pen Pen, lines ...[]vg.Point) {
	dashes := slices.Clone(pen.Dashes)
	for i := range dashes {
		dashes[i] *= r.scale
	}
	r.canvas.SetColor(pen.Color)
	r.canvas.SetLineWidth(pen.Width * r.scale)
	for _, line := range lines {
		if closed(line) { // starting within a side gives every corner its join
			middle := []vg.Point{line[0].Add(line[1]).Scale(0.5)}
			line = slices.Concat(middle, line[1:], middle)
		}
		var start int
		var done, length vg.Length
		for i := 1; i < len(line); i++ {
			if length += r.span(line[i-1], line[i]); length < pieceLength && i < len(line)-1 {
				continue
			}
			piece := r.path(line[start : i+1])
			if i < len(line)-1 { // a pixel of the next piece hides the seam
				step := line[i+1].Sub(line[i]).Scale(1 / max(1, r.span(line[i], line[i+1])))
				piece.Line(line[i].Add(step).Scale(r.scale))
			}
			r.canvas.SetLineDash(dashes, done)
			r.canvas.Stroke(piece)
			start, done, length = i, done+length, 0
		}
	}
}

// span is the distance between two points, in pixels.
func (r *raster) span(a, b vg.Point) vg.Length {
	return r.scale * vg.Length(math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y)))
}

func (r *raster) Fill(c color.RGBA, polygon []vg.Point) {
	r.canvas.SetColor(c)
	r.canvas.Fill(r.path(polygon))
}

// Text fills outlines, which stay sharp when turned and are placed to a fraction of a pixel.
func (r *raster) Text(label Label) {
	r.canvas.Push()
	defer r.canvas.Pop()
	r.canvas.SetColor(label.Color)
	r.canvas.Scale(float64(r.scale), float64(r.scale))
	r.canvas.Translate(label.At)
	if label.Vertical {
		r.canvas.Rotate(math.Pi / 2)
	}
	r.canvas.Translate(vg.Point{X: -label.Anchor * label.Width})
	for _, run := range label.Runs {
		r.canvas.Fill(run.Outline())
	}
}

// Image paints at the page's own resolution, so nothing is resampled twice.
func (r *raster) Image(rect vg.Rectangle, painter Painter) {
	page, pixels := r.canvas.Image(), r.page.Pixels
	height := page.Bounds().Dy()
	target := image.Rect(pixels(rect.Min.X), height-pixels(rect.Max.Y), pixels(rect.Max.X), height-pixels(rect.Min.Y))
	if !target.Empty() {
		draw.Draw(page, target, painter(target.Dx(), target.Dy()), image.Point{}, draw.Src)
	}
}

// Encode adds a pHYs chunk, from which LaTeX and word processors learn the size in print.
func (r *raster) Encode(w io.Writer) error {
	data, err := encodePNG(r.canvas.Image())
	if err != nil {
		return err
	}
	const afterHeader, unitIsMetre = 33, 1
	perMetre := uint32(math.Round(r.page.DPI / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(binary.BigEndian.AppendUint32(chunk, perMetre), unitIsMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	_, err = w.Write(slices.Insert(data, afterHeader, chunk...))
	return err
}
