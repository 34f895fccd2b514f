package store

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"saddlelab/core/internal/memory"
	"saddlelab/core/store/internal/npy"
)

const (
	memberSuffix = ".npy"
	// deflateLimit is the most that zip's compression can shrink anything.
	deflateLimit = 1032
	// dosEpoch is 1 January 1980, in zip's form. Every member has that date, so that files repeat.
	dosEpoch = 1<<5 | 1
)

// archiveWriter writes the arrays of an npz file. After an error it does nothing.
type archiveWriter struct {
	zip   *zip.Writer
	names map[string]bool
	err   error
}

// add writes a member and returns its name, which is made unique.
func (a *archiveWriter) add(name string, write func(io.Writer) error) string {
	name = strings.ToValidUTF8(strings.ReplaceAll(name, "\x00", "_"), "_")
	for a.names[name] {
		name += "_"
	}
	a.names[name] = true
	if a.err == nil {
		var w io.Writer
		//nolint:staticcheck // Modified would add a time stamp that depends on the zone.
		if w, a.err = a.zip.CreateHeader(&zip.FileHeader{Name: name + memberSuffix, ModifiedDate: dosEpoch}); a.err == nil {
			a.err = write(w)
		}
	}
	return name
}

func (a *archiveWriter) numbers(name string, kind npy.Type, shape []int, parts ...[]float64) string {
	return a.add(name, func(w io.Writer) error { return npy.Write(w, kind, shape, parts...) })
}

func (a *archiveWriter) text(name, text string) string {
	return a.add(name, func(w io.Writer) error { return npy.WriteText(w, text) })
}

// archive is the arrays of an npz file that have yet to be read.
type archive struct {
	members map[string]*zip.File
	size    int64
}

func openArchive(file *io.SectionReader) (*archive, error) {
	reader, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // Nothing is unpacked.
		return nil, errors.New("the file is truncated, or is not in NumPy's npz format")
	}
	a := &archive{map[string]*zip.File{}, file.Size()}
	for _, member := range reader.File {
		if name, isArray := strings.CutSuffix(member.Name, memberSuffix); isArray {
			a.members[name] = member
		}
	}
	return a, nil
}

func (a *archive) names() []string { return slices.Sorted(maps.Keys(a.members)) }

// read hands a member to use, and then checks its checksum.
func (a *archive) read(name string, use func(io.Reader, npy.Header) error) error {
	member := a.members[name]
	if member == nil {
		return fmt.Errorf("it lacks the array %.60q", name)
	}
	delete(a.members, name)
	if err := a.readMember(member, use); err != nil {
		return fmt.Errorf("array %.60q: %w", name, err)
	}
	return nil
}

func (a *archive) readMember(member *zip.File, use func(io.Reader, npy.Header) error) error {
	if member.CompressedSize64 > uint64(a.size) || member.UncompressedSize64/deflateLimit > member.CompressedSize64 ||
		member.UncompressedSize64 > math.MaxInt64 {
		return fmt.Errorf("it claims %d bytes, more than the file can hold", member.UncompressedSize64)
	}
	r, err := member.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	header, err := npy.ReadHeader(r, int64(member.UncompressedSize64))
	if err != nil {
		return err
	}
	if err := memory.Check(16 * float64(header.Count())); err != nil {
		return fmt.Errorf("it %w", err)
	}
	if err := use(r, header); err != nil {
		return err
	}
	if _, err := io.Copy(io.Discard, r); err != nil {
		return fmt.Errorf("the file is damaged: %w", err)
	}
	return nil
}

// numbers reads an array that must have the given shape.
func (a *archive) numbers(name string, shape []int) (values []float64, err error) {
	err = a.read(name, func(r io.Reader, header npy.Header) (err error) {
		if !slices.Equal(header.Shape, shape) {
			return fmt.Errorf("its shape is %s, but should be %s", npy.FormatShape(header.Shape), npy.FormatShape(shape))
		}
		values, err = header.ReadValues(r)
		return err
	})
	return values, err
}

func (a *archive) text(name string) (text string, err error) {
	err = a.read(name, func(r io.Reader, header npy.Header) (err error) {
		text, err = header.ReadText(r)
		return err
	})
	return text, err
}
