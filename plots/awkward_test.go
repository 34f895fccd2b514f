package plots

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func awkwardNumbers(t *rapid.T, n int) []float64 {
	special := rapid.SampledFrom([]float64{0, 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, 1e-300})
	base, spread := rapid.OneOf(special, rapid.Float64()).Draw(t, "base"), math.Pow10(rapid.IntRange(-20, 2).Draw(t, "spread"))
	near := rapid.Map(rapid.Float64Range(-1, 1), func(x float64) float64 { return base * (1 + spread*x) })
	element := rapid.SampledFrom([]*rapid.Generator[float64]{near, special, rapid.OneOf(near, special, rapid.Float64())}).Draw(t, "kind")
	return rapid.SliceOfN(element, n, n).Draw(t, "numbers")
}

func awkwardText(t *rapid.T) string {
	piece := rapid.OneOf(rapid.StringN(0, 3, -1), rapid.SampledFrom([]string{
		"$", "$", `\`, "^", "_", "{", "}", `\frac`, `\hat`, `\kappa`, " ", "\n", "\x00", "\xff", "<&>", "(", "∇", "😀", "a long word",
	}))
	return strings.Join(rapid.SliceOfN(piece, 0, 8).Draw(t, "text"), "")
}

// awkwardStates are n states of one shape.
func awkwardStates(t *rapid.T, n int, points bool) []State {
	var axes []Axis
	size := 1
	for range rapid.IntRange(1, 3).Draw(t, "dimension") {
		length := math.Pow10(rapid.SampledFrom([]int{0, 0, 1, -9, 200, -200}).Draw(t, "length"))
		origin := rapid.SampledFrom([]float64{0, -0.5, 1e12, 1e20}).Draw(t, "origin") * length
		axes = append(axes, Axis{rapid.IntRange(1, 3).Draw(t, "n"), origin, length, rapid.Bool().Draw(t, "periodic")})
		size *= axes[len(axes)-1].N
	}
	states, fields := make([]State, n), rapid.IntRange(1, 2).Draw(t, "fields")
	for i := range states {
		if points {
			states[i].Point = awkwardNumbers(t, len(axes))
			continue
		}
		for range fields {
			states[i].Fields = append(states[i].Fields, Field{axes, awkwardNumbers(t, size)})
		}
	}
	return states
}

func awkwardOptions(t *rapid.T) Options {
	toggle := func() Switch { return Switch(rapid.IntRange(0, 2).Draw(t, "switch")) }
	axis := func() AxisOptions {
		a := AxisOptions{Label: new(awkwardText(t)), Log: toggle()}
		if limits := (*[2]float64)(awkwardNumbers(t, 2)); (Options{X: AxisOptions{Limits: limits, Log: a.Log}}).check() == nil && toggle() == On {
			a.Limits = limits
		}
		return a
	}
	return Options{
		Title: awkwardText(t), X: axis(), Y: axis(), Value: axis(), Grid: toggle() == On, Equal: toggle(), Smooth: toggle(), Shared: toggle(),
		Colormap: rapid.SampledFrom(Colormaps()).Draw(t, "colormap"), LevelCount: rapid.IntRange(0, 3).Draw(t, "levels"),
		Legend: rapid.SampledFrom([]string{"", "", "outside", "top left"}).Draw(t, "legend"),
	}
}

func awkwardFigure(t *rapid.T, nested bool) drawn {
	o, n := awkwardOptions(t), rapid.IntRange(0, 4).Draw(t, "count")
	states, numbers := awkwardStates(t, n, rapid.Bool().Draw(t, "points")), awkwardNumbers(t, n)
	var stationary []Stationary
	var branch Continuation
	var edges [][2]int
	for i, s := range states {
		index := rapid.IntRange(0, 2).Draw(t, "index")
		stationary, edges = append(stationary, Stationary{s, numbers[i], index}), append(edges, [2]int{i, index % n})
		branch.Points = append(branch.Points, BranchPoint{numbers[n-1-i], numbers[i], index})
	}
	series := []Series{{X: awkwardNumbers(t, n), Y: numbers, Label: awkwardText(t)}}
	switch kind := rapid.IntRange(0, 7).Draw(t, "figure"); {
	case kind == 0:
		return from(Lines(series, o))
	case kind == 1:
		o.Y.Log = cmp.Or(o.Y.Log, Off)
		return from(Convergence([]Series{{Y: numbers}}, o))
	case kind == 2:
		return from(Spectrum(Eigenpairs{numbers, states, n}, o))
	case kind == 3:
		arclength := rapid.SampledFrom([][]float64{nil, series[0].X}).Draw(t, "arclength")
		return from(Path(Transition{states, numbers, arclength, stationary[:n/2], stationary[n/2:], n == 3}, o))
	case kind == 4:
		return from(Landscape(stationary, edges, o))
	case kind == 5:
		branch.Folds = branch.Points[:n/2]
		return from(Branches([]Continuation{branch}, o))
	case kind == 6 && !nested:
		return from(Panels([]Figure{awkwardFigure(t, true).Figure, awkwardFigure(t, true).Figure}, o))
	}
	return from(Fields(awkwardStates(t, 1+n/4, false), []string{awkwardText(t)}, o))
}

func TestAnythingDrawsAndRepeats(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		figure := awkwardFigure(t, false)
		page := rapid.SampledFrom([]Page{{}, {Width: 3}, {Height: 2, FontSize: 20}, {Width: 0.5, Height: 0.5}}).Draw(t, "page")
		doc := figure.svg(t, page)
		viewBox := strings.Fields(doc[0].attributes["viewBox"])
		width, _ := strconv.ParseFloat(viewBox[2], 64)
		height, _ := strconv.ParseFloat(viewBox[3], 64)
		for _, e := range doc {
			for _, p := range append(e.points(), [2]float64{e.number("x"), e.number("y")}) {
				if p[0] < -0.01 || p[0] > width+0.01 || p[1] < -0.01 || p[1] > height+0.01 {
					t.Fatalf("<%s> %q reaches %v, off a page of %g by %g", e.name, e.text, p, width, height)
				}
			}
		}
		page.DPI = 15
		format := rapid.SampledFrom([]Format{PNG, SVG, PDF}).Draw(t, "format")
		if !bytes.Equal(figure.render(t, format, page), figure.render(t, format, page)) {
			t.Fatalf("two renderings differ")
		}
	})
}

// Round-off swallows such a box, so its axes are far wider than its sides.
func TestBoxFarFromItsOrigin(t *testing.T) {
	u := Field{slices.Repeat([]Axis{{N: 2, Origin: 1e20, Length: 1}}, 3), make([]float64, 8)}
	if side := from(Fields(lone(u), nil, Options{})).svg(t, Page{}).named("image")[0].number("width"); side < 50 || side > 500 {
		t.Errorf("a slice is %g points wide", side)
	}
}

func TestEqualImagesRepeatInPDF(t *testing.T) {
	figure := from(Fields(lone(ramp(1), ramp(-1), ramp(0)), nil, Options{Title: "$κ$ κ"}))
	first := figure.render(t, PDF, Page{DPI: 20})
	for range 5 {
		if !bytes.Equal(first, figure.render(t, PDF, Page{DPI: 20})) {
			t.Fatal("two renderings differ")
		}
	}
}

func TestRefusals(t *testing.T) {
	write := func(page Page) drawn {
		return drawn{err: from(Lines(nil, Options{})).Write(t.Context(), io.Discard, PNG, page)}
	}
	cube := sampled([]int{2, 2, 2}, []float64{1, 1, 1}, func(x []float64) float64 { return x[0] })
	for want, d := range map[string]drawn{
		"no field":            from(Fields(nil, nil, Options{})),
		"do not fill":         from(Fields(lone(Field{Axes: cube.Axes}), nil, Options{})),
		"outside the domain":  from(Fields(lone(cube), nil, Options{Slices: []Slice{{2, 7}}})),
		"has only 1":          from(Fields(lone(cube), nil, Options{Component: 2})),
		"colour map":          from(Fields(lone(cube), nil, Options{Colormap: "jet"})),
		"3D field":            from(Lines([]Series{{Field: &cube}}, Options{})),
		"as many":             from(Lines([]Series{{X: []float64{1}}}, Options{})),
		"must rise":           from(Lines(nil, Options{X: AxisOptions{Limits: &[2]float64{1, 1}}})),
		"must be positive":    from(Convergence(nil, Options{Y: AxisOptions{Limits: &[2]float64{0, 1}}})),
		"for each of its 1":   from(Path(Transition{Energies: []float64{1}}, Options{})),
		"but there are 0":     from(Landscape(nil, [][2]int{{0, 1}}, Options{})),
		"no panels":           from(Panels(nil, Options{})),
		"inches (not pixels)": write(Page{Width: 800}),
		"lower dpi":           write(Page{Width: 100, DPI: 4000}),
	} {
		if d.err == nil || !strings.Contains(d.err.Error(), want) {
			t.Errorf("got %v, want %q", d.err, want)
		}
	}
}
