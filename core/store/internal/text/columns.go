package text

import (
	"fmt"
	"slices"
	"strings"
)

// readColumns places each row by its coordinates, so the order of rows does not matter.
// The table has a row for each point.
func (t *table) readColumns(axes []Axis, name string) ([]float64, error) {
	coordinates, value, err := t.chooseColumns(len(axes), name)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(t.rows))
	givenOn := make([]int, len(t.rows))
	for r, row := range t.rows {
		point := 0
		for a, axis := range axes {
			x, n := row[coordinates[a]], len(axis.Points)
			i := axis.locate(x)
			if i < 0 {
				return nil, fmt.Errorf("line %d: %c = %g is not on the grid, which runs from %g to %g in steps of %g; load it on its own grid and resample%s",
					t.lines[r], axisNames[a], x, axis.Points[0], axis.Points[n-1], axis.Spacing, t.commaHint())
			}
			point = point*n + i
		}
		if givenOn[point] != 0 {
			return nil, fmt.Errorf("lines %d and %d give the same point%s", givenOn[point], t.lines[r], t.commaHint())
		}
		values[point], givenOn[point] = row[value], t.lines[r]
	}
	return values, nil
}

// chooseColumns follows the header where it names the axes; otherwise they come first.
func (t *table) chooseColumns(dimensions int, name string) (coordinates []int, value int, err error) {
	names := t.names(t.width())
	for a := range dimensions {
		coordinates = append(coordinates, findName(names, axisNames[a:a+1]))
	}
	if slices.Contains(coordinates, -1) {
		for a, column := range coordinates {
			if column >= 0 && column != a {
				return nil, 0, fmt.Errorf("its header %q names only some of the axes; call them x, y and z", names)
			}
			coordinates[a] = a
		}
	}
	var others []int
	for j := range t.width() {
		if !slices.Contains(coordinates, j) {
			others = append(others, j)
		}
	}
	switch {
	case len(others) == 0:
		return nil, 0, fmt.Errorf("it has %d columns, and none is left for the values after %d of coordinates", t.width(), dimensions)
	case name != "":
		if value = findName(names, name); value < 0 {
			return nil, 0, fmt.Errorf("no column is called %q; its header has %q", name, names)
		}
		return coordinates, value, nil
	case len(others) > 1 && names == nil:
		return nil, 0, fmt.Errorf("it has %d columns, but this grid needs %d: coordinates and a value; remove the others, or add a header and pass { name = ... }",
			t.width(), dimensions+1)
	case len(others) > 1:
		return nil, 0, fmt.Errorf("it has the columns %s; choose the values with { name = %q }", strings.Join(names, ", "), names[others[len(others)-1]])
	}
	return coordinates, others[0], nil
}
