// Package repl is the interactive prompt.
package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
	"saddlelab/internal/luavm/compile"
	"saddlelab/internal/run"
)

const chunkName = "stdin"

// Prompt reads chunks and runs them in one session.
type Prompt struct {
	L       *lua.LState
	Session *luavm.Session
	Control *run.Control
	Input   Input
}

// Input is where lines come from.
type Input interface {
	// Line returns io.EOF at the end, and context.Canceled for Ctrl-C or a signal.
	Line(prompt string) (string, error)
	Close()
}

// Run returns nil at the end of the input. Only os.exit and a signal other than Ctrl-C end it sooner.
func (p *Prompt) Run() error {
	defer p.Input.Close()
	stderr := p.Control.Console.Stderr
	for p.Control.Rearm() {
		chunk, err := p.read()
		if errors.Is(err, context.Canceled) {
			continue
		} else if errors.Is(err, errSignal) {
			break
		}
		var syntax *compile.SyntaxError
		if err != nil && !errors.As(err, &syntax) {
			return ignoreEnd(err)
		}
		if err == nil {
			err = p.evaluate(chunk)
		}
		if errors.As(err, new(*luavm.Exit)) {
			return err
		} else if err != nil {
			_, _ = fmt.Fprintln(stderr, luavm.Report(err))
		}
	}
	return context.Canceled
}

func ignoreEnd(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// read takes lines until they make a chunk or cannot.
func (p *Prompt) read() (*lua.LFunction, error) {
	text, err := p.Input.Line("> ")
	if err != nil {
		return nil, err
	}
	text = strings.TrimPrefix(strings.TrimPrefix(text, "\uFEFF"), "=")
	if strings.HasPrefix(text, "#!") {
		text = ""
	}
	for {
		chunk, failure := p.compile(text)
		if !incomplete(failure) {
			return chunk, failure
		}
		more, err := p.Input.Line(">> ")
		if err != nil {
			return nil, cmp.Or(ignoreEnd(err), failure)
		}
		text += "\n" + more
	}
}

// compile takes the text as a list of expressions if it can, and otherwise as statements.
func (p *Prompt) compile(text string) (*lua.LFunction, error) {
	chunk, asExpression := p.Session.Load("return "+text, chunkName)
	if asExpression == nil {
		return chunk, nil
	}
	chunk, err := p.Session.Load(text, chunkName)
	if err != nil && incomplete(asExpression) {
		return nil, asExpression
	}
	return chunk, err
}

func incomplete(err error) bool {
	var syntax *compile.SyntaxError
	return errors.As(err, &syntax) && syntax.Incomplete
}

// evaluate runs a chunk, prints its values and keeps the first as _.
func (p *Prompt) evaluate(chunk *lua.LFunction) error {
	values, err := luavm.Call(p.L, chunk)
	if err != nil || len(values) == 0 {
		return err
	}
	p.L.Env.RawSetString("_", values[0])
	_, err = luavm.Call(p.L, p.L.NewFunction(func(L *lua.LState) int {
		_, _ = fmt.Fprintln(p.Control.Console.Stdout, display(L, values))
		return 0
	}))
	return err
}
