package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"saddlelab/internal/testenv"
)

func (w workspace) piped(input string, args ...string) *process {
	p := w.command(args...)
	p.Stdin = strings.NewReader(input)
	return w.start(p)
}

func TestPromptThroughAPipe(t *testing.T) {
	w := newWorkspace(t)
	var input, want strings.Builder
	for _, exchange := range [][2]string{
		{"1 + 1, 'two', nil", "2\ttwo\tnil\n"},
		{"_ * 2\r", "4\n"},
		{"local n = 1\nlocal function get() return n end\nn = n + 1\nget()", "2\n"},
		{"local n = 10\nn, get(), _G.n", "10\t2\tnil\n"},
		{"local n = error('oops')\nn", "10\n"},
		{"for i = 1, 2 do\n\nprint(i)\nend", "1\n2\n"},
		{"1 +\n2\n= 5\n-- nothing\n", "3\n5\n"},
		{"x = = 1\n[[a\nb]]", "a\nb\n"},
		{"{ 1, 'a', k = { {1} }, [0.5] = true }", `{ 1, "a", k = { {...} }, [0.5] = true }` + "\n"},
		{"io.read()\nread by Lua", "read by Lua\n"},
		{"sl.grid{ n = 4, length = 1 }.volume", "1\n"},
	} {
		input.WriteString(exchange[0] + "\n")
		want.WriteString(exchange[1])
	}
	w.equal(w.expect(w.piped(input.String()+"if x then"), 0, "stdin:1: oops", "near '='", "'end' expected"), want.String())
	w.contains(w.expect(w.piped("(sl.grid{ n = 32, length = 1 }:coords())"), 0), "max 0.96875", "█")
	w.equal(w.expect(w.piped("os.exit(4)\nprint(1)"), 4), "")
}

func TestPromptAfterAScriptHasItsLocals(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", "local a = ...\nerror('late')\nlocal b = 2")
	w.equal(w.expect(w.piped("a, b, type(sl)", "-i", "s.lua", "word"), 0, "s.lua:2: late"), "word\tnil\ttable\n")
}

// terminal is a tmux server of the test's own, which runs a shell.
type terminal struct {
	workspace
	program, socket string
}

func newTerminal(t *testing.T) terminal {
	program := testenv.Program(t, "tmux")
	short, err := os.MkdirTemp("", "tmux") // the path of a socket is limited in length
	s := terminal{newWorkspace(t), program, filepath.Join(short, "socket")}
	s.must(err)
	self, err := os.Executable()
	s.must(err)
	s.must(os.Symlink(self, s.path("saddlelab")))
	s.tmux("-f", os.DevNull, "new-session", "-d", "-x", "120", "-y", "60", "-c", s.dir, "env PS1='$ ' SADDLELAB_HISTORY=history sh")
	t.Cleanup(func() {
		s.tmux("kill-server")
		s.must(os.RemoveAll(short))
	})
	return s
}

func (s terminal) tmux(args ...string) string {
	out, err := exec.Command(s.program, append([]string{"-S", s.socket}, args...)...).CombinedOutput()
	if err != nil {
		s.Fatalf("tmux %q: %v: %s", args, err, out)
	}
	return string(out)
}

// send types keys, and waits until the screen's text ends in last and has all of the rest.
func (s terminal) send(keys []string, last string, rest ...string) string {
	s.Helper()
	s.tmux(append([]string{"send-keys"}, keys...)...)
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		screen := strings.TrimSpace(s.tmux("capture-pane", "-p"))
		shown := strings.HasSuffix(screen, last)
		for _, text := range rest {
			shown = shown && strings.Contains(screen, text)
		}
		if shown {
			return screen
		} else if time.Now().After(deadline) {
			s.Fatalf("after %q, want %q and %q:\n%s", keys, last, rest, screen)
		}
	}
}

func (s terminal) enter(line, last string, rest ...string) {
	s.Helper()
	s.send([]string{line, "Enter"}, last, rest...)
}

func TestPromptInATerminal(t *testing.T) {
	t.Parallel()
	s := newTerminal(t)
	s.enter("./saddlelab", "\n>", "sl is loaded")
	s.enter("local lattice = sl.grid{ n = 64, length = 7 }", "7 }\n>")
	s.send([]string{"latt", "Tab", ".vol", "Tab", "Enter"}, "lattice.volume\n7\n>")
	s.send([]string{"Up", "C-a", "2 * ", "Enter"}, "\n14\n>")
	s.send([]string{"F = sl.models.ginz", "Tab", "{ grid = lattice,", "Enter"}, "\n>>", "ginzburg_landau{")
	s.enter("kappa = 0.1 }", "0.1 }\n>")

	s.enter("sl.flow(F, lattice:noise(1), { time = 1e6, dt = 0.01, temperature = 0.1 })", "", " left: cycle ", "residual", "energy")
	if screen := s.send([]string{"C-c"}, "interrupted\n>"); strings.Contains(screen, "residual") {
		t.Errorf("the progress was not erased:\n%s", screen)
	}
	s.enter("print 'spinning' while true do end", "\nspinning")
	s.send([]string{"C-c"}, "spinning\ninterrupted\n>")
	s.send([]string{"half a line"}, "half a line")
	s.send([]string{"C-c"}, "line^C\n>")
	s.enter("lattice.n[1]", "\n64\n>")
	s.send([]string{"C-d"}, "\n$")

	s.enter("clear; ./saddlelab; echo code $?", "\n>", "sl is loaded")
	s.send([]string{"Up"}, "> lattice.n[1]")
	s.send([]string{"C-u", "os.execute 'kill $PPID'", "Enter"}, "code 130\n$")
	s.enter("stty -a | grep -c -- -icanon", "\n0\n$")
}
