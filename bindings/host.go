package bindings

import (
	"context"
	"fmt"
	"io"
	"os"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/params"
	"saddlelab/internal/run/checkpoint"
	"saddlelab/internal/sweep"
)

// Host is what the process gives the library. The zero value works. The library reads the
// fields at each use, on the goroutine of the Lua state, so they may change between calls.
type Host struct {
	// Stdout takes help, and Stderr warnings. They default to the process's own.
	Stdout, Stderr io.Writer
	// Seed is the source of the seeds that a script leaves out.
	Seed uint64
	// Context returns what interrupts a long call that starts now.
	Context func() context.Context
	// WritePath returns where a file that the script names is written, and ReadPath where it
	// is read. Both default to the name itself.
	WritePath func(name string) (string, error)
	ReadPath  func(name string) string
	// RunLong, if set, carries out every long call: it either calls Run, with a monitor of its
	// own making, or fills Result from an earlier run.
	RunLong func(call LongCall) error
	// Params answers sl.params, and Sweep carries out sl.sweep.
	Params params.Set
	Sweep  func(ctx context.Context, request sweep.Request) ([]sweep.Row, error)
}

// LongCall is a search, flow, path, branch, landscape or rate that is about to run.
type LongCall = checkpoint.Call

func (h *Host) context() context.Context {
	if h.Context == nil {
		return context.Background()
	}
	return h.Context()
}

func (h *Host) stdout() io.Writer {
	if h.Stdout == nil {
		return os.Stdout
	}
	return h.Stdout
}

func (h *Host) stderr() io.Writer {
	if h.Stderr == nil {
		return os.Stderr
	}
	return h.Stderr
}

func (h *Host) writePath(name string) (string, error) {
	if h.WritePath == nil {
		return name, nil
	}
	return h.WritePath(name)
}

func (h *Host) readPath(name string) string {
	if h.ReadPath == nil {
		return name
	}
	return h.ReadPath(name)
}

// warn prints one line on standard error, with the script's line and the function's name.
func (h *Host) warn(c *api.Call, format string, args ...any) {
	// A warning that cannot be printed must not cost the result.
	_, _ = fmt.Fprintln(h.stderr(), "warning:", c.Message(fmt.Sprintf(format, args...)))
}
