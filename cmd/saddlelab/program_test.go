package main

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// The tests run their own executable as the program, which this variable tells it to be.
const asProgram = "SADDLELAB_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	if err := os.Setenv(asProgram, "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// workspace is an empty working folder.
type workspace struct {
	*testing.T
	dir string
}

// process is the program, with its output. It has an exit code once it has ended.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	ended          chan struct{}
}

func newWorkspace(t *testing.T) workspace { return workspace{t, t.TempDir()} }

func (w workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w workspace) write(name, contents string) {
	w.Helper()
	w.must(os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	w.must(os.WriteFile(w.path(name), []byte(contents), 0o666))
}

func (w workspace) read(name string) string {
	w.Helper()
	data, err := os.ReadFile(w.path(name))
	w.must(err)
	return string(data)
}

func (w workspace) has(name string) bool {
	_, err := os.Stat(w.path(name))
	return err == nil
}

func (w workspace) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// outputs returns the files that a script wrote in a folder.
func (w workspace) outputs(folder string) map[string]string {
	files := map[string]string{}
	w.must(fs.WalkDir(os.DirFS(w.path(folder)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(name, "run.") {
			files[name] = w.read(filepath.Join(folder, name))
		}
		return err
	}))
	return files
}

func (w workspace) command(args ...string) *process {
	program, err := os.Executable()
	w.must(err)
	ctx, cancel := context.WithTimeout(w.Context(), 2*time.Minute) // only against a hang
	w.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, program, args...), ended: make(chan struct{})}
	p.Dir, p.Stdout, p.Stderr = w.dir, &p.stdout, &p.stderr
	return p
}

func (w workspace) start(p *process) *process {
	w.must(p.Start())
	go func() {
		_ = p.Wait()
		close(p.ended)
	}()
	return p
}

// until waits for a condition, and returns false if the process ends first.
func (p *process) until(condition func() bool) bool {
	for !condition() {
		select {
		case <-p.ended:
			return false
		case <-time.After(200 * time.Microsecond):
		}
	}
	return true
}

// expect waits for the end, and checks the exit code and that standard error has the given texts.
func (w workspace) expect(p *process, code int, texts ...string) string {
	w.Helper()
	<-p.ended
	stderr := p.stderr.String()
	if got := p.ProcessState.ExitCode(); got != code || strings.Contains(stderr, "goroutine ") {
		w.Fatalf("%q: exit code %d, want %d\n%s", p.Args[1:], got, code, stderr)
	}
	for _, text := range texts {
		if !strings.Contains(stderr, text) {
			w.Errorf("%q: standard error lacks %q:\n%s", p.Args[1:], text, stderr)
		}
	}
	return p.stdout.String()
}

// run returns the output of a command that must succeed.
func (w workspace) run(args ...string) string {
	w.Helper()
	return w.expect(w.start(w.command(args...)), 0)
}

func (w workspace) fails(code int, text string, args ...string) string {
	w.Helper()
	return w.expect(w.start(w.command(args...)), code, text)
}

func (w workspace) equal(got, want string) {
	w.Helper()
	if got != want {
		w.Errorf("got  %q\nwant %q", got, want)
	}
}

func (w workspace) contains(got string, wanted ...string) {
	w.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			w.Errorf("%q is not in:\n%s", want, got)
		}
	}
}
