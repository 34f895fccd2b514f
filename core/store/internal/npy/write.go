package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// Type is the element type under which numbers are written.
type Type string

// The types that are written.
const (
	Float   Type = "<f8"
	Integer Type = "<i8"
	Boolean Type = "|b1"
)

// Write writes an array in C order whose values are the parts, one after another.
func Write(w io.Writer, kind Type, shape []int, parts ...[]float64) error {
	if err := writeHeader(w, string(kind), shape); err != nil {
		return err
	}
	var buffer []byte
	for _, part := range parts {
		for chunk := range slices.Chunk(part, chunkElements) {
			buffer = buffer[:0]
			for _, value := range chunk {
				switch kind {
				case Float:
					buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(value))
				case Integer:
					buffer = binary.LittleEndian.AppendUint64(buffer, uint64(int64(value)))
				case Boolean:
					buffer = append(buffer, byte(value))
				}
			}
			if _, err := w.Write(buffer); err != nil {
				return err
			}
		}
	}
	return nil
}

// WriteText writes a string as an array of no dimensions.
func WriteText(w io.Writer, text string) error {
	runes := []rune(text)
	if len(runes) > maxTextLength {
		return fmt.Errorf("a string of %d characters is past the limit of %d", len(runes), maxTextLength)
	}
	if len(runes) == 0 {
		runes = []rune{0}
	}
	if err := writeHeader(w, fmt.Sprintf("<U%d", len(runes)), nil); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, runes)
}
