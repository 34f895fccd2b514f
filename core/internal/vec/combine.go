package vec

import (
	"slices"

	"saddlelab/core/internal/par"
	"saddlelab/core/internal/simd"
)

// mixBlock is how much of each vector is combined while it is in the cache.
const mixBlock = 512

// Combine sets dst[i] = Σ_j coef[i*len(src)+j] src[j], in one pass over memory. A vector may be in
// both lists: all sums use the old values. A source is not read where its coefficient is zero.
// It is fastest when rows with the same zeros stand together.
func Combine(dst, src [][]float64, coef []float64) {
	if len(dst) == 0 || len(dst[0]) == 0 {
		return
	}
	n := len(dst[0])
	job := combineJobs.get()
	job.plan(dst, src, coef)
	if n <= serialLimit {
		job.reserve(1)
		job.combine(0, 0, n)
	} else {
		job.reserve(par.Threads())
		job.chunks = cut(n)
		par.Do(job.count, job)
	}
	job.release()
	combineJobs.put(job)
}

// group is a run of outputs that read the same sources, and so are summed together in registers.
type group struct {
	// Each field is where the group ends in the list of that name.
	dst, src, coef int
	// late marks a group that overwrites a source of a later one. Its sums wait in a buffer.
	late bool
}

// stage is one worker's room for the late groups.
type stage struct {
	buffer  []float64
	windows [][]float64
}

type combineJob struct {
	chunks
	groups   []group
	dst, src [][]float64
	coef     []float64
	lateRows int
	stages   []stage
}

var combineJobs recycled[combineJob]

func (j *combineJob) plan(dst, src [][]float64, coef []float64) {
	j.dst = append(j.dst[:0], dst...)
	j.groups, j.src, j.coef, j.lateRows = j.groups[:0], j.src[:0], j.coef[:0], 0
	width := len(src)
	for first := 0; first < len(dst); {
		pattern, end := coef[first*width:][:width], first+1
		for end < len(dst) && end-first < simd.MixRows && sameZeros(pattern, coef[end*width:]) {
			end++
		}
		for k, c := range pattern {
			if c != 0 {
				j.src = append(j.src, src[k])
				for row := first; row < end; row++ {
					j.coef = append(j.coef, coef[row*width+k])
				}
			}
		}
		j.groups = append(j.groups, group{dst: end, src: len(j.src), coef: len(j.coef)})
		first = end
	}
	first := 0
	for i := range j.groups {
		g := &j.groups[i]
		if g.late = shareVector(j.dst[first:g.dst], j.src[g.src:]); g.late {
			j.lateRows += g.dst - first
		}
		first = g.dst
	}
}

func sameZeros(a, b []float64) bool {
	for i, c := range a {
		if (c == 0) != (b[i] == 0) {
			return false
		}
	}
	return true
}

func shareVector(some, others [][]float64) bool {
	for _, a := range some {
		for _, b := range others {
			if same(a, b) {
				return true
			}
		}
	}
	return false
}

func (j *combineJob) reserve(workers int) {
	if j.lateRows == 0 {
		return
	}
	for len(j.stages) < workers {
		j.stages = append(j.stages, stage{})
	}
	for i := range workers {
		s := &j.stages[i]
		if len(s.buffer) < j.lateRows*mixBlock {
			s.buffer = New(j.lateRows * mixBlock)
		}
		s.windows = slices.Grow(s.windows[:0], len(j.src))[:len(j.src)]
	}
}

// release drops the references to the caller's vectors.
func (j *combineJob) release() {
	clear(j.dst)
	clear(j.src)
	for i := range j.stages {
		clear(j.stages[i].windows)
		j.stages[i].windows = j.stages[i].windows[:0]
	}
}

func (j *combineJob) Run(worker, task int) {
	from, to := j.bounds(task)
	j.combine(worker, from, to)
}

func (j *combineJob) combine(worker, from, end int) {
	for ; from < end; from += mixBlock {
		to := min(from+mixBlock, end)
		last, waiting := group{}, 0
		for _, g := range j.groups {
			dst, src, coef := j.dst[last.dst:g.dst], j.src[last.src:g.src], j.coef[last.coef:g.coef]
			if g.late {
				j.stages[worker].mix(waiting, len(dst), src, coef, from, to)
				waiting += len(dst)
			} else {
				simd.Mix(dst, src, coef, from, to)
			}
			last = g
		}
		if waiting > 0 {
			j.deliver(j.stages[worker].buffer, from, to)
		}
	}
}

// mix sums a group into the rows of the buffer from first on.
func (s *stage) mix(first, rows int, src [][]float64, coef []float64, from, to int) {
	var dst [simd.MixRows][]float64
	for i := range rows {
		dst[i] = s.buffer[(first+i)*mixBlock:]
	}
	for i, v := range src {
		s.windows[i] = v[from:]
	}
	simd.Mix(dst[:rows], s.windows[:len(src)], coef, 0, to-from)
}

func (j *combineJob) deliver(buffer []float64, from, to int) {
	first := 0
	for _, g := range j.groups {
		if g.late {
			for _, v := range j.dst[first:g.dst] {
				copy(v[from:to], buffer)
				buffer = buffer[mixBlock:]
			}
		}
		first = g.dst
	}
}
