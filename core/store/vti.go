package store

import (
	"bufio"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"slices"

	"saddlelab/core/grid"
)

type namedField struct {
	name string
	*grid.Field
}

// writeVTI writes VTK's XML image data, with an array of point data for each field.
func writeVTI(w io.Writer, data any) error {
	fields := collectFields(nil, topName(data), data)
	if len(fields) == 0 {
		return errors.New("a vti file holds fields, and there are none; use .npz")
	}
	g := fields[0].Grid()
	n, origin, spacing := [3]int{1, 1, 1}, [3]float64{}, [3]float64{}
	for a := range n {
		spacing[a] = g.Axis(min(a, g.Dim()-1)).Spacing()
		if a < g.Dim() {
			n[a], origin[a] = g.Axis(a).N, g.Axis(a).Coordinate(0)
		}
	}
	extent := fmt.Sprintf("0 %d 0 %d 0 %d", n[0]-1, n[1]-1, n[2]-1)
	out := bufio.NewWriter(w) // Flush reports the first error.
	fmt.Fprintf(out, `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="%s" Origin="%v %v %v" Spacing="%v %v %v">
<Piece Extent="%[1]s">
<PointData Scalars="%[8]s">
`, extent, origin[0], origin[1], origin[2], spacing[0], spacing[1], spacing[2], html.EscapeString(fields[0].name))
	for _, field := range fields {
		if err := g.Match(field.Grid()); err != nil {
			return err
		}
		fmt.Fprintf(out, `<DataArray type="Float64" Name="%s" format="binary">`, html.EscapeString(field.name))
		if err := writeVTIArray(out, field.Values(), n); err != nil {
			return err
		}
		fmt.Fprintln(out, "</DataArray>")
	}
	fmt.Fprint(out, "</PointData>\n</Piece>\n</ImageData>\n</VTKFile>\n")
	return out.Flush()
}

// writeVTIArray writes the count of bytes and then the values, in VTK's order: x fastest.
func writeVTIArray(w io.Writer, values []float64, n [3]int) error {
	encoder := base64.NewEncoder(base64.StdEncoding, w)
	line := binary.LittleEndian.AppendUint64(nil, 8*uint64(len(values)))
	for k := range n[2] {
		for j := range n[1] {
			for i := range n[0] {
				line = binary.LittleEndian.AppendUint64(line, math.Float64bits(values[(i*n[1]+j)*n[2]+k]))
			}
			if _, err := encoder.Write(line); err != nil {
				return err
			}
			line = line[:0]
		}
	}
	return encoder.Close()
}

// collectFields appends each field in data under its path. A result's lone field comes once.
func collectFields(fields []namedField, name string, data any) []namedField {
	switch data := data.(type) {
	case *grid.Field:
		fields = append(fields, namedField{name, data})
	case []any:
		for i, item := range data {
			fields = collectFields(fields, fmt.Sprintf("%s_%d", name, i+1), item)
		}
	case Record:
		lone := data.Class != "" && slices.ContainsFunc(data.Entries, func(e Entry) bool { return e.Key == "field" })
		for _, entry := range data.Entries {
			if !lone || entry.Key != "fields" {
				fields = collectFields(fields, joinName(name, "_", entry.Key), entry.Data)
			}
		}
	}
	return fields
}
