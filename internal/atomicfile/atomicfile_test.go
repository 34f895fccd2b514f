//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".tmp-") {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func TestFullDiskLeavesEarlierFileWhole(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	must(t, WriteBytes(path, []byte("earlier")))
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 3*bufferSize))
		return errors.Join(err, syscall.ENOSPC)
	})
	wantError(t, err, "the disk is full")
	wantContents(t, path, "earlier")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}

func TestKeepsPermissionsAndLinks(t *testing.T) {
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	must(t, os.Symlink("target", link))
	must(t, WriteBytes(link, []byte("one")))
	must(t, os.Chmod(target, 0o640))
	must(t, WriteBytes(link, []byte("two")))
	wantContents(t, target, "two")
	if info, _ := os.Lstat(link); info.Mode()&fs.ModeSymlink == 0 {
		t.Error("the link was replaced")
	}
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o640 {
		t.Errorf("mode is %v", info.Mode())
	}
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() { done <- WriteBytes(path, []byte("through")) }()
	wantContents(t, path, "through")
	must(t, <-done)
}

func TestBadTargets(t *testing.T) {
	dir := t.TempDir()
	must(t, WriteBytes(filepath.Join(dir, "file"), nil))
	must(t, os.Symlink("loop", filepath.Join(dir, "loop")))
	wantError(t, WriteBytes(dir, nil), "is a folder")
	wantError(t, WriteBytes(filepath.Join(dir, "no", "a"), nil), "does not exist")
	wantError(t, WriteBytes(filepath.Join(dir, "file", "a"), nil), "not a folder")
	wantError(t, WriteBytes(filepath.Join(dir, "loop"), nil), "loop")
	wantError(t, explain("a", &fs.PathError{Path: ".tmp-1", Err: syscall.EACCES}), "permission denied")
}
