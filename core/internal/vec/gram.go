package vec

import (
	"slices"

	"saddlelab/core/internal/par"
	"saddlelab/core/internal/simd"
)

// block is how much of each vector is worked on while it is in the cache.
const block = 1024

// Gram sets out[i*len(right)+j] = left[i]·right[j], in one pass over memory.
// If the two lists hold the same vectors, it does half the work and out is exactly symmetric.
func Gram(out []float64, left, right [][]float64) {
	form := allPairs
	if slices.EqualFunc(left, right, same) {
		form = upperPairs
	}
	products(form, out[:len(left)*len(right)], left, right)
	if form == upperPairs {
		for i := range left {
			for j := range i {
				out[i*len(right)+j] = out[j*len(right)+i]
			}
		}
	}
}

// Dots sets out[i] = left[i]·right[i], in one pass over memory.
func Dots(out []float64, left, right [][]float64) {
	products(matchedPairs, out[:len(left)], left, right)
}

// same reports whether a and b are one vector.
func same(a, b []float64) bool {
	return len(a) > 0 && len(b) > 0 && &a[0] == &b[0]
}

type pairing int

const (
	allPairs pairing = iota
	upperPairs
	matchedPairs
)

func (p pairing) sum(out []float64, left, right [][]float64, from, end int) {
	clear(out)
	for ; from < end; from += block {
		to := min(from+block, end)
		if p != matchedPairs {
			simd.AddGram(out, left, right, from, to, p == upperPairs)
			continue
		}
		for i, l := range left {
			out[i] += simd.Dot(l[from:to], right[i][from:to])
		}
	}
}

type productJob struct {
	chunks
	pairing
	left, right [][]float64
	// partial holds the outputs of each chunk, stride apart so that no two share a cache line.
	partial         []float64
	outputs, stride int
}

var productJobs recycled[productJob]

func products(form pairing, out []float64, left, right [][]float64) {
	if len(out) == 0 {
		return
	}
	n := len(left[0])
	if n <= serialLimit {
		form.sum(out, left, right, 0, n)
		return
	}
	job := productJobs.get()
	job.chunks, job.pairing, job.outputs, job.stride = cut(n), form, len(out), len(out)+8
	job.left, job.right = append(job.left[:0], left...), append(job.right[:0], right...)
	job.partial = slices.Grow(job.partial[:0], job.count*job.stride)[:job.count*job.stride]
	par.Do(job.count, job)
	clear(out)
	for task := range job.count {
		simd.Add(out, out, job.partial[task*job.stride:])
	}
	clear(job.left)
	clear(job.right)
	productJobs.put(job)
}

func (j *productJob) Run(_, task int) {
	from, to := j.bounds(task)
	j.sum(j.partial[task*j.stride:][:j.outputs], j.left, j.right, from, to)
}
