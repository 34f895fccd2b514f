package plots

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestPointsLieAtTheirTicks(t *testing.T) {
	doc := from(Convergence([]Series{{Y: []float64{1, 1e-2, 1e-6, 0}}}, Options{})).svg(t, Page{})
	points := doc.with("stroke", blueHex)[0].points()
	offset := doc.text(t, "100").number("y") - points[0][1] // 10 with the superscript 0
	for i, label := range []string{"100", "10−2", "10−6"} {
		if x := doc.text(t, []string{"0", "1", "2"}[i]).number("x"); math.Abs(x-points[i][0]) > 0.02 {
			t.Errorf("cycle %d is at %g, and its tick at %g", i, points[i][0], x)
		}
		if y := doc.text(t, label).number("y") - offset; math.Abs(y-points[i][1]) > 0.03 || math.Abs(offset) > 4 {
			t.Errorf("residual %d is at %g, and its tick at %g", i, points[i][1], y)
		}
	}
	if len(points) != 4 || points[3][1] < points[2][1]+10 {
		t.Errorf("the zero is not well below the rest: %v", points)
	}
}

func TestShortTimesHaveTicks(t *testing.T) {
	from(Convergence([]Series{{X: []float64{0, 0.05}, Y: []float64{2, 1}}}, Options{})).svg(t, Page{}).wantTexts(t, "0.02", "0.04")
}

func TestCurvesBreakWhereTheyAreNotFinite(t *testing.T) {
	y := []float64{1, 2, math.NaN(), 3, math.Inf(1), 4, 5}
	doc := from(Lines([]Series{{Y: y, Style: Style{Line: "solid"}}}, Options{})).svg(t, Page{})
	if d := doc.with("stroke", blueHex)[0].attributes["d"]; strings.Count(d, "M") != 2 || len(doc.with("fill", blueHex)) != 1 {
		t.Errorf("want two lines and a dot, got %s", d)
	}
}

func TestLongCurvesKeepTheirSpikes(t *testing.T) {
	y := make([]float64, 200_000)
	y[77_777] = 8
	doc := from(Lines([]Series{{Y: y}}, Options{})).svg(t, Page{})
	points := doc.with("stroke", blueHex)[0].points()
	top := slices.MinFunc(points, func(a, b [2]float64) int { return int(a[1] - b[1]) })
	if len(points) > 5000 || math.Abs(top[1]-doc.text(t, "8").number("y")) > 4 {
		t.Errorf("%d points, the highest at %v", len(points), top)
	}
}

func TestEqualCurvesDifferInTheirDashes(t *testing.T) {
	y := counting(0, 50)
	doc := from(Lines([]Series{{Y: y, Style: Style{Line: "dashed"}}, {Y: y}, {Y: y}, {Y: y}}, Options{})).svg(t, Page{})
	patterns := map[string]bool{}
	for _, e := range doc.with("stroke-width", "1.3") {
		patterns[e.attributes["stroke-dasharray"]] = true
	}
	if len(patterns) != 4 {
		t.Errorf("patterns: %v", patterns)
	}
}

func TestLabelsKeepTheirColorsAcrossPanels(t *testing.T) {
	panel := func(labels ...string) Figure {
		var series []Series
		for _, label := range labels {
			series = append(series, Series{Y: []float64{1, 2}, Label: label})
		}
		return from(Lines(series, Options{Legend: "none"})).Figure
	}
	var got []string
	for _, e := range from(Panels([]Figure{panel("start", "IMF"), panel("IMF", "GAD")}, Options{})).svg(t, Page{}).with("stroke-width", "1.3") {
		got = append(got, e.attributes["stroke"])
	}
	if len(got) != 4 || got[1] != got[2] || got[2] == got[3] {
		t.Errorf("colours: %v", got)
	}
}

func TestLegendCoversNoData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		series := []Series{{Y: rapid.SliceOfN(rapid.Float64Range(-1, 1), 2, 40).Draw(t, "y"), Style: Style{Line: "solid"}}}
		for range rapid.IntRange(1, 5).Draw(t, "entries") {
			series = append(series, Series{Label: strings.Repeat("m", rapid.IntRange(1, 18).Draw(t, "letters"))})
		}
		doc := from(Lines(series, Options{})).svg(t, Page{})
		doc.wantTexts(t, series[1].Label)
		for _, border := range doc.with("stroke", "#c8c8c8") {
			low, high, line := border.points()[0], border.points()[2], doc.with("stroke", blueHex)[0].points()
			for i := 1; i < len(line); i++ {
				for f := 0.0; f <= 1; f += 0.01 {
					x, y := line[i-1][0]+f*(line[i][0]-line[i-1][0]), line[i-1][1]+f*(line[i][1]-line[i-1][1])
					if x > low[0] && x < high[0] && y < low[1] && y > high[1] {
						t.Fatalf("the legend from %v to %v covers (%g, %g)", low, high, x, y)
					}
				}
			}
		}
	})
}

func TestTextSurvives(t *testing.T) {
	figure := from(Lines(nil, Options{Title: `$\kappa^2$ <b> & (∇φ) Δ⁻¹ \`}))
	figure.svg(t, Page{}).wantTexts(t, `κ2 <b> & (∇φ) Δ⁻¹ \`)
	if text := filter(t, figure.render(t, PDF, Page{}), "pdftotext", "-", "-"); !bytes.Contains(text, []byte(`<b> & (∇φ) Δ⁻¹ \`)) {
		t.Errorf("the PDF reads %q", text)
	}
}

func TestParseColor(t *testing.T) {
	for text, want := range map[string]color.RGBA{"#10A0ff": {16, 160, 255, 255}, "#f80": {255, 136, 0, 255}, "Gray": {128, 128, 128, 255}} {
		if got, err := ParseColor(text); got != want || err != nil {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "#12", "123456", "#gggggg", "blurple"} {
		if _, err := ParseColor(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func BenchmarkNoisyCurve(b *testing.B) {
	y := make([]float64, 1<<20)
	for i := range y {
		y[i] = math.Sin(float64(i * i))
	}
	for b.Loop() {
		from(Lines([]Series{{Y: y, Label: "noise"}}, Options{})).render(b, PNG, Page{})
	}
}
