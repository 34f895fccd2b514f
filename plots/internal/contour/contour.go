// Package contour traces level sets by marching squares. Unlike gonum's plotter, it returns the
// lines in a fixed order and steps around values that are not finite.
package contour

import (
	"slices"

	"saddlelab/internal/float"
)

// Point is a position in units of grid points.
type Point struct{ I, J float64 }

const none = -1

// An edge joins point p to its neighbour along y (edge 2p) or along x (edge 2p+1).
type tracer struct {
	values []float64
	ny     int
	level  float64
	// next holds the edge to which each is linked, or none.
	next []int
}

// Lines returns the curves on which an nx × ny array in C order equals level.
// A closed curve ends on its first point.
func Lines(values []float64, nx, ny int, level float64) [][]Point {
	t := tracer{values, ny, level, slices.Repeat([]int{none}, 2*nx*ny)}
	var starts []int
	for i := range nx - 1 {
		for j := range ny - 1 {
			starts = t.cell(i*ny+j, starts)
		}
	}
	entered := make([]bool, len(t.next))
	for _, edge := range starts {
		entered[t.next[edge]] = true
	}
	var lines [][]Point
	for _, loops := range []bool{false, true} { // open curves first, from their ends
		for _, edge := range starts {
			if t.next[edge] != none && entered[edge] == loops {
				lines = append(lines, t.follow(edge))
			}
		}
	}
	return lines
}

// cell links the crossings of the square whose lowest corner is p, each from a rise to a fall
// on the way round, and appends the edges at which links start.
func (t *tracer) cell(p int, starts []int) []int {
	corners := [4]float64{t.values[p], t.values[p+t.ny], t.values[p+t.ny+1], t.values[p+1]}
	edges := [4]int{2*p + 1, 2 * (p + t.ny), 2*(p+1) + 1, 2 * p}
	mean := 0.0
	for _, v := range corners {
		mean += v / 4
	}
	if !float.Finite(mean) {
		return starts
	}
	above := func(k int) bool { return corners[k%4] > t.level }
	turn := 1
	if mean > t.level { // at a saddle, the centre decides which corners are joined
		turn = 3
	}
	for k := range 4 {
		if above(k) || !above(k+1) {
			continue
		}
		fall := k + turn
		for !above(fall) || above(fall+1) {
			fall += turn
		}
		t.next[edges[k]] = edges[fall%4]
		starts = append(starts, edges[k])
	}
	return starts
}

func (t *tracer) follow(edge int) []Point {
	line := []Point{t.crossing(edge)}
	for {
		next := t.next[edge]
		if next == none {
			return line
		}
		t.next[edge] = none
		edge = next
		line = append(line, t.crossing(edge))
	}
}

func (t *tracer) crossing(edge int) Point {
	p := edge / 2
	at := Point{float64(p / t.ny), float64(p % t.ny)}
	if edge%2 == 1 {
		at.I += t.fraction(t.values[p], t.values[p+t.ny])
	} else {
		at.J += t.fraction(t.values[p], t.values[p+1])
	}
	return at
}

func (t *tracer) fraction(from, to float64) float64 {
	if f := (t.level/2 - from/2) / (to/2 - from/2); float.Finite(f) {
		return f
	}
	return 0.5
}
