package fft

import (
	"fmt"
	"math"

	"saddlelab/core/internal/fft/batch"
	"saddlelab/core/internal/fft/kernel"
)

const (
	// minSlabSide is the least number of slabs, and of rows in each, for which slabs are worth having.
	minSlabSide = 8
	// A batch of fewer than minBatchLines leaves its vectors empty, and one longer than maxBatchLength
	// has a tile too large for the cache. Such lines are transformed one by one.
	minBatchLines  = 4
	maxBatchLength = 1 << 13
)

type axis struct {
	n    int
	kind Kind
}

// shape is what a plan transforms. It chooses the stages.
type shape struct {
	set    *kernel.Set
	axes   []axis // innermost first, without those of one point unless no other is left
	points int
	scale  float64
}

func newShape(set *kernel.Set, n []int, kinds []Kind, scale float64) shape {
	if len(n) < 1 || len(n) > 3 || len(kinds) != len(n) {
		panic(fmt.Sprintf("fft: sizes %v and kinds %v do not describe 1 to 3 axes", n, kinds))
	}
	s := shape{set: set, points: 1, scale: scale}
	for i := len(n) - 1; i >= 0; i-- {
		if n[i] < 1 || kinds[i] < Fourier || kinds[i] > Sine {
			panic(fmt.Sprintf("fft: an axis of %d points and kind %d", n[i], kinds[i]))
		}
		s.points *= n[i]
		if n[i] > 1 || i == 0 && s.axes == nil {
			s.axes = append(s.axes, axis{n[i], kinds[i]})
		}
	}
	return s
}

func (s shape) slabbed() bool {
	return len(s.axes) == 3 && s.axes[1].n >= minSlabSide && s.axes[2].n >= minSlabSide
}

// stages returns the stages for one thread, innermost first. The innermost carries the scale.
func (s shape) stages(ahead *kernel.Queue) []stage {
	var stages []stage

	slabbed := s.slabbed()
	stride, scale := 1, s.scale
	for i, a := range s.axes {
		extent := s.points
		if slabbed && i < 2 {
			extent /= s.axes[2].n
		}
		stages = append(stages, s.axisStage(a, stride, extent/(a.n*stride), scale, ahead))
		stride, scale = stride*a.n, 1
	}
	if slabbed {
		return []stage{&slabs{rows: stages[0], columns: stages[1], count: s.axes[2].n, size: s.points / s.axes[2].n}, stages[2]}
	}
	return stages
}

// axisStage returns the stage for the middle axis of an array of shape (blocks, a.n, stride).
func (s shape) axisStage(a axis, stride, blocks int, scale float64, ahead *kernel.Queue) stage {
	spec := batch.Spec{N: a.n, Kind: a.kind, Lines: stride, In: batch.Layout{Point: stride, Line: 1}}
	contiguous := stride == 1 && blocks > 1
	if contiguous {
		spec.Lines, spec.In.Line = blocks, a.n
	}
	spec.Out = spec.In
	few := spec.Lines < minBatchLines && s.set.Lanes > 1 && a.n >= minSplitLength
	if few || a.n > maxBatchLength || uint64(a.n)*uint64(stride) > math.MaxUint32 {
		return newSingles(newLine(s.set, a, scale), a.n, stride, blocks)
	}
	b := batch.New(s.set, spec, scale)
	b.Ahead = ahead
	if contiguous {
		blocks = 1
	}
	return &panels{Batch: b, blocks: blocks, perBlock: b.Panels()}
}
