package text

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	axisNames = "xyz"
	// slack is how far a printed coordinate may lie from its grid point, in cells.
	slack = 0.1
)

// Axis is a line of evenly spaced points.
type Axis struct {
	Points  []float64
	Spacing float64
}

// locate returns the index of the point at x, or -1.
func (a Axis) locate(x float64) int {
	cells := (x - a.Points[0]) / a.Spacing
	if i := math.Round(cells); math.Abs(cells-i) <= slack && i >= 0 && i < float64(len(a.Points)) {
		return int(i)
	}
	return -1
}

// isLabelledBy reports whether labels are the axis's points, or count them from 0 or 1.
func (a Axis) isLabelledBy(labels []float64) bool {
	points := len(labels) == len(a.Points)
	for i, label := range labels {
		points = points && a.locate(label) == i
	}
	return points || len(labels) == len(a.Points) && isCount(labels)
}

func isCount(labels []float64) bool {
	for i, label := range labels {
		if label != labels[0]+float64(i) {
			return false
		}
	}
	return labels[0] == 0 || labels[0] == 1
}

func size(axes []Axis) int {
	points := 1
	for _, axis := range axes {
		points *= len(axis.Points)
	}
	return points
}

// Options settle what a file leaves open.
type Options struct {
	Decimal string // "." or ","; empty to tell from the file.
	Column  string // The header's name for the column of values.
}

// Read returns the values, in C order, that a file gives to the points of a grid.
func Read(data []byte, axes []Axis, options Options) ([]float64, error) {
	t, err := parseTable(data, options.Decimal)
	if err != nil {
		return nil, err
	}
	if err := t.dropLabels(axes); err != nil {
		return nil, err
	}
	rows, width, points := len(t.rows), t.width(), size(axes)
	names := t.names(width)
	x := findName(names, "x")
	namesAxes := (width > 1 || t.hadRemarks) && (x == 0 || x > 0 && (len(axes) == 1 || findName(names, "y") >= 0))
	isLine := slices.ContainsFunc(axes, func(a Axis) bool { return len(a.Points) == points })
	switch {
	case namesAxes || options.Column != "":
		if rows == points {
			return t.readColumns(axes, options.Column)
		}
	case len(axes) == 2 && rows == len(axes[0].Points) && width == len(axes[1].Points),
		isLine && rows*width == points && min(rows, width) == 1:
		return slices.Concat(t.rows...), nil
	case rows == points && width > len(axes):
		return t.readColumns(axes, "")
	case len(axes) == 1 && rows == 2 && axes[0].isLabelledBy(t.rows[0]):
		return t.rows[1], nil
	}
	return nil, t.shapeError(axes)
}

// dropLabels removes the row and column labels that pandas and R write by default.
func (t *table) dropLabels(axes []Axis) error {
	rows, width := len(t.rows), t.width()
	isMatrix := len(axes) == 2 && rows == len(axes[0].Points) && width == len(axes[1].Points)+1
	switch {
	case len(axes) == 2 && rows == len(axes[0].Points)+1 && width == len(axes[1].Points) && width > 2 &&
		t.skipped == 0 && t.rows[0][0] == 0 && isCount(t.rows[0]):
		t.rows, t.lines = t.rows[1:], t.lines[1:]
		return nil
	case isMatrix && t.labels != nil:
		if !axes[0].isLabelledBy(t.column(0)) || !axes[1].isLabelledBy(t.labels) {
			return errors.New("its labels are not the grid's x down the side and y along the top; if they are y and x, transpose it")
		}
	case t.labels != nil:
		if width != 2 || !isCount(t.column(0)) {
			return t.shapeError(axes)
		}
	case width == 1 || t.skipped == 0 || len(t.headings[0]) != width-1 || !isCount(t.column(0)):
		return nil
	case !isMatrix && (rows != size(axes) || width == len(axes)+1 && len(axes) > 1):
		return nil
	case len(axes) == 1 && width == 2 && axes[0].locate(t.rows[0][0]) == 0 && axes[0].locate(t.rows[rows-1][0]) == rows-1:
		return nil // The count is x itself.
	}
	for i := range t.rows {
		t.rows[i] = t.rows[i][1:]
	}
	return nil
}

func (t *table) shapeError(axes []Axis) error {
	var sizes []string
	for _, axis := range axes {
		sizes = append(sizes, fmt.Sprint(len(axis.Points)))
	}
	rows, width, points := len(t.rows), t.width(), size(axes)
	cure := fmt.Sprintf("%d rows of %s and the value", points, strings.Join(strings.Split(axisNames[:len(axes)], ""), ", "))
	switch len(axes) {
	case 1:
		cure = fmt.Sprintf("%d values, or %s", points, cure)
	case 2:
		cure = fmt.Sprintf("%s rows of %s (a row per x index), or %s", sizes[0], sizes[1], cure)
	}
	switch {
	case len(axes) == 2 && rows == len(axes[1].Points) && width == len(axes[0].Points) && rows != width:
		cure += "; it seems to be transposed"
	case len(axes) > 1 && rows*width == points:
		cure += "; without coordinates the order of its values is ambiguous"
	case len(axes) == 1 && rows == points+1:
		cure += "; a periodic grid does not repeat its end point"
	}
	if t.labels != nil {
		cure += " (its first row starts with an empty cell, and was taken for the labels of the columns)"
	}
	if t.skipped > 0 {
		cure += fmt.Sprintf(" (line %d is not all numbers, and was taken for a header)", t.skipped)
	}
	return fmt.Errorf("it has %d rows of %d numbers, but a grid of %s needs %s", rows, width, strings.Join(sizes, " × "), cure)
}
