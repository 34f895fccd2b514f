package store

import (
	"fmt"
	"io"
	"slices"

	"saddlelab/core/grid"
	"saddlelab/core/internal/memory"
	"saddlelab/core/store/internal/text"
)

const (
	// A text file may have textSlack bytes, and textPerPoint more for each point of the grid.
	textSlack, textPerPoint = 16 << 20, 1 << 10
	// textExpansion is about the memory that parsing needs for each byte of a file.
	textExpansion = 8
)

func textWriter(delimiter string) func(io.Writer, any) error {
	return func(w io.Writer, data any) error {
		if t, ok := tableOf(data); ok {
			return text.WriteRows(w, t.names, slices.Chunk(t.values, len(t.values)/t.shape[0]), delimiter)
		}
		field, err := oneField(data)
		if err != nil {
			return err
		}
		return text.Write(w, axesOf(field.Grid()), field.Values(), delimiter)
	}
}

func readText(file *io.SectionReader, g *grid.Grid, options Options) (any, error) {
	if g == nil {
		return nil, errNoGrid
	}
	if limit := textSlack + textPerPoint*int64(g.Size()); file.Size() > limit {
		return nil, fmt.Errorf("its %d bytes are past the limit of %d for a grid of %d points; is the grid right?", file.Size(), limit, g.Size())
	}
	if err := memory.Check(textExpansion * float64(file.Size())); err != nil {
		return nil, fmt.Errorf("parsing it %w; convert it to npy", err)
	}
	data := make([]byte, file.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	values, err := text.Read(data, axesOf(g), text.Options{Decimal: options.Decimal, Column: options.Name})
	if err != nil {
		return nil, err
	}
	return g.Field(values)
}

func axesOf(g *grid.Grid) []text.Axis {
	axes := make([]text.Axis, g.Dim())
	for a := range axes {
		axes[a] = text.Axis{Points: coordinates(g.Axis(a)), Spacing: g.Axis(a).Spacing()}
	}
	return axes
}

func coordinates(axis grid.Axis) []float64 {
	points := make([]float64, axis.N)
	for i := range points {
		points[i] = axis.Coordinate(i)
	}
	return points
}
