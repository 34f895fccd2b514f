// Package batch transforms many lines of one length side by side, a line to each lane of a vector.
//
// A transform is first built as a network of butterflies on numbered rows (network.go), then bound to
// a layout as a list of kernel calls (program.go). The network is orthogonal, so its inverse is the same
// list backwards with each butterfly transposed.
package batch

import (
	"slices"

	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
)

// Layout gives the distances between the points of a line and between lines. One of them is 1.
type Layout struct{ Point, Line int }

// Spec describes a batch. In is the layout of the points, and Out that of the slots.
type Spec struct {
	N, Lines int
	Kind     Kind
	In, Out  Layout
}

// Batch transforms lines a panel at a time, through a tile that stays in cache. It is for one goroutine.
// In all its methods dst may be src, if the two layouts are the same.
type Batch struct {
	Spec
	Ahead *kernel.Queue // memory to fetch while the batch works; batches may share one
	programs
	forwardAdd   []instruction // nil unless the kernels can do it
	lanes, width int           // lines in a group and in a panel
	tile         []float64
	tileStep     int
	views        [3]kernel.View // by place
	weights      kernel.View
}

var compiled Cache[geometry, *programs]

// New returns a batch that multiplies by scale going forward. It uses the widest kernels that fit,
// up to those given.
func New(widest *kernel.Set, spec Spec, scale float64) *Batch {
	set := widest
	for set.Lanes > spec.Lines || set.Lanes > spec.N && (spec.In.Line != 1 || spec.Out.Line != 1) {
		set = set.Narrower()
	}
	g := geometry{set: set, n: spec.N, kind: spec.Kind, overlapping: spec.Lines%set.Lanes != 0 && spec.In == spec.Out}
	g.inStride, g.transposeIn = spec.In.stride(set.Lanes)
	g.outStride, g.transposeOut = spec.Out.stride(set.Lanes)
	b := &Batch{Spec: spec, Ahead: new(kernel.Queue), programs: *compiled.Get(g, compile), lanes: set.Lanes}
	b.forward, b.inverse = scaled(b.forward, scale), scaled(b.inverse, 1/scale)

	if g.transposeOut {
		b.forwardAdd = slices.Clone(b.forward)
		b.forwardAdd[len(b.forward)-1].run = set.TransposeAdd
	}

	b.tileStep = (b.tileRows | 1) * b.lanes
	b.width = b.panelWidth()
	b.tile = vec.New((min(b.width+b.lanes-1, b.Lines) + b.lanes - 1) / b.lanes * b.tileStep)
	return b
}

func (l Layout) stride(lanes int) (stride int, transposed bool) {
	if l.Line == 1 || lanes == 1 {
		return l.Point, false
	}
	return l.Line, true
}

// panelWidth trades a small tile against long runs of memory along a strided axis.
func (b *Batch) panelWidth() int {
	const (
		smallTile, largeTile = 1 << 10, 1 << 15 // values: well inside the first and the second level of cache
		nearRun, farRun      = 32, 128          // lines, for blocks that do and do not fit the second level
	)
	width := smallTile / b.tileStep * b.lanes
	if b.In.Line == 1 {
		run := nearRun
		if b.N*b.In.Point > 2*largeTile {
			run = farRun
		}
		width = max(width, min(run, largeTile/b.tileStep*b.lanes), 8)
	}
	return max(width, b.lanes)
}

// Panels returns the number of panels, which may be transformed in any order.
func (b *Batch) Panels() int { return (b.Lines-b.lanes)/b.width + 1 }

// Panel returns the range of lines in a panel. The last takes in any lines too few to fill a group.
func (b *Batch) Panel(panel int) (first, end int) {
	first = panel * b.width
	if end = first + b.width; end+b.lanes > b.Lines {
		end = b.Lines
	}
	return first, end
}

// Forward transforms the lines of a panel.
func (b *Batch) Forward(panel int, dst, src []float64) {
	b.run(b.forward, panel, dst, b.Out, src, b.In)
}

// ForwardAdd is Forward followed by dst += x∘y, for contiguous lines. Neither x nor y may be dst.
func (b *Batch) ForwardAdd(panel int, dst, src, x, y []float64) {
	if b.forwardAdd == nil {
		b.Forward(panel, dst, src)
		first, end := b.Panel(panel)
		from, to := first*b.N, end*b.N
		simd.MulAdd(dst[from:to], x[from:to], y[from:to], dst[from:to])
		return
	}
	b.point(&b.weights, panel, x, b.Out)
	b.weights.Pair(x, y)
	b.run(b.forwardAdd, panel, dst, b.Out, src, b.In)
}

// Inverse undoes Forward.
func (b *Batch) Inverse(panel int, dst, src []float64) {
	b.run(b.inverse, panel, dst, b.In, src, b.Out)
}

// Multiply is Inverse, a product with weight, then Forward, without the points leaving the registers.
// The lines must lie side by side (In.Line is 1).
func (b *Batch) Multiply(panel int, dst, src, weight []float64) {
	b.point(&b.weights, panel, weight, b.In)
	b.run(b.multiply, panel, dst, b.Out, src, b.Out)
}

func (b *Batch) run(program []instruction, panel int, dst []float64, to Layout, src []float64, from Layout) {
	b.point(&b.views[source], panel, src, from)
	b.point(&b.views[destination], panel, dst, to)
	groups := b.views[source].Groups
	b.views[tile].Point(b.tile, groups, b.tileStep, (groups-1)*b.tileStep)
	for i := range program {
		c := &program[i]
		c.run(&c.Step, &b.views[c.from], &b.views[c.to], &b.weights, b.Ahead)
	}
}

func (b *Batch) point(view *kernel.View, panel int, data []float64, l Layout) {
	first, end := b.Panel(panel)
	_ = data[(end-1)*l.Line+(b.N-1)*l.Point] // the kernels check no bounds
	groups := int(uint32(end-first+b.lanes-1) / uint32(b.lanes))
	view.Point(data[first*l.Line:], groups, b.lanes*l.Line, (end-first-b.lanes)*l.Line)
}
