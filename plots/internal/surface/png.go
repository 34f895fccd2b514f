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
	page    Page
	canvas  *vgimg.Canvas // one of its points is one pixel
	scale   vg.Length
	stencil stencil
}

// NewPNG returns a raster surface.
func NewPNG(page Page) Surface {
	width, height := max(1, page.Pixels(page.Width)), max(1, page.Pixels(page.Height))
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(72))
	return &raster{page, canvas, vg.Length(page.Zoom * page.DPI / 72), stencil{width: width, height: height, coverage: make([]uint8, width*height)}}
}

func (r *raster) path(line []vg.Point) vg.Path {
	path := make(vg.Path, 0, len(line))
	path.Move(line[0].Scale(r.scale))
	for _, p := range line[1:] {
		path.Line(p.Scale(r.scale))
	}
	return path
}

func (r *raster) Stroke(pen Pen, lines ...[]vg.Point) {
	var dashes []float64
	for _, dash := range pen.Dashes {
		dashes = append(dashes, float64(dash*r.scale))
	}
	var pixels []vg.Point
	for _, line := range lines {
		pixels = pixels[:0]
		for _, p := range line {
			pixels = append(pixels, vg.Point{X: p.X * r.scale, Y: vg.Length(r.stencil.height) - p.Y*r.scale})
		}
		if len(pixels) > 1 && pen.Width > 0 {
			r.stencil.line(pixels, float64(pen.Width*r.scale), dashes)
		}
	}
	r.stencil.paint(r.canvas.Image().(*image.RGBA), pen.Color)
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
