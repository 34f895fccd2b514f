// Package npy reads and writes NumPy's array format, versions 1 to 3. Nothing is allocated on a
// header's word alone, and pickled data is never opened.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	magic         = "\x93NUMPY"
	maxHeaderSize = 64 << 10
	maxDimensions = 32
)

var errTruncated = errors.New("the file is truncated")

// Header describes an array.
type Header struct {
	Shape   []int
	fortran bool
	element element
}

// Count returns the number of elements.
func (h Header) Count() int {
	count := 1
	for _, n := range h.Shape {
		count *= n
	}
	return count
}

// IsText reports whether the elements are strings.
func (h Header) IsText() bool { return h.element.kind == 'U' }

// FormatShape writes a shape as NumPy does.
func FormatShape(shape []int) string {
	if len(shape) == 1 {
		return fmt.Sprintf("(%d,)", shape[0])
	}
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ") + ")"
}

// ReadHeader reads the start of a file of size bytes, and checks that the array fills the rest.
func ReadHeader(r io.Reader, size int64) (Header, error) {
	start := make([]byte, len(magic)+2)
	n, err := io.ReadFull(r, start)
	if n = min(n, len(magic)); string(start[:n]) != magic[:n] {
		return Header{}, errors.New("it is not in NumPy's npy format; write it with numpy.save")
	}
	if err != nil {
		return Header{}, truncation(err)
	}
	width := 4
	switch version := start[len(magic)]; version {
	case 1:
		width = 2
	case 2, 3:
	default:
		return Header{}, fmt.Errorf("npy version %d is unknown; versions 1 to 3 are read", version)
	}
	var length [4]byte
	if _, err := io.ReadFull(r, length[:width]); err != nil {
		return Header{}, truncation(err)
	}
	headerSize := binary.LittleEndian.Uint32(length[:])
	if headerSize > maxHeaderSize {
		return Header{}, fmt.Errorf("its header claims %d bytes, past the limit of %d", headerSize, maxHeaderSize)
	}
	dictionary := make([]byte, headerSize)
	if _, err := io.ReadFull(r, dictionary); err != nil {
		return Header{}, truncation(err)
	}
	header, err := parseDictionary(string(dictionary))
	if err != nil {
		return Header{}, err
	}
	return header, header.checkSize(size - int64(len(start)+width+len(dictionary)))
}

func (h Header) checkSize(held int64) error {
	claimed, span := float64(h.element.size), float64(h.element.size)
	for _, n := range h.Shape {
		claimed *= float64(n)
		span *= float64(max(n, 1))
	}
	switch {
	case claimed > float64(held):
		return fmt.Errorf("%w: shape %s needs %.0f bytes of data, and it holds %d", errTruncated, FormatShape(h.Shape), claimed, held)
	case claimed < float64(held):
		return fmt.Errorf("shape %s needs %.0f bytes of data, but it holds %d; save one array to a file", FormatShape(h.Shape), claimed, held)
	case span > min(1<<53, math.MaxInt):
		return fmt.Errorf("shape %s is too large", FormatShape(h.Shape))
	}
	return nil
}

func parseDictionary(text string) (Header, error) {
	find := func(key, value string) (string, bool) {
		match := regexp.MustCompile(`['"]` + key + `['"]\s*:\s*` + value).FindStringSubmatch(text)
		if match == nil {
			return "", false
		}
		return match[1], true
	}
	if _, structured := find("descr", `(\[)`); structured {
		return Header{}, errors.New("it holds records; save one column of them")
	}
	descr, hasType := find("descr", `['"]([^'"]*)['"]`)
	order, hasOrder := find("fortran_order", `(True|False)`)
	shape, hasShape := find("shape", `\(([^)]*)\)`)
	if !hasType || !hasOrder || !hasShape {
		return Header{}, errors.New("its header is damaged: it needs descr, fortran_order and shape")
	}
	element, err := parseElement(descr)
	if err != nil {
		return Header{}, err
	}
	header := Header{fortran: order == "True", element: element}
	for _, word := range strings.Fields(strings.ReplaceAll(shape, ",", " ")) {
		n, err := strconv.Atoi(strings.TrimSuffix(word, "L")) // Python 2 marks long integers.
		if err != nil || n < 0 || len(header.Shape) == maxDimensions {
			return Header{}, fmt.Errorf("its header is damaged: %.60q is not a shape", shape)
		}
		header.Shape = append(header.Shape, n)
	}
	return header, nil
}

func writeHeader(w io.Writer, descr string, shape []int) error {
	const alignment, prefix = 64, len(magic) + 4
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", descr, FormatShape(shape))
	text += strings.Repeat(" ", alignment-1-(prefix+len(text))%alignment) + "\n"
	start := binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text)))
	_, err := w.Write(append(start, text...))
	return err
}

func truncation(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errTruncated
	}
	return err
}
