package sweep

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"
)

// grace is how long an interrupted case has to save its checkpoint before it is killed.
const grace = 5 * time.Second

// Local runs cases on this machine.
type Local struct {
	// Jobs is the number of cases at a time, by default one for each core. They share Cores.
	Jobs, Cores int
}

// Run implements Runner.
func (l Local) Run(ctx context.Context, _ string, tasks []Task, done func(Task, string)) error {
	jobs := l.Jobs
	if jobs == 0 {
		jobs = l.Cores
	}
	jobs = max(1, min(jobs, len(tasks)))
	threads := max(1, l.Cores/jobs)

	var workers sync.WaitGroup
	var turn sync.Mutex
	next := func() (task Task, found bool) {
		turn.Lock()
		defer turn.Unlock()
		if found = len(tasks) > 0 && ctx.Err() == nil; found {
			task, tasks = tasks[0], tasks[1:]
		}
		return task, found
	}
	for range jobs {
		workers.Go(func() {
			for task, found := next(); found; task, found = next() {
				failure := runTask(ctx, task, threads)
				turn.Lock()
				done(task, failure)
				turn.Unlock()
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

func runTask(ctx context.Context, task Task, threads int) (failure string) {
	command, err := task.Prepare()
	if err != nil {
		return "could not start: " + err.Error()
	}
	failure = command.run(ctx, task.Folder(), threads)
	if ctx.Err() != nil {
		_ = os.Remove(filepath.Join(task.Folder(), ReportFile)) // Usually there is none.
		return "interrupted"
	}
	return failure
}

// run waits for the process, and then ends whatever it has left running.
func (c Command) run(ctx context.Context, folder string, threads int) (failure string) {
	var streams [2]*os.File
	for i, name := range []string{StdoutFile, StderrFile} {
		file, err := os.Create(filepath.Join(folder, name))
		if err != nil {
			return "could not start: " + err.Error()
		}
		defer file.Close()
		streams[i] = file
	}
	process := exec.CommandContext(ctx, c.Program, slices.Concat([]string{"--threads", strconv.Itoa(threads)}, c.Args)...)
	process.Env = append(os.Environ(), c.Variable)
	process.Stdout, process.Stderr = streams[0], streams[1]
	process.SysProcAttr = ownGroup()
	process.Cancel = func() error { return interrupt(process.Process) }
	process.WaitDelay = grace

	// Linux sends the signal for a parent's death when the thread that forked ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := process.Run()
	if process.ProcessState == nil {
		return "could not start: " + err.Error()
	}
	killGroup(process.Process)
	return ExitFailure(exitCode(process.ProcessState))
}
