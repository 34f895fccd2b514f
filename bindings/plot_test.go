package bindings

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestPicturesGoWhereTheHostSays(t *testing.T) {
	s, out := newSession(t), t.TempDir()
	s.host.WritePath = func(name string) (string, error) { return filepath.Join(out, name), nil }
	if _, err := s.RunString(`require "saddlelab.plot".lines({ 1, 2 }, "a.svg")`, "test"); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(out, "a.svg")); err != nil {
		t.Error(err)
	}
	if stray, _ := os.ReadDir("."); len(stray) > 0 {
		t.Errorf("the working folder holds %v", stray)
	}
}

func TestAnInterruptedPictureIsNotWritten(t *testing.T) {
	s := newSession(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s.host.Context = func() context.Context { return ctx }
	if _, err := s.RunString(`pcall(require "saddlelab.plot".lines, { 1, 2 }, "a.png")`, "test"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want an interruption", err)
	}
	if stray, _ := os.ReadDir("."); len(stray) > 0 {
		t.Errorf("the working folder holds %v", stray)
	}
}
