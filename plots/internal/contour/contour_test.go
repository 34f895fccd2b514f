package contour

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Every edge whose ends lie on opposite sides of the level is crossed once, and curves end only
// at the border.
func TestLinesCrossEachEdgeOnce(t *testing.T) {
	const nx, ny, level = 9, 13, 0.4
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		values, want := make([]float64, nx*ny), 0
		for p := range values {
			values[p] = random.Float64()
			if p%ny > 0 && (values[p] > level) != (values[p-1] > level) {
				want++
			}
			if p >= ny && (values[p] > level) != (values[p-ny] > level) {
				want++
			}
		}
		crossings := 0
		for _, line := range Lines(values, nx, ny, level) {
			first, last := line[0], line[len(line)-1]
			onBorder := func(p Point) bool { return p.I == 0 || p.J == 0 || p.I == nx-1 || p.J == ny-1 }
			if first == last {
				line = line[1:]
			} else if !onBorder(first) || !onBorder(last) {
				t.Fatalf("a curve runs from %v to %v", first, last)
			}
			for _, p := range line {
				low, high := values[int(p.I)*ny+int(p.J)], values[int(math.Ceil(p.I))*ny+int(math.Ceil(p.J))]
				if got := low + (high-low)*math.Mod(p.I+p.J, 1); math.Abs(got-level) > 1e-12 {
					t.Fatalf("%v has the value %g", p, got)
				}
			}
			crossings += len(line)
		}
		if crossings != want {
			t.Fatalf("%d crossings, want %d", crossings, want)
		}
	}
}

func TestSaddleFollowsItsCentre(t *testing.T) {
	for level, cutsOrigin := range map[float64]bool{0.4: false, 0.6: true} {
		found := false
		for _, line := range Lines([]float64{1, 0, 0, 1}, 2, 2, level) {
			found = found || line[0].I+line[0].J+line[1].I+line[1].J < 1.5
		}
		if found != cutsOrigin {
			t.Errorf("level %g cuts off the origin: %v", level, found)
		}
	}
}

func TestHolesAreLeftOut(t *testing.T) {
	if lines := Lines([]float64{0, 0, math.NaN(), 1, 1, 1}, 2, 3, 0.5); len(lines) != 1 || len(lines[0]) != 2 {
		t.Errorf("got %v", lines)
	}
}
