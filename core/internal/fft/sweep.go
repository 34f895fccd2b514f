package fft

import (
	"saddlelab/core/internal/fft/kernel"
	"saddlelab/core/internal/par"
)

const (
	minThreadedPoints   = 1 << 16
	minPrefetchedPoints = 1 << 19
	minPointsPerTask    = 1 << 13
	tasksPerThread      = 8
	// eagerWorkers is the number of threads whose scratch is made with the plan, not on first use.
	eagerWorkers = 4
)

// worker is the scratch of one thread.
type worker struct {
	stages     []stage // from the innermost axis outwards
	prefetches bool
	ahead      kernel.Queue
}

func (p *Plan) makeWorkers() {
	p.workers = make([]*worker, p.threads())
	for w := range min(len(p.workers), eagerWorkers) {
		p.workers[w] = p.newWorker()
	}
}

func (p *Plan) newWorker() *worker {
	w := &worker{prefetches: p.slabbed() && p.points >= minPrefetchedPoints && p.set.Lanes > 1}
	if w.prefetches {
		w.ahead = kernel.NewQueue()
	}
	w.stages = p.stages(&w.ahead)
	return w
}

func (p *Plan) threads() int {
	if p.points < minThreadedPoints || len(p.axes) == 1 {
		return 1
	}
	return par.Threads()
}

// sweep runs every part of one stage.
func (p *Plan) sweep(s int, o operands) {
	parts, threads := p.workers[0].stages[s].parts(), p.threads()
	p.job.operands, p.job.stage, p.job.parts, p.job.tasks = o, s, parts, 1
	if threads == 1 {
		p.job.Run(0, 0)
		return
	}
	for len(p.workers) < threads {
		p.workers = append(p.workers, nil)
	}
	p.job.tasks = min(parts, p.points/minPointsPerTask, tasksPerThread*threads)
	par.Do(p.job.tasks, &p.job)
}

// job deals the parts of a stage to tasks. The parts are fixed, so the result does not depend on the deal.
type job struct {
	operands
	plan                *Plan
	stage, parts, tasks int
}

func (j *job) Run(thread, task int) {
	if j.plan.workers[thread] == nil {
		j.plan.workers[thread] = j.plan.newWorker()
	}
	w := j.plan.workers[thread]
	s := w.stages[j.stage]
	for part, end := task*j.parts/j.tasks, (task+1)*j.parts/j.tasks; part < end; part++ {
		if w.prefetches {
			w.ahead.Clear()
			if a, ok := s.(announcer); ok {
				a.announce(&w.ahead, part, &j.operands)
			}
		}
		s.run(part, 0, &j.operands)
	}
}
