// Package atomicfile writes files so that a reader, a crash or a full disk sees either the
// earlier contents or the whole of the new ones.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	bufferSize      = 64 << 10
	maxLinks        = 40
	temporaryPrefix = ".tmp-"
)

// WriteBytes replaces the file at path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write replaces the file at path with what fill writes to its buffered argument. After any
// failure, the earlier file is untouched and no temporary file is left. An existing file keeps
// its permissions, a symbolic link is followed, and a device or pipe is written in place.
func Write(path string, fill func(w io.Writer) error) error {
	return explain(path, write(path, fill))
}

func write(path string, fill func(io.Writer) error) error {
	earlier, err := os.Stat(path)
	if err == nil {
		if earlier.IsDir() {
			return errIsFolder
		}
		// Opening also honours a read-only file, which a rename would replace regardless.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		if !earlier.Mode().IsRegular() {
			return errors.Join(fillBuffered(file, fill), file.Close())
		}
		_ = file.Close()
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	return replace(target, earlier, fill)
}

func replace(target string, earlier fs.FileInfo, fill func(io.Writer) error) error {
	dir, _ := filepath.Split(target)
	temporary, err := createTemporary(dir)
	if err != nil {
		return err
	}
	renamed := false
	defer func() {
		if !renamed {
			_ = temporary.Close()
			_ = os.Remove(temporary.Name())
		}
	}()
	if earlier != nil {
		_ = temporary.Chmod(earlier.Mode().Perm()) // Some file systems have no permissions.
	}
	if err := fillBuffered(temporary, fill); err != nil {
		return err
	}
	if err := temporary.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err := temporary.Close(); err != nil {
		return err
	}
	err = os.Rename(temporary.Name(), target)
	renamed = err == nil
	return err
}

// createTemporary takes a folder that is empty or ends in a separator. Unlike os.CreateTemp it
// leaves the permissions to the umask.
func createTemporary(dir string) (*os.File, error) {
	return os.OpenFile(dir+temporaryPrefix+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func fillBuffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// followLinks returns the file that path names, which need not exist. It does not clean paths,
// because ".." after a linked folder is not that folder's lexical parent.
func followLinks(path string) (string, error) {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errLinkLoop
}
