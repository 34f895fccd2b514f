package lattice

import (
	"math"

	"saddlelab/core/internal/fft"
	"saddlelab/core/internal/pointwise"
)

// Parity says how a quantity continues through the two walls of an axis.
type Parity uint8

const (
	// Default is the grid's own condition: even on a Neumann axis, wall values on a Dirichlet one.
	Default Parity = iota
	// Even is the mirror image. It imposes no value, so it also serves where none is known.
	Even
	// Odd is the point reflection through known wall values, as for the slope at a Neumann wall.
	Odd
	// Uniform marks a number, which suits every parity.
	Uniform
)

// Edge is a quantity's behaviour at the walls of one axis. Low and High belong to Odd.
type Edge struct {
	Parity    Parity
	Low, High float64
}

// Edges holds an Edge for each axis. The zero value is the grid's own conditions.
type Edges [MaxAxes]Edge

// Walls holds the low and the high wall value of each axis.
type Walls [MaxAxes][2]float64

// HasWallValues reports whether a quantity of this parity is expanded in sines along the axis.
func (a Axis) HasWallValues(p Parity) bool {
	return p == Odd && !a.Periodic() || p == Default && a.Kind == fft.Sine
}

// Resolve returns the basis and the wall values that edges stand for.
func (l *Lattice) Resolve(edges Edges) (Basis, Walls) {
	var (
		basis Basis
		walls Walls
	)
	for a, axis := range l.Axes {
		if !axis.HasWallValues(edges[a].Parity) {
			continue
		}
		basis |= 1 << a
		walls[a] = [2]float64{edges[a].Low, edges[a].High}
		if edges[a].Parity == Default {
			walls[a] = [2]float64{axis.Low, axis.High}
		}
	}
	return basis, walls
}

// EdgesOf returns the edges of a series in a basis, raised to the given wall values.
func (l *Lattice) EdgesOf(b Basis, walls Walls) Edges {
	var edges Edges
	for a, axis := range l.Axes {
		if b.Sine(a) {
			edges[a] = Edge{Odd, walls[a][0], walls[a][1]}
		} else if axis.Kind == fft.Sine {
			edges[a].Parity = Even
		}
	}
	return edges
}

// Operand is what Combine needs to know of an argument.
type Operand struct {
	Parity Parity
	// Vanishes marks wall values that are both zero.
	Vanishes bool
	// Number is the value of a Uniform operand, or NaN if that is not known yet.
	Number float64
}

func (o Operand) antisymmetric() bool { return o.Parity == Odd && o.Vanishes }

// Combine returns the parity of op(args) along a wall axis. If that has wall values, they are
// zero where vanishes is set, and otherwise op of the arguments' wall values.
// Fields and symbols share this rule, so that they have the same derivatives.
func (a Axis) Combine(op pointwise.Op, args []Operand) (parity Parity, vanishes bool) {
	first := args[0].antisymmetric()
	second := len(args) > 1 && args[1].antisymmetric()
	product := op == pointwise.Mul || op == pointwise.Div
	evenFunction := op == pointwise.Cos || op == pointwise.Cosh || op == pointwise.Abs ||
		op == pointwise.Pow && args[1].Parity == Uniform && math.Mod(args[1].Number, 2) == 0
	switch {
	case product && first && second, evenFunction && first:
		return a.even(), false
	case product && first, op == pointwise.Mul && second:
		return Odd, true
	}
	parity = Uniform
	for _, arg := range args {
		switch {
		case arg.Parity == Uniform:
		case !a.HasWallValues(arg.Parity):
			return a.even(), false
		case parity != Default:
			parity = arg.Parity
		}
	}
	return parity, false
}

// even returns the parity of a cosine series.
func (a Axis) even() Parity {
	if a.Kind == fft.Sine {
		return Even
	}
	return Default
}
