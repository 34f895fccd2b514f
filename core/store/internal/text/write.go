package text

import (
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Write writes a 2D field as a matrix with a row per x index, and any other as columns of
// coordinates and values. Each number has the fewest digits that read back exactly.
func Write(w io.Writer, axes []Axis, values []float64, delimiter string) error {
	if len(axes) == 2 {
		return WriteRows(w, nil, slices.Chunk(values, len(axes[1].Points)), delimiter)
	}
	names := append(strings.Split(axisNames[:len(axes)], ""), "value")
	return WriteRows(w, names, func(yield func([]float64) bool) {
		row := make([]float64, len(axes)+1)
		for point, value := range values {
			for a, axis := range slices.Backward(axes) {
				row[a] = axis.Points[point%len(axis.Points)]
				point /= len(axis.Points)
			}
			if row[len(axes)] = value; !yield(row) {
				return
			}
		}
	}, delimiter)
}

// WriteRows writes a line for each row, under a comment that holds the names, if there are any.
func WriteRows(w io.Writer, names []string, rows iter.Seq[[]float64], delimiter string) error {
	if len(names) > 0 {
		if _, err := io.WriteString(w, "# "+header(names, delimiter)+"\n"); err != nil {
			return err
		}
	}
	var line []byte
	for row := range rows {
		line = line[:0]
		for j, value := range row {
			if j > 0 {
				line = append(line, delimiter...)
			}
			line = strconv.AppendFloat(line, value, 'g', -1, 64)
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// header joins names, with underscores for what would split one.
func header(names []string, delimiter string) string {
	whole := strings.NewReplacer(delimiter, "_", "\n", "_", "\r", "_")
	cells := make([]string, len(names))
	for i, name := range names {
		cells[i] = whole.Replace(name)
	}
	return strings.Join(cells, delimiter)
}
