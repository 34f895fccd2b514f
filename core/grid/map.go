package grid

import (
	"errors"

	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/par"
	"saddlelab/core/internal/pointwise"
	"saddlelab/internal/float"
)

// Operand is an argument of Map: Field, or Number if that is nil.
type Operand struct {
	Field  *Field
	Number float64
}

// mapChunk is the number of points that one thread takes at a time.
const mapChunk = 64 * pointwise.BlockSize

// Map applies a pointwise function to its arguments, of which at least one is a field.
// Package expr offers it for numbers, fields and symbols alike.
func Map(op pointwise.Op, args []Operand) (*Field, error) {
	var g *Grid
	for _, arg := range args {
		if arg.Field == nil {
			continue
		}
		if g == nil {
			g = arg.Field.grid
		}
		if err := g.Match(arg.Field.grid); err != nil {
			return nil, err
		}
	}
	if g == nil || len(args) != op.Arity() {
		return nil, errors.New("a pointwise function of fields needs all its arguments, and a field among them")
	}
	return mapChecked(g, op, args), nil
}

func mapChecked(g *Grid, op pointwise.Op, args []Operand) *Field {
	result, size := g.blank(), g.Size()
	var numbers [3][]float64
	for i, arg := range args {
		if arg.Field == nil {
			numbers[i] = make([]float64, min(size, pointwise.BlockSize))
			pointwise.Fill(numbers[i], arg.Number)
		}
	}
	fixedPower := op == pointwise.Pow && args[1].Field == nil
	par.Each((size+mapChunk-1)/mapChunk, func(_, task int) {
		var scratch []float64
		if fixedPower {
			scratch = make([]float64, len(numbers[1]))
		}
		for start := task * mapChunk; start < min(size, (task+1)*mapChunk); start += pointwise.BlockSize {
			n := min(pointwise.BlockSize, size-start)
			var in [3][]float64
			for i, arg := range args {
				if arg.Field == nil {
					in[i] = numbers[i][:n]
				} else {
					in[i] = arg.Field.values[start:][:n]
				}
			}
			if out := result.values[start:][:n]; fixedPower {
				pointwise.Power(out, in[0], args[1].Number, scratch[:n])
			} else {
				pointwise.Block(op, out, in[0], in[1], in[2])
			}
		}
	})
	for a, axis := range g.lattice.Axes {
		if !axis.Periodic() {
			result.edges[a] = mapEdge(axis, a, op, args)
		}
	}
	return result
}

// mapEdge returns the behaviour of op(args) at the walls of axis a.
func mapEdge(axis lattice.Axis, a int, op pointwise.Op, args []Operand) lattice.Edge {
	var (
		operands  [3]lattice.Operand
		low, high [3]float64
	)
	for i, arg := range args {
		edge := lattice.Edge{Parity: lattice.Uniform, Low: arg.Number, High: arg.Number}
		if arg.Field != nil {
			edge = arg.Field.edges[a]
		}
		low[i], high[i] = edge.Low, edge.High
		operands[i] = lattice.Operand{Parity: edge.Parity, Vanishes: edge.Low == 0 && edge.High == 0, Number: arg.Number}
	}
	parity, vanishes := axis.Combine(op, operands[:len(args)])
	edge := lattice.Edge{Parity: parity}
	if parity == lattice.Odd && !vanishes {
		edge.Low, edge.High = pointwise.Eval(op, low[0], low[1], low[2]), pointwise.Eval(op, high[0], high[1], high[2])
		if !float.Finite(edge.Low) || !float.Finite(edge.High) {
			return lattice.Edge{Parity: lattice.Even}
		}
	}
	return edge
}
