package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

var (
	errIsFolder = errors.New("it is a folder; give a file name")
	errLinkLoop = errors.New("its symbolic links form a loop")
)

// writeError hides the temporary file's name, which means nothing to the user.
type writeError struct {
	path, cause string
	err         error
}

func (e *writeError) Error() string { return fmt.Sprintf("cannot write %s: %s", e.path, e.cause) }
func (e *writeError) Unwrap() error { return e.err }

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	return &writeError{path, cause(path, err), err}
}

func cause(path string, err error) string {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	switch {
	case errors.Is(err, syscall.ENOSPC):
		return "the disk is full; free some space or write elsewhere"
	case errors.Is(err, syscall.EDQUOT):
		return "the disk quota is used up; free some space or write elsewhere"
	case errors.Is(err, syscall.EROFS):
		return "the file system is read-only; write elsewhere"
	case errors.Is(err, fs.ErrPermission):
		return "permission denied; make the file and its folder writable, or write elsewhere"
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Sprintf("the folder %s does not exist; create it first", filepath.Dir(path))
	case errors.Is(err, syscall.ENOTDIR):
		return fmt.Sprintf("%s is not a folder", filepath.Dir(path))
	case errors.As(err, &pathErr):
		return pathErr.Err.Error()
	case errors.As(err, &linkErr):
		return linkErr.Err.Error()
	}
	return err.Error()
}
