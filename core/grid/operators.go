package grid

import (
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/vec"
)

// Derivative returns the first derivative along an axis. The spectral one drops the Nyquist mode;
// that of FD2 is the central difference.
func (f *Field) Derivative(axis int) (*Field, error) {
	if err := f.grid.CheckAxis("d"+AxisName(axis), axis); err != nil {
		return nil, err
	}
	l, d := f.grid.lattice, lattice.Derivative(axis)
	basis, _ := l.Resolve(f.edges)
	return &Field{f.grid, f.along(axis, d), l.EdgesOf(l.Image(d, basis), lattice.Walls{})}, nil
}

// along applies the derivative or the remainder of one axis, with the ramp between its walls set aside.
func (f *Field) along(axis int, m lattice.Monomial) []float64 {
	l := f.grid.lattice
	basis, walls := l.Resolve(f.edges)
	if walls[axis] == [2]float64{} {
		return l.Evaluate(1, m, basis, f.values)
	}
	values := l.Evaluate(1, m, basis, minus(f.values, l.Ramp(axis, walls[axis])))
	if m.D[axis] > 0 {
		vec.Shift(values, values, (walls[axis][1]-walls[axis][0])/l.Axes[axis].Length)
	}
	return values
}

// Grad2 returns |∇u|², whose integral is exactly that of -u Δu, plus the terms of wall values.
func (f *Field) Grad2() *Field {
	l, result := f.grid.lattice, f.grid.blank()
	for a := range l.Axes {
		for _, m := range [...]lattice.Monomial{lattice.Derivative(a), lattice.Remainder(a)} {
			part := f.along(a, m)
			vec.MulAdd(result.values, part, part, result.values)
		}
	}
	result.edges = l.EdgesOf(0, lattice.Walls{})
	return result
}

// Lap returns the Laplacian.
func (f *Field) Lap() *Field {
	l := f.grid.lattice
	basis, walls := l.Resolve(f.edges)
	values := l.Evaluate(-1, lattice.MinusLaplacian(), basis, minus(f.values, l.Harmonic(basis, walls)))
	return &Field{f.grid, values, l.EdgesOf(basis, lattice.Walls{})}
}

// Poisson returns the w of zero mean with -Δw = u - mean u and no flux through any wall.
func (f *Field) Poisson() *Field {
	l := f.grid.lattice
	return &Field{f.grid, l.Evaluate(1, l.InverseLaplacian().Monomial(), 0, f.values), l.EdgesOf(0, lattice.Walls{})}
}

// Multiplier returns symbol(-Δ) applied to the field. It calls symbol once for each distinct
// eigenvalue k2 of the scheme, and for 0 if there are wall values.
func (f *Field) Multiplier(symbol func(k2 float64) (float64, error)) (*Field, error) {
	l := f.grid.lattice
	basis, walls := l.Resolve(f.edges)
	multiplier, err := l.NewMultiplier(basis, symbol)
	if err != nil {
		return nil, err
	}
	lift := l.Harmonic(basis, walls)
	values := l.Evaluate(1, multiplier.Monomial(), basis, minus(f.values, lift))
	if lift != nil {
		gain, err := lattice.MultiplierAt(symbol, 0)
		if err != nil {
			return nil, err
		}
		vec.Axpy(values, gain, lift)
		for a, pair := range walls {
			walls[a] = [2]float64{gain * pair[0], gain * pair[1]}
		}
	}
	return &Field{f.grid, values, l.EdgesOf(basis, walls)}, nil
}

// minus returns values - lift, where a nil lift is zero.
func minus(values, lift []float64) []float64 {
	if lift == nil {
		return values
	}
	difference := vec.New(len(values))
	vec.Axpby(difference, 1, values, -1, lift)
	return difference
}
