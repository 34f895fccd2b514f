package surface

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/typeset"
)

type svg struct {
	page Page
	out  bytes.Buffer
	err  error
}

// NewSVG returns a surface whose text stays text, so that it can be edited.
func NewSVG(page Page) Surface {
	s := &svg{page: page}
	zoom := vg.Length(page.Zoom)
	s.printf(`<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1"
 width="%spt" height="%spt" viewBox="0 0 %s %s"
 font-family="'%s', Verdana, sans-serif" stroke-linejoin="round">
<rect width="100%%" height="100%%" fill="#ffffff"/>
`, decimal(page.Width*zoom), decimal(page.Height*zoom), decimal(page.Width), decimal(page.Height), typeset.Family)
	return s
}

func (s *svg) printf(format string, args ...any) {
	fmt.Fprintf(&s.out, format, args...)
}

func decimal(x vg.Length) string {
	return strconv.FormatFloat(math.Round(float64(x)*100)/100, 'f', -1, 64)
}

func hexColor(c color.RGBA) string {
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func (s *svg) openPath(lines ...[]vg.Point) {
	s.printf(`<path d="`)
	for _, line := range lines {
		verb := "M"
		for _, p := range line {
			s.printf("%s%s %s", verb, decimal(p.X), decimal(s.page.Height-p.Y))
			verb = "L"
		}
		if closed(line) {
			s.printf("Z")
		}
	}
}

func (s *svg) Stroke(pen Pen, lines ...[]vg.Point) {
	if len(lines) == 0 {
		return
	}
	s.openPath(lines...)
	s.printf(`" fill="none" stroke="%s" stroke-width="%s`, hexColor(pen.Color), decimal(pen.Width))
	separator := `" stroke-dasharray="`
	for _, dash := range pen.Dashes {
		s.printf("%s%s", separator, decimal(dash))
		separator = " "
	}
	s.printf("\"/>\n")
}

func (s *svg) Fill(c color.RGBA, polygon []vg.Point) {
	s.openPath(polygon)
	s.printf("\" fill=\"%s\"/>\n", hexColor(c))
}

func (s *svg) Text(label Label) {
	x, y := decimal(label.At.X), decimal(s.page.Height-label.At.Y)
	anchor := [...]string{"start", "middle", "end"}[int(2*label.Anchor)]
	s.printf(`<text x="%s" y="%s" text-anchor="%s" fill="%s" xml:space="preserve"`, x, y, anchor, hexColor(label.Color))
	if label.Vertical {
		s.printf(` transform="rotate(-90 %s %s)"`, x, y)
	}
	s.printf(">")
	var rise vg.Length
	for _, run := range label.Runs {
		s.printf(`<tspan font-size="%s"`, decimal(run.Size))
		if run.Italic {
			s.printf(` font-style="italic"`)
		}
		if run.Rise != rise {
			s.printf(` dy="%s"`, decimal(rise-run.Rise))
			rise = run.Rise
		}
		s.printf(">%s</tspan>", html.EscapeString(run.Text))
	}
	s.printf("</text>\n")
}

func (s *svg) Image(r vg.Rectangle, painter Painter) {
	data, err := encodePNG(s.page.paint(r, painter))
	s.err = errors.Join(s.err, err)
	s.printf(`<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
		decimal(r.Min.X), decimal(s.page.Height-r.Max.Y), decimal(r.Size().X), decimal(r.Size().Y),
		base64.StdEncoding.EncodeToString(data))
}

func (s *svg) Encode(w io.Writer) error {
	if s.err != nil {
		return s.err
	}
	s.printf("</svg>\n")
	_, err := s.out.WriteTo(w)
	return err
}
