package grid

import "saddlelab/core/internal/lattice"

// WithEdges returns the field with the behaviour at the walls that Edges gave for another field
// on its grid. It is for the packages under core.
func (f *Field) WithEdges(edges lattice.Edges) *Field { return &Field{f.grid, f.values, edges} }
