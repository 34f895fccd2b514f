package vec

import (
	"sync"

	"saddlelab/core/internal/par"
	"saddlelab/core/internal/simd"
)

const (
	// serialLimit is the longest vector that is not worth handing to other threads.
	serialLimit = 20 << 10
	// A long vector is cut into at most maxChunks chunks, each a multiple of chunkUnit.
	chunkUnit = 4096
	maxChunks = 128
)

// chunks is the fixed partition of n elements into tasks.
type chunks struct{ n, size, count int }

func cut(n int) chunks {
	size := (n + chunkUnit*maxChunks - 1) / (chunkUnit * maxChunks) * chunkUnit
	return chunks{n, size, (n + size - 1) / size}
}

func (c chunks) bounds(task int) (from, to int) {
	return task * c.size, min((task+1)*c.size, c.n)
}

// recycled keeps jobs between calls, since what other threads see must live on the heap.
type recycled[T any] struct{ pool sync.Pool }

func (r *recycled[T]) get() *T {
	if job, ok := r.pool.Get().(*T); ok {
		return job
	}
	return new(T)
}

func (r *recycled[T]) put(job *T) { r.pool.Put(job) }

type operation int

const (
	opCopy operation = iota
	opZero
	opAffine
	opAxpby
	opMul
	opMulAdd
	opDivShift
	opSum
	opDot
	opDot3
	opMaxAbs
)

// call is an operation with its arguments.
type call struct {
	op           operation
	dst, x, y, z []float64
	a, b         float64
}

type callJob struct {
	call
	chunks
	partial [maxChunks]float64
}

var callJobs recycled[callJob]

// spread runs a call on n elements chunk by chunk, and returns its result if it has one.
func spread(c call, n int) float64 {
	job := callJobs.get()
	job.call, job.chunks = c, cut(n)
	par.Do(job.count, job)
	result := 0.0
	if c.op == opMaxAbs {
		result = simd.MaxAbs(job.partial[:job.count])
	} else if c.dst == nil {
		result = simd.Sum(job.partial[:job.count])
	}
	job.call = call{}
	callJobs.put(job)
	return result
}

func (j *callJob) Run(_, task int) {
	from, to := j.bounds(task)
	switch j.op {
	case opCopy:
		copy(j.dst[from:to], j.x[from:to])
	case opZero:
		clear(j.dst[from:to])
	case opAffine:
		simd.Affine(j.dst[from:to], j.x[from:], j.a, j.b)
	case opAxpby:
		simd.Axpby(j.dst[from:to], j.a, j.x[from:], j.b, j.y[from:])
	case opMul:
		simd.Mul(j.dst[from:to], j.x[from:], j.y[from:])
	case opMulAdd:
		simd.MulAdd(j.dst[from:to], j.x[from:], j.y[from:], j.z[from:])
	case opDivShift:
		simd.DivShift(j.dst[from:to], j.x[from:], j.y[from:], j.a)
	case opSum:
		j.partial[task] = simd.Sum(j.x[from:to])
	case opDot:
		j.partial[task] = simd.Dot(j.x[from:to], j.y[from:])
	case opDot3:
		j.partial[task] = simd.Dot3(j.x[from:to], j.y[from:], j.z[from:])
	case opMaxAbs:
		j.partial[task] = simd.MaxAbs(j.x[from:to])
	}
}
