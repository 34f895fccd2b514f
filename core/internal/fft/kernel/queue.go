package kernel

import "unsafe"

const (
	runValues = 64
	// maxRuns keeps what is fetched within the second level of cache.
	maxRuns = 1024
)

// Queue lists memory that will be needed soon. The vector kernels prefetch one run of it with each
// butterfly, so that arithmetic and memory traffic overlap. The zero Queue stays empty.
type Queue struct {
	runs []uintptr // only ever prefetched, so they need not stay valid
	next int
}

// NewQueue returns an empty queue with room in it.
func NewQueue() Queue { return Queue{runs: make([]uintptr, 0, maxRuns)} }

// Clear empties the queue.
func (q *Queue) Clear() { q.runs, q.next = q.runs[:0], 0 }

// Add lists count stretches of data, each of length values and stride apart, as far as there is room.
func (q *Queue) Add(data []float64, length, count, stride int) {
	start, runs := uintptr(unsafe.Pointer(&data[0])), q.runs
	for i := range count {
		for j := 0; j < length && len(runs) < cap(runs); j += runValues {
			runs = append(runs, start+uintptr(8*(i*stride+j)))
		}
	}
	q.runs = runs
}
