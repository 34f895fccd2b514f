package problem

import "saddlelab/core/internal/par"

// SetThreads sets how many threads the process uses for large grids. Zero restores the default,
// the number of usable cores. Call it before any other work. Results do not depend on it.
func SetThreads(n int) {
	par.SetThreads(n)
}

// Threads returns the number of threads in use.
func Threads() int {
	return par.Threads()
}
