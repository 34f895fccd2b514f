package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"saddlelab/internal/sweep"
)

const (
	// Polls start fast, for short sweeps, and slow down to well within MinJobAge.
	firstPause, longestPause = time.Second, 30 * time.Second
	// fileDelay allows for the caches of a network file system.
	fileDelay = time.Minute
	// outage is how long the controller may stay silent before the sweep stops waiting.
	outage        = 15 * time.Minute
	cancelTimeout = 45 * time.Second
)

// Runner implements sweep.Runner. It first adopts the tasks that an earlier run left in the
// queue, and submits only the rest.
type Runner struct {
	// Options, from ParseOptions, go to sbatch.
	Options []string
	// Jobs, if positive, limits the tasks that run at once.
	Jobs int
	// Threads, if positive, is for each case. The default is the task's --cpus-per-task.
	Threads int
	// Detach tells, after an interruption, whether to leave the jobs running.
	Detach func() bool
	// Note tells the user about submissions.
	Note func(message string)
}

// CheckIdle fails if Slurm still has tasks that would write to a sweep's folder.
func CheckIdle(ctx context.Context, folder string) error {
	arrays, err := readArrays(folder)
	if err != nil || len(arrays) == 0 || CheckInstalled() != nil {
		return err
	}
	q, err := readQueue(ctx)
	if jobs := activeJobs(arrays, q); len(jobs) > 0 {
		return fmt.Errorf("the sweep in %s is still on Slurm; reattach with --cluster slurm --resume, or scancel %s", folder, strings.Join(jobs, " "))
	}
	return err
}

func activeJobs(arrays []*array, q queue) (jobs []string) {
	for _, a := range arrays {
		for index := range a.Cases {
			if _, isEnded := ended(q.state(a.name(), index)); !isEnded {
				jobs = append(jobs, q[a.name()].job)
				break
			}
		}
	}
	return jobs
}

// submitted is a task that Slurm has been given.
type submitted struct {
	task    sweep.Task
	array   *array
	index   int
	endedAt time.Time
}

// session is one call of Run.
type session struct {
	Runner
	folder  string
	limit   int
	arrays  []*array
	waiting []sweep.Task
	active  []*submitted
	lastJob string
}

// Run implements sweep.Runner. If this process dies, the jobs go on.
func (r Runner) Run(ctx context.Context, folder string, tasks []sweep.Task, done func(sweep.Task, string)) error {
	s := &session{Runner: r, folder: folder}
	err := s.attach(ctx, tasks, done)
	if err == nil {
		err = s.follow(ctx, done)
	}
	switch {
	case ctx.Err() == nil:
		return err
	case r.Detach():
		r.Note("the Slurm jobs go on")
	default:
		s.cancel(ctx)
	}
	return ctx.Err()
}

func (s *session) attach(ctx context.Context, tasks []sweep.Task, done func(sweep.Task, string)) (err error) {
	if s.arrays, err = readArrays(s.folder); err != nil {
		return err
	}
	configuration, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return err
	}
	if s.limit, err = arrayLimit(configuration); err != nil {
		return err
	}
	q, err := readQueue(ctx)
	if err != nil {
		return err
	}
	queued := map[int]*submitted{}
	for _, a := range s.arrays {
		for index, number := range a.Cases {
			if _, isEnded := ended(q.state(a.name(), index)); !isEnded {
				queued[number] = &submitted{array: a, index: index}
			}
		}
	}
	for _, task := range tasks {
		switch adopted := queued[task.Index]; {
		case adopted != nil:
			adopted.task = task
			s.active = append(s.active, adopted)
		case task.Succeeded(): // It ended since the sweep looked.
			done(task, "")
		default:
			s.waiting = append(s.waiting, task)
		}
	}
	if len(s.active) > 0 {
		jobs := activeJobs(s.arrays, q)
		s.lastJob = jobs[len(jobs)-1]
		s.Note("reattached to Slurm job " + strings.Join(jobs, ", "))
	}
	return nil
}

func (s *session) follow(ctx context.Context, done func(sweep.Task, string)) error {
	lastAnswer, mayFit := time.Now(), true
	for pause := firstPause; len(s.waiting)+len(s.active) > 0; pause = min(pause*5/4, longestPause) {
		// A limit on queued jobs lifts as earlier ones end.
		for mayFit && len(s.waiting) > 0 {
			if err := s.submit(ctx); err != nil {
				if len(s.active) == 0 || ctx.Err() != nil {
					return err
				}
				s.Note(fmt.Sprintf("%d cases wait for room in the queue: %v", len(s.waiting), err))
				mayFit = false
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
		q, err := readQueue(ctx)
		if err != nil && time.Since(lastAnswer) > outage {
			return fmt.Errorf("%w; the jobs are left to run: reattach with --resume", err)
		}
		if err == nil {
			lastAnswer = time.Now()
			before := len(s.active)
			s.active = slices.DeleteFunc(s.active, func(t *submitted) bool { return t.collect(q, done) })
			mayFit = mayFit || len(s.active) < before
		}
	}
	return nil
}

// collect reports whether the task is over, and if so hands in its outcome.
func (t *submitted) collect(q queue, done func(sweep.Task, string)) bool {
	state := q.state(t.array.name(), t.index)
	if _, isEnded := ended(state); !isEnded {
		t.endedAt = time.Time{}
		return false
	}
	if t.endedAt.IsZero() {
		t.endedAt = time.Now()
	}
	failure, certain := t.array.outcome(t.index, state)
	if !certain && time.Since(t.endedAt) < fileDelay {
		return false
	}
	done(t.task, failure)
	return true
}

// submit sends as many waiting tasks as fit in one array.
func (s *session) submit(ctx context.Context) error {
	tasks := s.waiting[:min(s.limit, len(s.waiting))]
	a, err := writeArray(s.folder, tasks, s.Threads)
	if err != nil {
		return err
	}
	s.arrays = append(s.arrays, a)
	indexes := fmt.Sprintf("--array=0-%d", len(tasks)-1)
	args := slices.Concat([]string{"--job-name=saddlelab"}, s.Options)
	if s.Jobs > 0 {
		indexes += fmt.Sprintf("%%%d", s.Jobs)
		if s.lastJob != "" && len(s.active) > 0 {
			args = append(args, "--dependency=afterany:"+s.lastJob)
		}
	}
	args = append(args, "--parsable", indexes, "--chdir="+a.folder, "--output="+a.logPattern(), filepath.Join(a.folder, scriptFile))
	output, err := call(ctx, "sbatch", args...)
	job, _, _ := strings.Cut(strings.TrimSpace(output), ";")
	if err != nil {
		// The controller may have taken the job and only its answer been lost.
		q, queueErr := readQueue(ctx)
		if queueErr != nil {
			return err
		}
		if q[a.name()] == nil {
			return errors.Join(err, os.RemoveAll(a.folder))
		}
		job = q[a.name()].job
	}
	for index, task := range tasks {
		s.active = append(s.active, &submitted{task: task, array: a, index: index})
	}
	s.waiting, s.lastJob = s.waiting[len(tasks):], job
	s.Note(fmt.Sprintf("submitted Slurm job %s: an array of %d", job, len(tasks)))
	return nil
}

// cancel waits for the jobs to go, so that a resumed sweep does not adopt them as they die.
func (s *session) cancel(ctx context.Context) {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), cancelTimeout)
	defer stop()
	for first := true; len(s.arrays) > 0; first = false {
		q, err := readQueue(ctx)
		jobs := activeJobs(s.arrays, q)
		if err == nil && len(jobs) == 0 {
			break
		}
		if err == nil && first {
			s.Note("cancelling Slurm job " + strings.Join(jobs, ", "))
			_, err = call(ctx, "scancel", jobs...)
		}
		if err != nil {
			s.Note(fmt.Sprintf("jobs may be left in the queue: %v", err))
			return
		}
		time.Sleep(firstPause)
	}
}
