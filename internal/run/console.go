package run

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"saddlelab/core/problem"
)

const (
	refreshEvery = 100 * time.Millisecond
	// The line of progress appears once the terminal has been still for this long.
	quietFor = 400 * time.Millisecond
)

// Console is the standard streams. On a terminal it keeps a line of progress below the output.
type Console struct {
	// Stdout and Stderr erase the progress before they write.
	Stdout, Stderr io.Writer

	quiet bool
	// terminal is nil if no progress is shown.
	terminal *os.File
	ticking  sync.Once

	mutex          sync.Mutex
	activity       *activity
	drawn, midLine bool
	written        time.Time
}

// activity is the call that the line of progress describes.
type activity struct {
	name    string
	started time.Time
	step    problem.Step
	// first is the first step of this attempt, which came at the time firstAt.
	first   problem.Step
	firstAt time.Time
}

// NewConsole wraps the streams. With quiet it shows neither progress nor notes.
func NewConsole(stdout, stderr io.Writer, quiet bool) *Console {
	c := &Console{Stdout: stdout, Stderr: stderr, quiet: quiet, written: time.Now()}
	if quiet || !IsTerminal(stderr) || os.Getenv("TERM") == "dumb" {
		return c
	}
	c.terminal = stderr.(*os.File)
	if c.Stderr = (erasing{c, c.terminal}); IsTerminal(stdout) {
		c.Stdout = erasing{c, stdout.(*os.File)}
	}
	return c
}

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Note tells the user something on standard error, unless they asked for quiet.
func (c *Console) Note(format string, args ...any) {
	if !c.quiet {
		_, _ = fmt.Fprintf(c.Stderr, "saddlelab: "+format+"\n", args...)
	}
}

// Warn prints a warning, quiet or not.
func (c *Console) Warn(message string) { _, _ = fmt.Fprintln(c.Stderr, "warning:", message) }

type erasing struct {
	console *Console
	file    *os.File
}

func (w erasing) Write(data []byte) (int, error) {
	c := w.console
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	if c.written = time.Now(); len(data) > 0 {
		c.midLine = data[len(data)-1] != '\n'
	}
	return w.file.Write(data)
}

// Unwrap gives child processes the terminal itself.
func (w erasing) Unwrap() io.Writer { return w.file }

// Erase leaves the terminal ready for other writers.
func (c *Console) Erase() { c.display(nil) }

func (c *Console) erase() {
	if c.drawn {
		_, _ = c.terminal.WriteString("\r\x1b[K")
		c.drawn = false
	}
}

// coverEcho has the next output erase the ^C that the terminal has printed.
func (c *Console) coverEcho() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.drawn = c.drawn || c.terminal != nil && !c.midLine
}

// show displays a call until done. onStep is nil if nothing is displayed.
func (c *Console) show(name string) (onStep func(problem.Step) (bool, error), done func()) {
	if c.terminal == nil {
		return nil, func() {}
	}
	c.ticking.Do(func() {
		go func() {
			for range time.Tick(refreshEvery) {
				c.draw()
			}
		}()
	})
	a := &activity{name: name, started: time.Now()}
	c.display(a)
	return func(step problem.Step) (bool, error) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if a.step = step; a.firstAt.IsZero() {
			a.first, a.firstAt = step, time.Now()
		}
		return true, nil
	}, c.Erase
}

func (c *Console) display(a *activity) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	c.activity = a
}

func (c *Console) draw() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.activity == nil || c.midLine || time.Since(c.written) < quietFor {
		return
	}
	line := c.activity.describe(time.Now())
	if width, _, err := term.GetSize(int(c.terminal.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), width-1)]
	}
	_, _ = c.terminal.WriteString("\r" + line + "\x1b[K")
	c.drawn = true
}

func (a *activity) describe(now time.Time) string {
	line := fmt.Sprintf("%s %v", a.name, now.Sub(a.started).Round(time.Second))
	if a.firstAt.IsZero() {
		return line
	}
	if gained := a.step.Done - a.first.Done; gained > 0 {
		left := min(now.Sub(a.firstAt).Seconds()*(1-a.step.Done)/gained, 1e9)
		line += fmt.Sprintf(", %.0f%%, %v left", 100*a.step.Done, time.Duration(left+0.5)*time.Second)
	}
	return fmt.Sprintf("%s: cycle %d, residual %.1e, energy %.9g", line, a.step.Iteration, a.step.Residual, a.step.Energy)
}
