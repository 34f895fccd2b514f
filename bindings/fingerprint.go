package bindings

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"saddlelab/core/grid"
)

// fingerprintObject writes to a hash what tells one object from another.
func fingerprintObject(hash io.Writer, value any) {
	write := func(data []byte) { _, _ = hash.Write(data) } // a hash takes everything
	switch v := value.(type) {
	case *grid.Grid:
		write(fmt.Append(nil, v.Spec()))
	case *grid.Field:
		fingerprintObject(hash, v.Grid())
		const block = 512
		buffer := make([]byte, 0, 8*block)
		for values := range slices.Chunk(v.Values(), block) {
			buffer = buffer[:0]
			for _, x := range values {
				buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(x))
			}
			write(buffer)
		}
	case *system:
		if v.grid != nil {
			fingerprintObject(hash, v.grid)
		}
		write(fmt.Appendf(nil, "%v %.12g", v, v.probe()))
	}
}

// probe returns the energy of a few fixed, irregular states. They stand in for the density, which
// may depend on anything that its function can see. Their sizes differ, to land in most domains.
func (s *system) probe() []float64 {
	var energies []float64
	for _, size := range []float64{0.25, 3, -0.5, 0.01} {
		energy := math.NaN()
		if s.potential != nil {
			point := make([]float64, s.unknowns)
			for i := range point {
				point[i] = size * (1 + math.Sin(float64(i+1))/2)
			}
			energy = s.problem().Value(point)
		} else {
			fields := make([]*grid.Field, s.unknowns)
			for i := range fields {
				fields[i] = s.grid.Noise(size/2, uint64(i)).WithMean(size)
			}
			if value, err := s.functional.Value(fields); err == nil {
				energy = value
			}
		}
		energies = append(energies, energy)
	}
	return energies
}
