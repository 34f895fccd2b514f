// Package plots draws pictures of plain data, as PNG, SVG or PDF.
//
// Each kind of picture has a function that returns a Figure, and Panels joins figures. Any
// numbers can be drawn, finite or not, and the same input always gives the same bytes. Text is
// Unicode, with simple TeX between dollar signs.
package plots

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/surface"
)

// Figure is a picture that is ready to be written.
type Figure struct {
	sheet chart.Sheet
	// coloring holds the options of images that have one colour scale, which Panels may replace.
	coloring *Options
}

// Format is a kind of file.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

// FormatOf returns the format that a file's extension names.
func FormatOf(name string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), ".")))
	if format != PNG && format != SVG && format != PDF {
		return "", fmt.Errorf("cannot tell the format of %q: end the name in .png, .svg or .pdf", name)
	}
	return format, nil
}

// Page is the size of a figure in print. Zero values are the defaults.
type Page struct {
	// Width and Height are in inches. Either or both may be left to follow from the contents.
	Width, Height float64
	// DPI is the resolution of a PNG file, and of the images in the other formats: 300.
	DPI float64
	// FontSize is that of the axis labels, in points: 9. Other text and lines scale with it.
	FontSize float64
}

const (
	maxInches = 200 // the largest page of a PDF file
	maxPixels = 200e6
	maxPanels = 400
)

func (p Page) check() error {
	for _, limit := range []struct {
		name, unit       string
		value, low, high float64
	}{
		{"width", " inches (not pixels)", p.Width, 0.5, maxInches},
		{"height", " inches (not pixels)", p.Height, 0.5, maxInches},
		{"dpi", "", p.DPI, 10, 4800},
		{"the font size", " points", p.FontSize, 2, 72},
	} {
		if limit.value != 0 && !(limit.value >= limit.low && limit.value <= limit.high) {
			return fmt.Errorf("%s must be from %g to %g%s, got %g", limit.name, limit.low, limit.high, limit.unit, limit.value)
		}
	}
	return nil
}

// Write draws the figure, unless the context ends first.
func (f Figure) Write(ctx context.Context, w io.Writer, format Format, page Page) error {
	if err := page.check(); err != nil {
		return err
	}
	if n := len(f.sheet.Panels); n == 0 || n > maxPanels {
		return fmt.Errorf("a figure holds from 1 to %d panels, and this one has %d", maxPanels, n)
	}
	layout := f.sheet.Arrange(vg.Length(page.Width)*vg.Inch, vg.Length(page.Height)*vg.Inch, cmp.Or(page.FontSize, chart.FontSize))
	paper := layout.Page
	paper.DPI = cmp.Or(page.DPI, 300)
	pixels := float64(paper.Pixels(paper.Width)) * float64(paper.Pixels(paper.Height))
	if pixels > maxPixels && page.DPI == 0 {
		paper.DPI = math.Floor(paper.DPI * math.Sqrt(maxPixels/pixels))
	} else if pixels > maxPixels {
		return fmt.Errorf("the picture would have %.0f million pixels, and the limit is %.0f million: lower dpi or the size",
			pixels/1e6, maxPixels/1e6)
	}
	var s surface.Surface
	switch format {
	case PNG:
		s = surface.NewPNG(paper)
	case SVG:
		s = surface.NewSVG(paper)
	case PDF:
		s = surface.NewPDF(paper)
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	if err := layout.Draw(ctx, s); err != nil {
		return err
	}
	return s.Encode(w)
}

// newFigure puts panels in rows. The title of a lone panel is that panel's.
func newFigure(title string, columns int, panels ...chart.Panel) Figure {
	if len(panels) == 1 && title != "" {
		if panels[0].Title != "" {
			title += ", " + panels[0].Title
		}
		panels[0].Title, title = title, ""
	}
	if columns <= 0 {
		columns = len(panels)
		if columns > 3 {
			columns = int(math.Ceil(math.Sqrt(float64(columns))))
		}
	}
	return Figure{sheet: chart.Sheet{Title: title, Panels: panels, Columns: columns}}
}
