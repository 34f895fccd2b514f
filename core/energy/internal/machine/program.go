// Package machine turns terms of a graph into programs of transforms and fused pointwise
// kernels, and runs them.
package machine

import (
	"saddlelab/core/internal/graph"
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/pointwise"
)

// Output adds the coefficients of Operator(Term) to one field of the result. The operator maps
// into the grid's own basis.
type Output struct {
	Field    int
	Operator graph.Operator
	Term     graph.Term
}

// Request lists what a program computes from its inputs.
type Request struct {
	// Fields is the number of fields that the program writes, which is 0 or that of its input.
	Fields  int
	Outputs []Output
	// Total lists the terms whose sum over the grid Run returns.
	Total []graph.Term
	// Keep lists distinct nodes, none of them known. Node i becomes the machine's stored array i.
	Keep []int32
	// Watch lists the nodes whose statistics are gathered.
	Watch []int32
}

// Program is a compiled request. It is immutable, and machines share it.
type Program struct {
	steps []step
	// stages splits the steps into kernels and single whole-array steps.
	stages []stage
	fixed  [][]float64
	// block is the number of points that a kernel works on at a time.
	block                                 int
	registers, temporaries, kept, tallies int
}

// Temporaries returns the number of field-sized arrays that the program needs while it runs.
func (p *Program) Temporaries() int { return p.temporaries }

type stage struct {
	steps  []step
	kernel bool
}

type action uint8

const (
	// Actions on a block of points.
	fill      action = iota // a
	affine                  // a x + b
	combine                 // a x + b y
	mulAffine               // a x y + b
	mulAdd                  // x y + z
	power                   // x^a
	call                    // op(x, y, z)
	broadcast               // the mean in tally index
	sum                     // adds a Σ x to tally index
	dot                     // adds a Σ x y to tally index
	observe                 // adds the statistics of x to tally index

	// Actions on whole arrays.
	barrier    // ends a kernel
	forward    // the coefficients of x in basis
	inverse    // the values of x, which is in basis
	apply      // operator·x
	accumulate // adds a operator·x to dst
	zero
)

func (a action) onBlocks() bool { return a < barrier }

// step is one instruction. Before allocation, its operands are virtual.
type step struct {
	action   action
	op       pointwise.Op
	basis    lattice.Basis
	index    int32
	dst      operand
	args     [3]operand
	a, b     float64
	operator *lattice.Operator
}

// space is a kind of storage.
type space uint8

const (
	absent space = iota
	virtual
	register
	temporary
	fixed
	stored
	input
	output
	spaces
)

type operand struct {
	space space
	index int32
}
