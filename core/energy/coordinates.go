package energy

import (
	"fmt"
	"math"

	"saddlelab/core/grid"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/phrase"
)

// Encode returns the coordinates of a state, after checking the number, grid and finiteness of its fields.
func (e *Energy) Encode(fields []*grid.Field) ([]float64, error) {
	return e.encode("the state", fields, e.lift)
}

// EncodeDirection is Encode for a change of a state, such as a mode: it has no wall values.
func (e *Energy) EncodeDirection(fields []*grid.Field) ([]float64, error) {
	return e.encode("the direction", fields, nil)
}

func (e *Energy) encode(name string, fields []*grid.Field, lift []float64) ([]float64, error) {
	if len(fields) != e.Fields() {
		return nil, fmt.Errorf("the energy has %s, but %s has %d", phrase.Counted(e.Fields(), "field"), name, len(fields))
	}
	l, x := e.model.Lattice, vec.New(e.space.Dim)
	w := l.Borrow()
	defer w.Release()
	for i, f := range fields {
		label := name
		if len(fields) > 1 {
			label = fmt.Sprintf("field %d of %s", i+1, name)
		}
		if err := e.grid.Match(f.Grid()); err != nil {
			return nil, fmt.Errorf("%s is not on the energy's grid: %w", label, err)
		}
		if err := f.CheckFinite(); err != nil {
			return nil, fmt.Errorf("%s %w", label, err)
		}
		values, part := f.Values(), e.part(x, i)
		if lift != nil {
			vec.Axpby(part, 1, values, -1, lift)
			values = part
		}
		w.Forward(l.Native(), part, values)
	}
	return x, nil
}

// Decode returns the fields of a state.
func (e *Energy) Decode(x []float64) []*grid.Field { return e.decode(x, e.lift) }

// DecodeDirection returns the fields of a change of a state, such as a mode or a gradient.
func (e *Energy) DecodeDirection(v []float64) []*grid.Field {
	fields := e.decode(v, nil)
	for i, f := range fields {
		fields[i] = f.AsDirection()
	}
	return fields
}

func (e *Energy) decode(x, lift []float64) []*grid.Field {
	l, fields := e.model.Lattice, make([]*grid.Field, e.Fields())
	w := l.Borrow()
	defer w.Release()
	for i := range fields {
		values := vec.New(l.Size)
		w.Inverse(l.Native(), values, e.part(x, i))
		if lift != nil {
			vec.Axpy(values, 1, lift)
		}
		fields[i], _ = e.grid.Field(values) // The size is the grid's.
	}
	return fields
}

// MeanDirection returns the change of coordinates that adds 1 to a field everywhere.
func (e *Energy) MeanDirection(field int) []float64 {
	l := e.model.Lattice
	direction := vec.New(e.Fields() * l.Size)
	vec.Scale(e.part(direction, field), math.Sqrt(l.Volume), l.Constant(l.Native()))
	return direction
}

// Mean returns the average of one field of a state.
func (e *Energy) Mean(x []float64, field int) float64 {
	l := e.model.Lattice
	if l.Native() == 0 {
		return e.part(x, field)[0] / math.Sqrt(l.Volume)
	}
	mean := vec.Dot(l.Constant(l.Native()), e.part(x, field)) / math.Sqrt(l.Volume)
	if e.lift != nil {
		mean += vec.Sum(e.lift) / float64(l.Size)
	}
	return mean
}

// part returns one field's coordinates.
func (e *Energy) part(x []float64, field int) []float64 {
	n := e.grid.Size()
	return x[field*n:][:n]
}
