package text

import (
	"io"
	"slices"
	"strconv"
	"strings"
)

// Write writes a 2D field as a matrix with a row per x index, and any other as columns of
// coordinates and values. Each number has the fewest digits that read back exactly.
func Write(w io.Writer, axes []Axis, values []float64, delimiter string) error {
	var line []byte
	writeRow := func(row []float64) error {
		line = line[:0]
		for j, value := range row {
			if j > 0 {
				line = append(line, delimiter...)
			}
			line = strconv.AppendFloat(line, value, 'g', -1, 64)
		}
		line = append(line, '\n')
		_, err := w.Write(line)
		return err
	}
	if len(axes) == 2 {
		for row := range slices.Chunk(values, len(axes[1].Points)) {
			if err := writeRow(row); err != nil {
				return err
			}
		}
		return nil
	}
	names := append(strings.Split(axisNames[:len(axes)], ""), "value")
	if _, err := io.WriteString(w, "# "+strings.Join(names, delimiter)+"\n"); err != nil {
		return err
	}
	row := make([]float64, len(axes)+1)
	for point, value := range values {
		for a, axis := range slices.Backward(axes) {
			row[a] = axis.Points[point%len(axis.Points)]
			point /= len(axis.Points)
		}
		row[len(axes)] = value
		if err := writeRow(row); err != nil {
			return err
		}
	}
	return nil
}
