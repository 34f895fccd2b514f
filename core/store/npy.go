package store

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"saddlelab/core/grid"
	"saddlelab/core/store/internal/npy"
)

func writeNPY(w io.Writer, data any) error {
	if t, ok := tableOf(data); ok && t.names == nil {
		return npy.Write(w, npy.Float, t.shape, t.values)
	}
	field, err := oneField(data)
	if err != nil {
		return err
	}
	return npy.Write(w, npy.Float, field.Grid().Shape(), field.Values())
}

func readNPY(file *io.SectionReader, g *grid.Grid, options Options) (any, error) {
	if options.Name != "" {
		return nil, errors.New("an npy file has one array and no names; leave out name")
	}
	header, err := npy.ReadHeader(file, file.Size())
	if err != nil {
		return nil, err
	}
	return readField(file, header, g)
}

// readField ignores axes of one point, as in MATLAB's vectors: they cannot change the order.
func readField(r io.Reader, header npy.Header, g *grid.Grid) (*grid.Field, error) {
	if g == nil {
		return nil, fmt.Errorf("%w, of shape %s", errNoGrid, npy.FormatShape(header.Shape))
	}
	squeeze := func(shape []int) []int {
		return slices.DeleteFunc(slices.Clone(shape), func(n int) bool { return n == 1 })
	}
	if got, want := squeeze(header.Shape), squeeze(g.Shape()); !slices.Equal(got, want) {
		cure := "load it on its own grid and resample"
		if slices.Reverse(got); slices.Equal(got, want) {
			cure = "axes go in the order x, y, z, so it may need transposing"
		}
		return nil, fmt.Errorf("its shape is %s, but the grid's is %s; %s", npy.FormatShape(header.Shape), npy.FormatShape(g.Shape()), cure)
	}
	values, err := header.ReadValues(r)
	if err != nil {
		return nil, err
	}
	return g.Field(values)
}
