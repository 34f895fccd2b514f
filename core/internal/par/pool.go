package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	maxThreads = 256
	// spinTime bridges the serial gaps within a method. Waking a parked thread takes about as long.
	spinTime = 100 * time.Microsecond
	// A worker that loses its core in mid-task holds up the caller. The pool then rests for
	// restFactor times the delay, which bounds the loss on a crowded machine.
	restFactor  = 16
	longestRest = 100 * time.Millisecond
)

// The gate is one word: the number of the job, two flags, and the count of workers inside.
const (
	insideMask   = 1<<16 - 1
	gateOpen     = 1 << 16
	callerParked = 1 << 17
	oneJob       = 1 << 18
)

type cacheLine [128]byte

// share is the run of tasks that a worker takes first. Giving it the same part of every job
// keeps that part of the vectors in its own cache.
type share struct {
	next atomic.Int64
	end  int64
	_    cacheLine
}

type worker struct {
	parked atomic.Bool
	wake   chan struct{}
}

type pool struct {
	gate atomic.Uint64
	_    cacheLine
	// The owner of busy writes what follows; workers read job and shares while inside the gate.
	busy      atomic.Bool
	job       Job
	shares    []share
	workers   []*worker
	emptied   chan struct{}
	restUntil time.Time
	failure   atomic.Pointer[any]
}

// run does the job on up to width threads, or reports false without starting it.
func (p *pool) run(width, tasks int, job Job) bool {
	if p.busy.Load() || !p.busy.CompareAndSwap(false, true) {
		return false
	}
	defer p.busy.Store(false)

	first, start := 0, time.Now()
	for ; first < tasks && start.Before(p.restUntil); first, start = first+1, time.Now() {
		job.Run(0, first)
	}
	if first == tasks {
		return true
	}
	p.open(min(width, runtime.GOMAXPROCS(0)), first, tasks, job)
	defer p.close(start)
	p.drain(0)
	return true
}

func (p *pool) open(width, first, tasks int, job Job) {
	if cap(p.shares) < width {
		p.grow(width)
	}
	p.job, p.shares = job, p.shares[:width]
	for i := range p.shares {
		p.shares[i].next.Store(int64(first + (tasks-first)*i/width))
		p.shares[i].end = int64(first + (tasks-first)*(i+1)/width)
	}
	p.gate.Store(p.gate.Load()&^(oneJob-1) + oneJob | gateOpen)
	for _, w := range p.workers[:width-1] {
		if w.parked.Load() && w.parked.CompareAndSwap(true, false) {
			w.wake <- struct{}{}
		}
	}
}

func (p *pool) grow(width int) {
	p.shares = make([]share, width)
	if p.emptied == nil {
		p.emptied = make(chan struct{}, 1)
	}
	for len(p.workers) < width-1 {
		w := &worker{wake: make(chan struct{}, 1)}
		p.workers = append(p.workers, w)
		go p.serve(len(p.workers), w)
	}
}

// close shuts the gate, waits for the workers inside, and passes on a panic of theirs.
func (p *pool) close(start time.Time) {
	if p.gate.And(^uint64(gateOpen))&insideMask != 0 {
		finished := time.Now()
		if !spinUntil(func() bool { return p.gate.Load()&insideMask == 0 }) {
			if p.gate.Or(callerParked)&insideMask != 0 {
				<-p.emptied
			}
			if delay := time.Since(finished); delay > finished.Sub(start) {
				p.restUntil = time.Now().Add(min(restFactor*delay, longestRest))
			}
		}
	}
	p.job = nil
	if p.failure.Load() != nil {
		panic(*p.failure.Swap(nil))
	}
}

// drain runs the worker's own share, and then what is left of the others.
func (p *pool) drain(id int) {
	for i := range p.shares {
		s := &p.shares[(id+i)%len(p.shares)]
		for s.next.Load() < s.end {
			if task := s.next.Add(1) - 1; task < s.end {
				p.job.Run(id, int(task))
			}
		}
	}
}

func (p *pool) serve(id int, w *worker) {
	var served uint64
	var gate uint64
	offered := func() bool {
		gate = p.gate.Load()
		return gate&gateOpen != 0 && gate/oneJob != served
	}
	for needed := true; ; {
		if !needed || !spinUntil(offered) {
			w.parked.Store(true)
			if !offered() || !w.parked.CompareAndSwap(true, false) {
				<-w.wake
			}
			needed = true
		} else if p.gate.CompareAndSwap(gate, gate+1) {
			served, needed = gate/oneJob, id < len(p.shares)
			p.assist(id, needed)
		}
	}
}

// assist works, if there is a share for this worker, and leaves the gate.
func (p *pool) assist(id int, needed bool) {
	defer func() {
		if failure := recover(); failure != nil {
			p.failure.Store(new(failure))
		}
		if gate := p.gate.Add(^uint64(0)); gate&insideMask == 0 && gate&callerParked != 0 {
			p.emptied <- struct{}{}
		}
	}()
	if needed {
		p.drain(id)
	}
}

// spinUntil polls for up to spinTime, and reports whether ready came true.
func spinUntil(ready func() bool) bool {
	for start := time.Now(); time.Since(start) < spinTime; {
		if ready() {
			return true
		}
	}
	return false
}
