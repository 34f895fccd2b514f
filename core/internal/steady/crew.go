package steady

import (
	"cmp"

	"saddlelab/core/internal/par"
	"saddlelab/core/problem"
)

// Crew runs independent tasks on one energy in parallel, with a workspace for each thread.
type Crew struct {
	workspaces []problem.Problem
}

// NewCrew returns a crew whose first workspace is p.
func NewCrew(p problem.Problem) *Crew {
	c := &Crew{make([]problem.Problem, par.Threads())}
	c.workspaces[0] = p
	return c
}

// Each runs tasks 0 to count-1, and returns the error of the first that fails.
func (c *Crew) Each(count int, run func(p problem.Problem, task int) error) error {
	for i := range c.workspaces {
		if c.workspaces[i] == nil && count > 1 {
			c.workspaces[i] = c.workspaces[0].Clone()
		}
	}
	errs := make([]error, count)
	par.Each(count, func(worker, task int) { errs[task] = run(c.workspaces[worker], task) })
	return cmp.Or(errs...)
}
