package surface

import (
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestStrokesCoverTheirArea(t *testing.T) {
	var ring, fine []vg.Point
	for k := range 201 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k%200) / 200)
		ring = append(ring, vg.Point{X: vg.Length(50 + 30*cos), Y: vg.Length(50 + 30*sin)})
		fine = append(fine, vg.Point{X: 10 + 0.3*vg.Length(k), Y: 20.3})
	}
	slope := []vg.Point{{X: 10, Y: 10}, {X: 70, Y: 90}}
	for name, c := range map[string]struct {
		points        []vg.Point
		width, length float64
		dashes        []float64
	}{
		"sloping":             {slope, 4, 100, nil},
		"there and back":      {[]vg.Point{slope[0], slope[1], {X: 40, Y: 50}}, 2, 100, nil},
		"thinner than pixels": {[]vg.Point{{X: 10.5, Y: 10}, {X: 10.5, Y: 90}}, 0.4, 80, nil},
		"closed":              {ring, 3, 60 * math.Pi, nil},
		"dashed":              {slope, 4, 60, []float64{12, 8}},
		"dashed, many points": {fine, 5, 30, []float64{5, 5}},
		"partly off the page": {[]vg.Point{{X: -50, Y: 40}, {X: 500, Y: 40}}, 3, 100, nil},
	} {
		s := stencil{width: 100, height: 100, coverage: make([]uint8, 100*100)}
		s.line(c.points, c.width, c.dashes)
		area := 0.0
		for _, i := range s.touched {
			area += float64(s.coverage[i]) / 255
		}
		if want := c.width * c.length; math.Abs(area/want-1) > 0.03 {
			t.Errorf("%s: covers %.1f pixels, want %.1f", name, area, want)
		}
	}
}
