// Package preview sketches an array in a few lines of text.
package preview

import (
	"math"
	"strings"

	"saddlelab/internal/float"
)

const (
	maxColumns, maxRows = 48, 12
	curveRows           = 4
	// cellAspect is how much taller than wide a character is.
	cellAspect = 2
	bars       = " ▁▂▃▄▅▆▇█"
	shades     = "·░▒▓█"
	notFinite  = '?'
)

// Text sketches values in C order: a curve in 1D, and otherwise a map with x across and y up,
// through the middle of z. aspect is the height of the map over its width.
func Text(values []float64, shape []int, aspect float64) string {
	if len(shape) == 1 {
		return curve(values)
	}
	nx, ny := shape[0], shape[1]
	nz := len(values) / (nx * ny)
	rows := int(max(1, min(maxRows, math.Round(maxColumns*aspect/cellAspect))))
	columns := int(max(1, min(maxColumns, math.Round(float64(rows)*cellAspect/aspect))))
	cells := make([]float64, 0, rows*columns)
	for row := rows - 1; row >= 0; row-- {
		for column := range columns {
			cells = append(cells, average(column, columns, nx, func(i int) float64 {
				return average(row, rows, ny, func(j int) float64 { return values[(i*ny+j)*nz+nz/2] })
			}))
		}
	}
	normalize(cells)
	ramp := []rune(shades)
	return draw(rows, columns, func(row, column int) rune {
		level := cells[row*columns+column]
		if math.IsNaN(level) {
			return notFinite
		}
		return ramp[min(int(level*float64(len(ramp))), len(ramp)-1)]
	})
}

func curve(values []float64) string {
	cells := make([]float64, maxColumns)
	for column := range cells {
		cells[column] = average(column, maxColumns, len(values), func(i int) float64 { return values[i] })
	}
	normalize(cells)
	ramp := []rune(bars)
	steps := len(ramp) - 1
	return draw(curveRows, maxColumns, func(row, column int) rune {
		if math.IsNaN(cells[column]) {
			return notFinite
		}
		height := 1 + int(math.Round(cells[column]*float64(curveRows*steps-1)))
		return ramp[max(0, min(steps, height-(curveRows-1-row)*steps))]
	})
}

// average returns the mean over the points, of n in all, that fall in one of so many cells.
func average(cell, cells, n int, at func(int) float64) float64 {
	from := cell * n / cells
	to := max(from+1, (cell+1)*n/cells)
	mean := 0.0
	for i := from; i < to; i++ {
		mean += at(i) / float64(to-from)
	}
	return mean
}

// normalize maps finite values onto 0 to 1, and the others to NaN. Round-off counts as flat.
func normalize(cells []float64) {
	const roundOff = 1e-13
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range cells {
		if float.Finite(v) {
			low, high = min(low, v/2), max(high, v/2)
		}
	}
	for i, v := range cells {
		switch {
		case !float.Finite(v):
			cells[i] = math.NaN()
		case high-low <= roundOff*max(-low, high):
			cells[i] = 0.5
		default:
			cells[i] = (v/2 - low) / (high - low)
		}
	}
}

func draw(rows, columns int, at func(row, column int) rune) string {
	lines := make([]string, rows)
	for row := range lines {
		line := make([]rune, columns)
		for column := range line {
			line[column] = at(row, column)
		}
		lines[row] = strings.TrimRight(string(line), " ")
	}
	return strings.Join(lines, "\n")
}
