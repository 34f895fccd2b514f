package plots

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func middle(e element) (x, y float64) {
	points := e.points()
	for _, p := range points {
		x, y = x+p[0]/float64(len(points)), y+p[1]/float64(len(points))
	}
	return x, y
}

func TestPathPutsTheSaddleOnTop(t *testing.T) {
	var path Transition
	for i := range 10 {
		s := float64(i) / 9
		path.Images, path.Energies = append(path.Images, lone(ramp(s))[0]), append(path.Energies, 2+s*(1-s))
	}
	path.Saddles = []Stationary{{lone(ramp(0.5))[0], 2.25, 1}}
	doc := from(Path(path, Options{X: AxisOptions{Limits: &[2]float64{0, 1}}})).svg(t, Page{})
	doc.wantTexts(t, "saddle", "ΔF = 0.25")
	x, y := middle(doc.with("fill", redHex)[0])
	if want := (doc.text(t, "0.4").number("x") + doc.text(t, "0.6").number("x")) / 2; math.Abs(x-want) > 0.1 {
		t.Errorf("the saddle is at %g, want %g", x, want)
	}
	top := math.Inf(1)
	for _, p := range doc.with("stroke", blueHex)[0].points() {
		top = min(top, p[1])
	}
	if math.Abs(top-y) > 0.05 {
		t.Errorf("the curve peaks at %g, and the saddle is at %g", top, y)
	}
	if n := len(doc.named("image")); n != 8 {
		t.Errorf("%d images, want 7 thumbnails and a bar", n)
	}
}

func TestCrowdedLandscapeStaysReadable(t *testing.T) {
	var states []Stationary
	var edges [][2]int
	for i := range 40 {
		states = append(states, Stationary{lone(ramp(1))[0], 1 + 1e-6*float64(i/10), min(i/5, 3)})
		for j := i % 3; j < i; j += 7 {
			edges = append(edges, [2]int{i, j})
		}
	}
	doc := from(Landscape(states, edges, Options{ColorBar: Off, AllEdges: true})).svg(t, Page{})
	doc.wantTexts(t, "1: 1", "11: 1.000001", "40: 1.000003")
	if doc.text(t, "index 3").number("y") > doc.text(t, "index 0").number("y") {
		t.Error("the highest index is not at the top")
	}
	images, arrows := doc.named("image"), doc.with("stroke-width", "0.7")
	if len(images) != 40 || len(arrows) != len(edges) {
		t.Fatalf("%d thumbnails and %d arrows", len(images), len(arrows))
	}
	for i, a := range images {
		x, y, side := a.number("x"), a.number("y"), a.number("width")
		for _, b := range images[:i] {
			if math.Abs(x-b.number("x")) < side && math.Abs(y-b.number("y")) < side {
				t.Fatalf("thumbnails overlap at (%g, %g)", x, y)
			}
		}
		for k, arrow := range arrows {
			points := arrow.points()
			if slices.ContainsFunc(points, func(p [2]float64) bool { return p[0] > x && p[0] < x+side && p[1] > y && p[1] < y+side }) {
				t.Fatalf("edge %v passes behind state %d", edges[k], i)
			}
			for end, p := range [][2]float64{points[0], points[len(points)-1]} {
				if edges[k][end] == i && (p[0] < x || p[0] > x+side || p[1] < y-8 || p[1] > y+side+20) {
					t.Fatalf("edge %v misses state %d", edges[k], i)
				}
			}
		}
	}
}

func TestThumbnailsShowLamellaeAcrossAnyAxis(t *testing.T) {
	for axis := range 3 {
		u := sampled([]int{4, 4, 4}, []float64{1, 1, 1}, func(x []float64) float64 { return x[axis] })
		pictures, _, err := miniatures(lone(u), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if values := pictures[0].Image.Values; slices.Min(values) == slices.Max(values) {
			t.Errorf("lamellae across axis %d look uniform", axis)
		}
	}
}

func TestShortcutsAreDropped(t *testing.T) {
	edges := [][2]int{{3, 0}, {3, 2}, {3, 1}, {2, 1}, {2, 0}, {1, 0}, {4, 0}, {5, 6}, {6, 5}}
	if got, want := withoutShortcuts(edges, 7), [][2]int{{3, 2}, {2, 1}, {1, 0}, {4, 0}, {5, 6}, {6, 5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBranchChangesStyleAtABifurcation(t *testing.T) {
	branch := Continuation{Points: []BranchPoint{{0, 0, 0}, {1, 1, 1}}, Bifurcations: []BranchPoint{{0.2, 0.2, 0}}}
	doc := from(Branches([]Continuation{branch}, Options{})).svg(t, Page{})
	doc.wantTexts(t, "bifurcation")
	stable, unstable := doc.with("stroke", blueHex)[0].points(), doc.with("stroke", redHex)[0].points()
	if ratio := (stable[1][0] - stable[0][0]) / (unstable[1][0] - stable[0][0]); math.Abs(ratio-0.2) > 1e-3 {
		t.Errorf("the index changes at %g", ratio)
	}
}

// The branch u³ - u = h has index 1 between its folds at u = ±1/√3.
func TestBranchChangesStyleAtItsFolds(t *testing.T) {
	at := func(u float64, index int) BranchPoint { return BranchPoint{u*u*u - u, u*u/2 - 3*u*u*u*u/4, index} }
	fold := 1 / math.Sqrt(3)
	for _, foldsArePoints := range []bool{false, true} {
		branch := Continuation{Parameter: "kappa", Folds: []BranchPoint{at(-fold, 0), at(fold, 0)}}
		for u := -1.25; u < 1.3; u += 0.1 {
			if foldsArePoints && math.Abs(math.Abs(u-0.05)-fold) < 0.05 {
				branch.Points = append(branch.Points, at(math.Copysign(fold, u), 0))
			}
			index := 0
			if math.Abs(u) < fold {
				index = 1
			}
			branch.Points = append(branch.Points, at(u, index))
		}
		doc := from(Branches([]Continuation{branch}, Options{})).svg(t, Page{})
		doc.wantTexts(t, "κ", "index 0", "index 1", "fold")
		stable, unstable := doc.with("stroke", blueHex)[0], doc.with("stroke", redHex)[0]
		if stable.attributes["stroke-dasharray"] != "" || unstable.attributes["stroke-dasharray"] == "" {
			t.Error("want minima solid and saddles dashed")
		}
		points, rings := unstable.points(), doc.named("path").with("fill", "#ffffff")
		for i, end := range [][2]float64{points[0], points[len(points)-1]} {
			if x, y := middle(rings[i]); math.Hypot(x-end[0], y-end[1]) > 0.05 {
				t.Errorf("index 1 ends at %v, and the fold is at (%g, %g)", end, x, y)
			}
		}
	}
}

func TestSpectrum(t *testing.T) {
	e := Eigenpairs{Values: []float64{-0.18882, 0.5, 2}, ZeroModes: 2}
	for range 3 {
		e.Modes = append(e.Modes, lone(ramp(1))...)
	}
	doc := from(Spectrum(e, Options{Legend: "outside"})).svg(t, Page{})
	doc.wantTexts(t, "λ1", "λ3", "−0.1888", "2 zero modes")
	zero := doc.with("stroke", "#828282")[0].points()[0][1]
	_, unstable := middle(doc.with("fill", redHex)[0])
	_, stable := middle(doc.with("fill", blueHex)[0])
	if ratio := (zero - unstable) / (zero - stable); math.Abs(ratio+0.18882/0.5) > 1e-3 {
		t.Errorf("the first two eigenvalues are drawn in the ratio %g", ratio)
	}
	if got := fmt.Sprint(len(doc.named("image")), len(from(Spectrum(e, Options{Thumbnails: new(1)})).svg(t, Page{}).named("image"))); got != "3 1" {
		t.Errorf("thumbnails: %s", got)
	}
}
