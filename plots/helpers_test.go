package plots

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"saddlelab/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m, 100) }

// tester is what *testing.T and *rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// drawn collects a figure with its error, which render checks.
type drawn struct {
	Figure
	err error
}

func from(f Figure, err error) drawn { return drawn{f, err} }

func (d drawn) render(t tester, format Format, page Page) []byte {
	t.Helper()
	var out bytes.Buffer
	if d.err == nil {
		d.err = d.Write(context.Background(), &out, format, page)
	}
	if d.err != nil {
		t.Fatalf("%s: %v", format, d.err)
	}
	return out.Bytes()
}

func decodePNG(t tester, data []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return img
}

// element is a shape of an SVG file, with the text inside it.
type element struct {
	name, text string
	attributes map[string]string
}

func (e element) number(name string) float64 {
	x, _ := strconv.ParseFloat(e.attributes[name], 64)
	return x
}

// points returns the vertices of a path.
func (e element) points() (points [][2]float64) {
	for pair := range strings.FieldsFuncSeq(e.attributes["d"], func(r rune) bool { return strings.ContainsRune("MLZ", r) }) {
		x, y, _ := strings.Cut(pair, " ")
		px, _ := strconv.ParseFloat(x, 64)
		py, _ := strconv.ParseFloat(y, 64)
		points = append(points, [2]float64{px, py})
	}
	return points
}

type document []element

// svg renders a figure, and fails unless the file is well formed and its coordinates are finite.
func (d drawn) svg(t tester, page Page) document {
	t.Helper()
	page.DPI = 20
	var doc document
	for decoder := xml.NewDecoder(bytes.NewReader(d.render(t, SVG, page))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return doc
		} else if err != nil {
			t.Fatalf("malformed SVG: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := element{name: token.Name.Local, attributes: map[string]string{}}
			for _, a := range token.Attr {
				e.attributes[a.Name.Local] = a.Value
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
					t.Fatalf("<%s %s=%q>", e.name, a.Name.Local, a.Value)
				}
			}
			if e.name != "tspan" {
				doc = append(doc, e)
			}
		case xml.CharData:
			if len(doc) > 0 {
				doc[len(doc)-1].text += strings.Trim(string(token), "\n")
			}
		}
	}
}

func (doc document) where(keep func(element) bool) document {
	return slices.DeleteFunc(slices.Clone(doc), func(e element) bool { return !keep(e) })
}

func (doc document) named(name string) document {
	return doc.where(func(e element) bool { return e.name == name })
}

func (doc document) with(attribute, value string) document {
	return doc.where(func(e element) bool { return e.attributes[attribute] == value })
}

func (doc document) texts() (texts []string) {
	for _, e := range doc.named("text") {
		texts = append(texts, e.text)
	}
	return texts
}

func (doc document) text(t tester, text string) element {
	t.Helper()
	found := doc.where(func(e element) bool { return e.name == "text" && e.text == text })
	if len(found) == 0 {
		t.Fatalf("no text %q among %q", text, doc.texts())
	}
	return found[0]
}

func (doc document) wantTexts(t tester, texts ...string) {
	t.Helper()
	for _, text := range texts {
		doc.text(t, text)
	}
}

// The colours of the first two series, and the ends of viridis as matplotlib gives them.
const blueHex, redHex = "#0072b2", "#d55e00"

var viridisLow, viridisHigh = color.RGBA{0x44, 0x01, 0x54, 255}, color.RGBA{0xfd, 0xe7, 0x25, 255}

// colorIn returns the pixel at fractions of an SVG element's box, measured from its lower left.
func colorIn(img image.Image, doc document, box element, fx, fy float64) color.RGBA {
	width, _ := strconv.ParseFloat(strings.Fields(doc[0].attributes["viewBox"])[2], 64)
	k := float64(img.Bounds().Dx()) / width
	x, y := box.number("x")+fx*box.number("width"), box.number("y")+(1-fy)*box.number("height")
	return color.RGBAModel.Convert(img.At(int(k*x), int(k*y))).(color.RGBA)
}

func similar(a, b color.RGBA) bool {
	return math.Abs(float64(a.R)-float64(b.R))+math.Abs(float64(a.G)-float64(b.G))+math.Abs(float64(a.B)-float64(b.B)) <= 6
}

// filter runs an outside program on a file's bytes.
func filter(t *testing.T, input []byte, program string, args ...string) []byte {
	t.Helper()
	testenv.Program(t, program)
	var complaints bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaints
	out, err := cmd.Output()
	if err != nil || strings.Contains(complaints.String(), "Syntax") {
		t.Fatalf("%s: %v: %s", program, err, &complaints)
	}
	return out
}

// sampled is f on a grid between walls, of the given sizes and lengths.
func sampled(n []int, lengths []float64, f func(x []float64) float64) Field {
	var field Field
	size := 1
	for i := range n {
		field.Axes, size = append(field.Axes, Axis{N: n[i], Length: lengths[i]}), size*n[i]
	}
	x := make([]float64, len(n))
	for p := range size {
		for i := len(n) - 1; i >= 0; i-- {
			x[i], p = (float64(p%n[i])+0.5)*lengths[i]/float64(n[i]), p/n[i]
		}
		field.Values = append(field.Values, f(x))
	}
	return field
}

func lone(fields ...Field) []State { return []State{{Fields: fields}} }

// ramp rises along x from 0 to height, on the unit square.
func ramp(height float64) Field {
	return sampled([]int{8, 8}, []float64{1, 1}, func(x []float64) float64 { return height * (x[0] - 1.0/16) * 8 / 7 })
}
