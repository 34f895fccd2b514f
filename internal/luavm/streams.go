package luavm

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// file is what a Lua file handle holds. The reader or the writer is nil if its mode lacks them.
type file struct {
	name   string
	reader *bufio.Reader
	writer io.Writer
	// system is nil for a standard stream or a pipe, and closer is nil for a standard stream.
	system *os.File
	closer func() error
	// pending has been written but not yet passed on.
	pending          []byte
	buffered, closed bool
}

// streams holds on only to files that need work at exit. The collector closes the others.
type streams struct {
	stdin, stdout *file
	// input and output are the default files.
	input, output *lua.LUserData
	metatable     *lua.LTable
	dirty, pipes  []*file
	failure       error
}

func (s *streams) write(f *file, data []byte) error {
	const bufferSize = 32 << 10
	if f.writer == nil {
		return syscall.EBADF
	}
	if f.system != nil && f.reader != nil && f.reader.Buffered() > 0 {
		if _, err := s.seek(f, 0, io.SeekCurrent); err != nil {
			return err
		}
	}
	if !slices.Contains(s.dirty, f) {
		s.dirty = append(s.dirty, f)
	}
	if f.pending = append(f.pending, data...); f.buffered && len(f.pending) < bufferSize {
		return nil
	}
	return s.drain(f)
}

func (s *streams) drain(f *file) error {
	if len(f.pending) == 0 {
		return nil
	}
	_, err := f.writer.Write(f.pending)
	f.pending = f.pending[:0]
	return s.remember(f, err)
}

// remember keeps the first failure to write, since few scripts look at what write returns.
func (s *streams) remember(f *file, err error) error {
	if err != nil && s.failure == nil && !errors.Is(err, syscall.EPIPE) {
		reason, _ := systemError(err)
		s.failure = fmt.Errorf("cannot write %s: %s", f.name, reason)
	}
	return err
}

// flush lets whatever reads a file next see all that was written.
func (s *streams) flush() {
	for _, f := range s.dirty {
		_ = s.drain(f) // remembered
	}
	s.dirty = nil
}

func (s *streams) seek(f *file, offset int64, whence int) (int64, error) {
	if f.system == nil {
		return 0, syscall.ESPIPE
	}
	if err := s.drain(f); err != nil {
		return 0, err
	}
	if f.reader != nil && whence == io.SeekCurrent {
		offset -= int64(f.reader.Buffered())
	}
	position, err := f.system.Seek(offset, whence)
	if f.reader != nil && err == nil {
		f.reader.Reset(f.system)
	}
	return position, err
}

func (s *streams) closeFile(f *file) error {
	f.closed = true
	s.pipes = slices.DeleteFunc(s.pipes, func(pipe *file) bool { return pipe == f })
	return cmp.Or(s.drain(f), s.remember(f, f.closer()))
}

func (s *streams) close() error {
	s.flush()
	for len(s.pipes) > 0 {
		_ = s.closeFile(s.pipes[0]) // remembered
	}
	return s.failure
}

// open takes a valid mode of C's fopen.
func (vm *VM) open(name, mode string) (*file, error) {
	vm.streams.flush()
	path, flags, err := vm.locate(name, mode)
	if err != nil {
		return nil, err
	}
	system, err := os.OpenFile(path, flags, 0o666)
	for try := 0; errors.Is(err, syscall.EMFILE) && try < 10; try++ { // close forgotten files
		runtime.GC()
		time.Sleep(time.Millisecond << try)
		system, err = os.OpenFile(path, flags, 0o666)
	}
	if err != nil {
		return nil, err
	}
	f := &file{name: name, system: system, closer: system.Close, buffered: true}
	if flags&os.O_WRONLY == 0 {
		f.reader = bufio.NewReader(system)
	}
	if flags != os.O_RDONLY {
		f.writer = system
	}
	if mode[0] == 'a' && f.reader == nil {
		_, _ = system.Seek(0, io.SeekEnd) // only so that seek() tells the size; a device refuses
	}
	return f, nil
}

func (vm *VM) locate(name, mode string) (path string, flags int, err error) {
	files, access := vm.options.Files, os.O_WRONLY
	if strings.Contains(mode, "+") {
		access = os.O_RDWR
	}
	switch {
	case mode[0] == 'w':
		path, err = files.WritePath(name)
		return path, access | os.O_CREATE | os.O_TRUNC, err
	case mode[0] == 'a':
		path, err = files.UpdatePath(name, true)
		return path, access | os.O_CREATE | os.O_APPEND, err
	case access == os.O_RDWR:
		path, err = files.UpdatePath(name, false)
		return path, access, err
	}
	return files.ReadPath(name), os.O_RDONLY, nil
}

// shell prepares a command that shares the script's streams.
func (vm *VM) shell(line string) *exec.Cmd {
	vm.streams.flush()
	command := exec.Command("/bin/sh", "-c", line)
	if runtime.GOOS == "windows" {
		command = exec.Command("cmd", "/C", line)
	}
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, unwrapped(vm.options.Stdout), unwrapped(vm.options.Stderr)
	return command
}

// unwrapped returns the terminal behind a writer that says it has one.
func unwrapped(w io.Writer) io.Writer {
	if wrapper, ok := w.(interface{ Unwrap() io.Writer }); ok {
		return wrapper.Unwrap()
	}
	return w
}

func (vm *VM) openPipe(line, mode string) (*file, error) {
	command, f := vm.shell(line), &file{name: line, buffered: true}
	ours, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	if mode == "r" {
		command.Stdout, f.reader = theirs, bufio.NewReader(ours)
	} else {
		ours, theirs = theirs, ours
		command.Stdin, f.writer = theirs, ours
	}
	defer theirs.Close()
	if err := command.Start(); err != nil {
		return nil, errors.Join(err, ours.Close())
	}
	if f.closer = waitFor(command, ours); mode == "w" {
		vm.streams.pipes = append(vm.streams.pipes, f)
	}
	return f, nil
}

// waitFor ignores the command's status, as Lua 5.1 does.
func waitFor(command *exec.Cmd, pipe *os.File) func() error {
	return func() error {
		err := pipe.Close()
		_ = command.Wait()
		return err
	}
}

// systemError returns what C's strerror and errno would.
func systemError(err error) (reason string, code int) {
	var errno syscall.Errno
	var onPath *fs.PathError
	if errors.As(err, &errno) {
		return strings.ToUpper(errno.Error()[:1]) + errno.Error()[1:], int(errno)
	} else if errors.As(err, &onPath) {
		err = onPath.Err
	}
	return err.Error(), 0
}

// pushFailure returns nil, a message and a code. The name may be empty.
func pushFailure(L *lua.LState, name string, err error) int {
	if IsFatal(err) {
		Raise(L, err)
	}
	reason, code := systemError(err)
	if name != "" {
		reason = name + ": " + reason
	}
	return push(L, lua.LNil, lua.LString(reason), lua.LNumber(code))
}

func pushResult(L *lua.LState, name string, err error) int {
	if err != nil {
		return pushFailure(L, name, err)
	}
	return push(L, lua.LTrue)
}
