package npy

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

const chunkElements = 8 << 10

// ReadValues reads the numbers that follow the header, and returns them in C order.
func (h Header) ReadValues(r io.Reader) ([]float64, error) {
	if h.IsText() {
		return nil, errors.New("it holds text, not numbers")
	}
	values := make([]float64, h.Count())
	size := h.element.size
	buffer := make([]byte, size*min(len(values), chunkElements))
	for start := 0; start < len(values); start += chunkElements {
		chunk := values[start:min(start+chunkElements, len(values))]
		if _, err := io.ReadFull(r, buffer[:size*len(chunk)]); err != nil {
			return nil, truncation(err)
		}
		for i := range chunk {
			var exact bool
			if chunk[i], exact = h.element.decode(buffer[size*i:]); !exact {
				return nil, fmt.Errorf("the integer near %g has too many digits for a float; round it with astype(float)", chunk[i])
			}
		}
	}
	if h.fortran {
		values = fromFortran(values, h.Shape)
	}
	return values, nil
}

// ReadText reads the single string that follows the header.
func (h Header) ReadText(r io.Reader) (string, error) {
	if !h.IsText() || h.Count() != 1 {
		return "", errors.New("it does not hold one string")
	}
	data := make([]byte, h.element.size)
	if _, err := io.ReadFull(r, data); err != nil {
		return "", truncation(err)
	}
	var text strings.Builder
	for i := 0; i < len(data); i += 4 {
		text.WriteRune(rune(h.element.order.Uint32(data[i:])))
	}
	return strings.TrimRight(text.String(), "\x00"), nil
}

func fromFortran(source []float64, shape []int) []float64 {
	result := make([]float64, len(source))
	for from, value := range source {
		to := 0
		for _, n := range shape {
			to = to*n + from%n
			from /= n
		}
		result[to] = value
	}
	return result
}
