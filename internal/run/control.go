package run

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"saddlelab/core/problem"
	"saddlelab/internal/run/checkpoint"
)

const (
	// grace is how long a callback may go on after a signal, so that its method can save itself.
	grace = time.Second
	// ExitInterrupted is the exit code after a signal.
	ExitInterrupted = 130
)

// Script is the Lua state, as far as signals need it.
type Script interface {
	Interrupt()
	Continue()
}

// Control runs a script's long calls, and stops them and the script on a signal.
type Control struct {
	Console *Console
	// Journal may be nil.
	Journal *checkpoint.Journal

	script   Script
	inFlight atomic.Int32

	mutex     sync.Mutex
	context   context.Context
	cancel    context.CancelFunc
	signalled time.Time
	// terminated is set by any signal but Ctrl-C, which at the prompt ends only one line.
	terminated, prompting bool
}

// Listen takes over SIGINT, SIGTERM and SIGHUP until stop is called.
func (c *Control) Listen(script Script) (stop func()) {
	c.script = script
	c.context, c.cancel = context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for s := range signals {
			c.handle(s)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

func (c *Control) handle(s os.Signal) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.terminated = c.terminated || s != os.Interrupt
	if !c.signalled.IsZero() {
		// One request can arrive twice: for the process, and for its group.
		if time.Since(c.signalled) > 2*grace && (c.terminated || !c.prompting) {
			os.Exit(ExitInterrupted)
		}
		return
	}
	c.signalled = time.Now()
	c.Console.coverEcho()
	c.cancel()
	if c.inFlight.Load() == 0 {
		c.script.Interrupt()
		return
	}
	cancelled := c.context
	time.AfterFunc(grace, func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if c.context == cancelled {
			c.script.Interrupt()
		}
	})
}

// Rearm forgets a Ctrl-C, so that the prompt can go on. It returns false after any other signal.
func (c *Control) Rearm() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.prompting = true; !c.terminated && c.context.Err() != nil {
		c.context, c.cancel = context.WithCancel(context.Background())
		c.signalled = time.Time{}
		c.script.Continue()
	}
	return !c.terminated
}

// Context is cancelled by a signal.
func (c *Control) Context() context.Context {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.context
}

// RunLong carries out a call. Only the outermost one shows progress.
func (c *Control) RunLong(call checkpoint.Call) error {
	monitor := problem.Monitor{Context: c.Context()}
	depth := c.inFlight.Add(1)
	defer c.inFlight.Add(-1)
	if depth == 1 {
		var done func()
		monitor.OnStep, done = c.Console.show(call.Name)
		defer done()
	}
	if err := c.Journal.Run(call, monitor); err != nil {
		return err
	}
	return monitor.Err()
}

// Reader returns a reader whose waiting a signal ends. The next Read takes up the same wait.
func (c *Control) Reader(source io.Reader) io.Reader { return &reader{control: c, source: source} }

type reader struct {
	control *Control
	source  io.Reader
	waiting chan struct{}
	data    []byte
	err     error
}

func (r *reader) Read(p []byte) (int, error) {
	if r.waiting == nil && len(r.data) == 0 {
		r.waiting = make(chan struct{})
		go func(done chan struct{}) {
			buffer := make([]byte, 32<<10)
			n, err := r.source.Read(buffer)
			r.data, r.err = buffer[:n], err
			close(done)
		}(r.waiting)
	}
	if r.waiting != nil {
		select {
		case <-r.waiting:
			r.waiting = nil
		case <-r.control.Context().Done():
			return 0, context.Canceled
		}
	}
	n := copy(p, r.data)
	if r.data = r.data[n:]; len(r.data) > 0 {
		return n, nil
	}
	return n, r.err
}
