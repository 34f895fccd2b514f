package surface

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"io"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/typeset"
)

type pdf struct {
	page        Page
	doc         *fpdf.Fpdf
	fonts       map[string]bool
	imageWidths map[int]bool
}

// NewPDF returns a surface that embeds the glyphs which it uses. Its date is fixed.
func NewPDF(page Page) Surface {
	p := &pdf{page: page, fonts: map[string]bool{}, imageWidths: map[int]bool{}}
	p.doc = fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.points(page.Width), Ht: p.points(page.Height)}})
	p.doc.SetCatalogSort(true)
	p.doc.SetCreationDate(time.Unix(0, 0).UTC())
	p.doc.SetModificationDate(time.Unix(0, 0).UTC())
	p.doc.SetAutoPageBreak(false, 0)
	p.doc.AddPage()
	p.doc.SetLineJoinStyle("round")
	return p
}

func (p *pdf) points(length vg.Length) float64 {
	return float64(length) * p.page.Zoom
}

func (p *pdf) place(at vg.Point) (x, y float64) {
	return p.points(at.X), p.points(p.page.Height - at.Y)
}

func (p *pdf) trace(line []vg.Point) {
	for i, at := range line {
		if i == 0 {
			p.doc.MoveTo(p.place(at))
		} else {
			p.doc.LineTo(p.place(at))
		}
	}
	if closed(line) {
		p.doc.ClosePath()
	}
}

func (p *pdf) Stroke(pen Pen, lines ...[]vg.Point) {
	if len(lines) == 0 {
		return
	}
	var dashes []float64
	for _, dash := range pen.Dashes {
		dashes = append(dashes, p.points(dash))
	}
	p.doc.SetDrawColor(int(pen.Color.R), int(pen.Color.G), int(pen.Color.B))
	p.doc.SetLineWidth(p.points(pen.Width))
	p.doc.SetDashPattern(dashes, 0)
	for _, line := range lines {
		p.trace(line)
	}
	p.doc.DrawPath("D")
}

func (p *pdf) Fill(c color.RGBA, polygon []vg.Point) {
	p.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	p.trace(polygon)
	p.doc.DrawPath("F")
}

func (p *pdf) Text(label Label) {
	x, y := p.place(label.At)
	p.doc.SetTextColor(int(label.Color.R), int(label.Color.G), int(label.Color.B))
	if label.Vertical {
		p.doc.TransformBegin()
		defer p.doc.TransformEnd()
		p.doc.TransformRotate(90, x, y)
	}
	for _, run := range label.Runs {
		style := ""
		if run.Italic {
			style = "I"
		}
		if !p.fonts[style] {
			p.fonts[style] = true
			// fpdf writes into the bytes that it is given.
			p.doc.AddUTF8FontFromBytes("DejaVuSans", style, bytes.Clone(typeset.TTF(run.Italic)))
		}
		p.doc.SetFont("DejaVuSans", style, p.points(run.Size))
		p.doc.Text(x+p.points(run.X-label.Anchor*label.Width), y-p.points(run.Rise), run.Text)
	}
}

// Image pads each image to a width of its own and clips the padding, because fpdf writes
// images of equal width in random order.
func (p *pdf) Image(r vg.Rectangle, painter Painter) {
	img := p.page.paint(r, painter)
	size := img.Bounds().Size()
	width := size.X
	for p.imageWidths[width] {
		width++
	}
	p.imageWidths[width] = true
	padded := image.NewRGBA(image.Rect(0, 0, width, size.Y))
	draw.Draw(padded, padded.Bounds(), image.White, image.Point{}, draw.Src)
	draw.Draw(padded, img.Bounds(), img, image.Point{}, draw.Src)
	data, err := encodePNG(padded)
	if err != nil {
		p.doc.SetError(err)
		return
	}
	name, options := strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	p.doc.RegisterImageOptionsReader(name, options, bytes.NewReader(data))
	x, y := p.place(vg.Point{X: r.Min.X, Y: r.Max.Y})
	w, h := p.points(r.Size().X), p.points(r.Size().Y)
	p.doc.ClipRect(x, y, w, h, false)
	p.doc.ImageOptions(name, x, y, w*float64(width)/float64(size.X), h, false, options, 0, "")
	p.doc.ClipEnd()
}

func (p *pdf) Encode(w io.Writer) error {
	return p.doc.Output(w)
}
