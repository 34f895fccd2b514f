package plots

import (
	"bytes"
	"image/color"
	"math"
	"strings"
	"testing"
)

func TestImagesAreUprightInEveryFormat(t *testing.T) {
	// High at large x and small y, with a hole at small x and large y.
	u := sampled([]int{4, 2}, []float64{2, 1}, func([]float64) float64 { return 0 })
	u.Values[3*2], u.Values[1] = 1, math.NaN()
	figure := from(Fields(lone(u, u), nil, Options{}))
	doc, page := figure.svg(t, Page{}), Page{DPI: 60}
	for name, raster := range map[string]func(*testing.T) []byte{
		"png": func(t *testing.T) []byte { return figure.render(t, PNG, page) },
		"svg": func(t *testing.T) []byte { return filter(t, figure.render(t, SVG, page), "rsvg-convert") },
		"pdf": func(t *testing.T) []byte {
			return filter(t, figure.render(t, PDF, page), "pdftoppm", "-png", "-r", "90")
		},
	} {
		t.Run(name, func(t *testing.T) {
			img, images := decodePNG(t, raster(t)), doc.named("image")
			for _, frame := range []element{images[0], images[2]} {
				for at, want := range map[[2]float64]color.RGBA{
					{0.9, 0.25}: viridisHigh, {0.9, 0.75}: viridisLow, {0.1, 0.25}: viridisLow, {0.7, 0.25}: viridisLow,
					{0.1, 0.75}: {200, 200, 200, 255},
				} {
					if got := colorIn(img, doc, frame, at[0], at[1]); !similar(got, want) {
						t.Errorf("at %v: got %v, want %v", at, got, want)
					}
				}
			}
			if top, bottom := colorIn(img, doc, images[1], 0.5, 0.95), colorIn(img, doc, images[1], 0.5, 0.05); top.G < 200 || bottom.G > 50 {
				t.Errorf("the bar runs from %v up to %v", bottom, top)
			}
		})
	}
}

func TestImagesHaveEqualAspect(t *testing.T) {
	u := sampled([]int{5, 9}, []float64{3e-9, 2e-9}, func(x []float64) float64 { return x[0] })
	for _, page := range []Page{{}, {Width: 3.4}, {Height: 2}, {Width: 8, Height: 2}, {Width: 3, Height: 9, FontSize: 14}} {
		frame := from(Fields(lone(u), nil, Options{})).svg(t, page).named("image")[0]
		if aspect := frame.number("width") / frame.number("height"); math.Abs(aspect-1.5) > 1e-3 {
			t.Errorf("%+v: aspect %g", page, aspect)
		}
	}
}

func TestPageSize(t *testing.T) {
	figure := from(Fields(lone(ramp(1)), nil, Options{}))
	page := Page{Width: 3.5, Height: 2, DPI: 100, FontSize: 12}
	data := figure.render(t, PNG, page)
	if size := decodePNG(t, data).Bounds().Size(); size.X != 350 || size.Y != 200 {
		t.Errorf("PNG of %v", size)
	}
	if !bytes.Contains(data, []byte("pHYs\x00\x00\x0f\x61\x00\x00\x0f\x61\x01")) {
		t.Error("the PNG does not record 3937 pixels per metre")
	}
	if root := figure.svg(t, page)[0].attributes; root["width"] != "252pt" || root["height"] != "144pt" {
		t.Errorf("SVG of %s by %s", root["width"], root["height"])
	}
	if !bytes.Contains(figure.render(t, PDF, page), []byte("/MediaBox [0 0 252.00 144.00]")) {
		t.Error("the PDF has another size")
	}
}

func TestColorScale(t *testing.T) {
	for name, c := range map[string]struct {
		u       Field
		options Options
		fx      float64
		want    color.RGBA
	}{
		"limits clamp": {ramp(1), Options{Value: AxisOptions{Limits: &[2]float64{0, 0.2}}}, 0.45, viridisHigh},
		"reversed":     {ramp(1), Options{Colormap: "viridis_r"}, 0.05, viridisHigh},
		"constant":     {ramp(0), Options{}, 0.5, color.RGBA{0x21, 0x91, 0x8c, 255}},
		"zero is neutral": {sampled([]int{3, 2}, []float64{1, 1}, func(x []float64) float64 { return []float64{-1, 0, 7}[int(3*x[0])] }),
			Options{Colormap: "coolwarm"}, 0.5, color.RGBA{221, 221, 221, 255}},
		"logarithmic": {sampled([]int{3, 2}, []float64{1, 1}, func(x []float64) float64 { return math.Pow10(int(3 * x[0])) }),
			Options{Colormap: "gray", Value: AxisOptions{Log: On}}, 0.5, color.RGBA{128, 128, 128, 255}},
		"fine stripes average": {sampled([]int{2000, 2}, []float64{1, 1}, func(x []float64) float64 { return float64(int(2000*x[0]) % 2) }),
			Options{Colormap: "gray"}, 0.5, color.RGBA{128, 128, 128, 255}},
	} {
		figure := from(Fields(lone(c.u), nil, c.options))
		doc, img := figure.svg(t, Page{}), decodePNG(t, figure.render(t, PNG, Page{DPI: 50}))
		if got := colorIn(img, doc, doc.named("image")[0], c.fx, 0.5); !similar(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSlicesCutTheNucleus(t *testing.T) {
	u := sampled([]int{10, 10, 10}, []float64{1, 1, 1}, func(x []float64) float64 {
		r := math.Hypot(math.Hypot(x[0]-0.25, x[1]-0.75), x[2]-0.35)
		return -math.Exp(-50 * r * r)
	})
	figure := from(Fields(lone(u), nil, Options{}))
	doc, img := figure.svg(t, Page{}), decodePNG(t, figure.render(t, PNG, Page{DPI: 50}))
	doc.wantTexts(t, "x = 0.25", "y = 0.75", "z = 0.35")
	images := doc.named("image")
	if len(images) != 4 {
		t.Fatalf("%d images, want three slices and a bar", len(images))
	}
	for i, at := range [][2]float64{{0.25, 0.75}, {0.25, 0.35}, {0.75, 0.35}} {
		if got := colorIn(img, doc, images[i], at[0], at[1]); !similar(got, viridisLow) {
			t.Errorf("slice %d has %v where the nucleus is", i, got)
		}
	}
	from(Fields(lone(u), nil, Options{Slices: []Slice{{1, 0.12}}})).svg(t, Page{}).wantTexts(t, "y = 0.15", "x", "z")
}

func TestFlatGridsLoseTheirAxes(t *testing.T) {
	doc := from(Fields(lone(sampled([]int{1, 9}, []float64{1, 1}, func(x []float64) float64 { return x[1] })), nil, Options{})).svg(t, Page{})
	if doc.wantTexts(t, "y"); len(doc.named("image")) != 0 || len(doc.with("stroke", blueHex)[0].points()) != 9 {
		t.Error("a 1×9 field is not a curve of 9 points")
	}
	doc = from(Fields(lone(sampled([]int{3, 1, 3}, []float64{1, 1, 1}, func(x []float64) float64 { return x[2] })), nil, Options{})).svg(t, Page{})
	if doc.wantTexts(t, "x", "z"); len(doc.named("image")) != 2 {
		t.Error("a 3×1×3 field is not one image with a bar")
	}
}

func TestPeriodicCurvesCloseUnlessTheyJump(t *testing.T) {
	for want, values := range map[int][]float64{7: {0, 1, 2, 3, 2, 1}, 6: {0, 1, 2, 3, 4, 5}} {
		u := Field{[]Axis{{N: 6, Length: 1, Periodic: true}}, values}
		if got := len(from(Fields(lone(u), nil, Options{})).svg(t, Page{}).with("stroke", blueHex)[0].points()); got != want {
			t.Errorf("%v has %d points, want %d", values, got, want)
		}
	}
}

func TestContourLiesOnItsLevel(t *testing.T) {
	u := sampled([]int{30, 30}, []float64{1, 1}, func(x []float64) float64 { return math.Hypot(x[0]-0.4, x[1]-0.6) })
	doc := from(Fields(lone(u), nil, Options{Levels: []float64{0.2}})).svg(t, Page{})
	frame, line := doc.named("image")[0], doc.with("stroke", "#ffffff")[0]
	for _, p := range line.points() {
		x, y := (p[0]-frame.number("x"))/frame.number("width"), 1-(p[1]-frame.number("y"))/frame.number("height")
		if r := math.Hypot(x-0.4, y-0.6); math.Abs(r-0.2) > 2e-3 {
			t.Fatalf("a point of the contour has the value %g", r)
		}
	}
	if !strings.HasSuffix(line.attributes["d"], "Z") {
		t.Error("the circle is not closed")
	}
}

func TestSharedColorBars(t *testing.T) {
	field := func(height float64, o Options) Figure { return from(Fields(lone(ramp(height)), nil, o)).Figure }
	small, large, curve := field(1, Options{}), field(2, Options{}), from(Lines(nil, Options{})).Figure
	for name, c := range map[string]struct {
		figure drawn
		bars   int
		shared bool
	}{
		"states":         {from(Fields(append(lone(ramp(1)), lone(ramp(2))...), nil, Options{})), 1, true},
		"coupled":        {from(Fields(lone(ramp(1), ramp(2)), nil, Options{})), 2, false},
		"coupled, told":  {from(Fields(lone(ramp(1), ramp(2)), nil, Options{Shared: On})), 1, true},
		"panels":         {from(Panels([]Figure{small, large, curve}, Options{})), 1, true},
		"a column":       {from(Panels([]Figure{small, curve, large, curve}, Options{})), 1, true},
		"parted":         {from(Panels([]Figure{small, curve, large}, Options{})), 2, true},
		"not shared":     {from(Panels([]Figure{small, large}, Options{Shared: Off})), 2, false},
		"unlike ranges":  {from(Panels([]Figure{small, field(20, Options{})}, Options{})), 2, false},
		"unlike, told":   {from(Panels([]Figure{small, field(20, Options{})}, Options{Shared: On})), 1, true},
		"one is uniform": {from(Panels([]Figure{small, field(1e9, Options{})}, Options{})), 1, true},
		"own colours":    {from(Panels([]Figure{small, field(2, Options{Colormap: "gray"})}, Options{})), 2, false},
	} {
		doc, img := c.figure.svg(t, Page{}), decodePNG(t, c.figure.render(t, PNG, Page{DPI: 40}))
		images := doc.named("image")
		if shared := !similar(colorIn(img, doc, images[0], 0.94, 0.5), viridisHigh); shared != c.shared || len(images)-2 != c.bars {
			t.Errorf("%s: %d bars, shared %v", name, len(images)-2, shared)
		}
	}
}

func BenchmarkField512(b *testing.B) {
	u := sampled([]int{512, 512}, []float64{1, 1}, func(x []float64) float64 { return math.Sin(40*x[0]) * math.Cos(30*x[1]) })
	for _, format := range []Format{PNG, SVG, PDF} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				from(Fields(lone(u), nil, Options{})).render(b, format, Page{})
			}
		})
	}
}
