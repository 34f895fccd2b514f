package par

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func useThreads(t testing.TB, n int) {
	previous := runtime.GOMAXPROCS(n)
	SetThreads(n)
	t.Cleanup(func() {
		runtime.GOMAXPROCS(previous)
		SetThreads(0)
	})
}

func checkJob(t *testing.T, tasks int, inside func()) {
	runs := make([]int, tasks)
	occupied := make([]atomic.Bool, Threads())
	Each(tasks, func(worker, task int) {
		if occupied[worker].Swap(true) {
			t.Errorf("worker %d runs two tasks at once", worker)
		}
		runs[task]++
		inside()
		occupied[worker].Store(false)
	})
	for task, n := range runs {
		if n != 1 {
			t.Errorf("task %d of %d ran %d times", task, tasks, n)
		}
	}
}

func TestEveryTaskRunsOnce(t *testing.T) {
	for _, threads := range []int{5, 1, 2, 3} {
		useThreads(t, threads)
		for round := range 3000 {
			checkJob(t, round%37, func() {})
		}
		checkJob(t, 7, func() { time.Sleep(time.Millisecond) })
	}
}

func TestConcurrentAndNestedCalls(t *testing.T) {
	useThreads(t, 4)
	var callers sync.WaitGroup
	for range 4 {
		callers.Go(func() {
			for range 200 {
				checkJob(t, 9, func() { checkJob(t, 3, runtime.Gosched) })
			}
		})
	}
	callers.Wait()
}

// meet runs two tasks that can end only if they run at the same time.
func meet(then func(worker int)) {
	shared.restUntil = time.Time{}
	var both sync.WaitGroup
	both.Add(2)
	Each(2, func(worker, _ int) {
		both.Done()
		both.Wait()
		then(worker)
	})
}

func TestParkedWorkersWake(t *testing.T) {
	useThreads(t, 2)
	for round := range 50 {
		var seen [2]bool
		meet(func(worker int) { seen[worker] = true })
		if !seen[0] || !seen[1] {
			t.Fatalf("workers seen: %v", seen)
		}
		time.Sleep(time.Duration(round) * spinTime / 10)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	useThreads(t, 2)
	for culprit := range 2 {
		func() {
			defer func() {
				if got := recover(); got != "broken" {
					t.Errorf("recovered %v", got)
				}
			}()
			meet(func(worker int) {
				if worker == culprit {
					panic("broken")
				}
			})
		}()
		checkJob(t, 10, func() {})
	}
}

type idleJob struct{}

func (idleJob) Run(int, int) {}

func TestDoAllocatesNothing(t *testing.T) {
	useThreads(t, 2)
	if n := testing.AllocsPerRun(100, func() { Do(8, idleJob{}) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkDo(b *testing.B) {
	for b.Loop() {
		Do(8, idleJob{})
	}
}
