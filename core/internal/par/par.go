// Package par runs the tasks of a job on a shared pool of threads.
//
// The caller of Do works too, and waits only for tasks that a worker has already begun, so a job
// is never much slower than a plain loop, even on a machine with no idle core.
package par

import (
	"runtime"
	"sync/atomic"
)

// Job is a set of independent tasks.
type Job interface {
	// Run does one task. worker is below Threads and distinct among concurrent calls within one Do.
	Run(worker, task int)
}

// The pool is shared because the cores are.
var (
	threads atomic.Int32
	shared  pool
)

// SetThreads sets the number of threads, the caller's included. Zero or less restores the default.
// Workspaces are sized by Threads, so call it before making any.
func SetThreads(n int) {
	threads.Store(int32(min(max(n, 0), maxThreads)))
}

// Threads returns the number of threads. The default is the number of usable cores.
func Threads() int {
	if threads.Load() == 0 {
		threads.CompareAndSwap(0, int32(min(runtime.GOMAXPROCS(0), maxThreads)))
	}
	return int(threads.Load())
}

// Do runs tasks 0 to tasks-1 of job and returns when all are done. It allocates nothing, and runs
// them in order on the caller's goroutine if there is only one or the pool is busy.
func Do(tasks int, job Job) {
	if n := min(tasks, Threads()); n > 1 && shared.run(n, tasks, job) {
		return
	}
	for task := range tasks {
		job.Run(0, task)
	}
}

// Each is Do for a function, whose closure may be allocated.
func Each(tasks int, f func(worker, task int)) {
	Do(tasks, funcJob(f))
}

type funcJob func(worker, task int)

func (f funcJob) Run(worker, task int) { f(worker, task) }
