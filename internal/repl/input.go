package repl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"saddlelab/internal/atomicfile"
)

// Plain reads lines without editing.
type Plain struct {
	Reader *bufio.Reader
	// Prompts gets the prompts. It is io.Discard for a pipe.
	Prompts io.Writer
}

// Line returns the next line, without its end.
func (p Plain) Line(prompt string) (string, error) {
	_, _ = io.WriteString(p.Prompts, prompt)
	line, err := p.Reader.ReadString('\n')
	if line != "" {
		err = ignoreEnd(err)
	}
	return strings.TrimRight(line, "\r\n"), err
}

// Close does nothing.
func (Plain) Close() {}

// editor reads from a terminal. It restores the terminal's mode whenever Lua runs, so that
// io.read and child processes find it as usual.
type editor struct {
	state       *liner.State
	normal, raw liner.ModeApplier
	context     func() context.Context
	// history is the file of lines, or empty.
	history string
}

// NewEditor returns an Input with editing, history and completion. If the terminal cannot do
// that, it returns nil.
func (p *Prompt) NewEditor() Input {
	normal, err := liner.TerminalMode()
	if err != nil || !liner.TerminalSupported() {
		return nil
	}
	e := &editor{state: liner.NewLiner(), normal: normal, context: p.Control.Context, history: historyPath()}
	if e.raw, err = liner.TerminalMode(); err != nil {
		e.Close()
		return nil
	}
	e.state.SetCtrlCAborts(true)
	e.state.SetMultiLineMode(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.state.SetWordCompleter(p.Complete)
	e.readHistory()
	return e
}

func historyPath() string {
	if path, set := os.LookupEnv("SADDLELAB_HISTORY"); set {
		return path
	}
	if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, ".saddlelab_history")
	}
	return ""
}

// readHistory also shortens a file that has grown to twice what is remembered.
// History is a convenience: no failure to keep it is worth a message.
func (e *editor) readHistory() {
	data, _ := os.ReadFile(e.history)
	lines := strings.FieldsFunc(strings.ToValidUTF8(string(data), "?"), func(r rune) bool { return r == '\n' })
	recent := lines[max(len(lines)-liner.HistoryLimit, 0):]
	for _, line := range recent {
		e.state.AppendHistory(line)
	}
	if len(lines) > 2*liner.HistoryLimit {
		_ = atomicfile.WriteBytes(e.history, []byte(strings.Join(recent, "\n")+"\n"))
	}
}

// remember appends at once, so that sessions side by side and a kill lose nothing.
func (e *editor) remember(line string) {
	e.state.AppendHistory(line)
	if file, err := os.OpenFile(e.history, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = fmt.Fprintln(file, line)
		_ = file.Close()
	}
}

func (e *editor) Line(prompt string) (string, error) {
	if err := e.raw.ApplyMode(); err != nil {
		return "", err
	}
	defer func() { _ = e.normal.ApplyMode() }()
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = e.state.Prompt(prompt)
		done <- err
	}()
	var err error
	select {
	case err = <-done:
	case <-e.context().Done(): // a signal from outside, since Ctrl-C is now only a key
		fmt.Println()
		return "", errSignal
	}
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", context.Canceled
	case errors.Is(err, io.EOF):
		fmt.Println()
	case err == nil && strings.TrimSpace(line) != "":
		e.remember(line)
	}
	return line, err
}

// errSignal ends the session, whose editor is still waiting for a key.
var errSignal = errors.New("signal at the prompt")

func (e *editor) Close() { _ = e.state.Close() }
