// Package surface draws the same few primitives into a PNG, SVG or PDF file.
//
// gonum/plot fills the shapes and text of a PNG. Its vector canvases are not used: the PDF one encodes text as
// cp1252, which has no Greek, and the SVG one cannot anchor text or stretch an image.
package surface

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/typeset"
)

// Page is the size of a drawing. The origin is at the lower left.
type Page struct {
	Width, Height vg.Length
	// Zoom is the number of points in one unit of length.
	Zoom float64
	// DPI is the resolution of a PNG file, and of the images inside the other formats.
	DPI float64
}

// Pen is the style of a line.
type Pen struct {
	Color  color.RGBA
	Width  vg.Length
	Dashes []vg.Length
}

// Label is a line of text whose baseline passes through At.
type Label struct {
	typeset.Line
	At vg.Point
	// Anchor is the fraction of the line that lies before At: 0, 0.5 or 1.
	Anchor vg.Length
	// Vertical text reads upward.
	Vertical bool
	Color    color.RGBA
}

// Painter makes an opaque image of the given size in pixels.
type Painter func(width, height int) *image.RGBA

// Surface is a white page.
type Surface interface {
	// Stroke draws each polyline. One that ends where it began is closed.
	Stroke(pen Pen, lines ...[]vg.Point)
	Fill(c color.RGBA, polygon []vg.Point)
	Text(Label)
	Image(vg.Rectangle, Painter)
	// Encode writes the file. The same drawing always gives the same bytes.
	Encode(io.Writer) error
}

// Pixels converts a length to a whole number of pixels.
func (p Page) Pixels(length vg.Length) int {
	return int(math.Round(float64(length) * p.Zoom * p.DPI / 72))
}

func (p Page) paint(r vg.Rectangle, painter Painter) *image.RGBA {
	return painter(max(1, p.Pixels(r.Size().X)), max(1, p.Pixels(r.Size().Y)))
}

func encodePNG(img image.Image) ([]byte, error) {
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed} // the default would take most of the time
	err := encoder.Encode(&out, img)
	return out.Bytes(), err
}

func closed(line []vg.Point) bool {
	return len(line) > 2 && line[0] == line[len(line)-1]
}
