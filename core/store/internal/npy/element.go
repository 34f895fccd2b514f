package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const maxTextLength = 1 << 24

// element is a NumPy dtype: its kind letter, its size in bytes and its byte order.
type element struct {
	kind  byte
	size  int
	order binary.ByteOrder
}

func parseElement(descr string) (element, error) {
	e := element{order: binary.LittleEndian}
	if strings.HasPrefix(descr, ">") {
		e.order = binary.BigEndian
	}
	if name := strings.TrimLeft(descr, "<>|="); name != "" {
		e.kind = name[0]
		e.size, _ = strconv.Atoi(name[1:])
	}
	switch {
	case e.kind == 'O':
		return e, errors.New("it holds pickled Python objects, which are never read; save an array of numbers")
	case e.kind == 'c':
		return e, errors.New("it holds complex numbers; save the real part")
	case e.kind == 'U' && e.size > 0 && e.size <= maxTextLength:
		e.size *= 4
		return e, nil
	case e.kind == 'b' && e.size == 1,
		e.kind == 'f' && slices.Contains([]int{2, 4, 8}, e.size),
		(e.kind == 'i' || e.kind == 'u') && slices.Contains([]int{1, 2, 4, 8}, e.size):
		return e, nil
	}
	return e, fmt.Errorf("its element type %.20q is not read; convert it with astype(float)", descr)
}

// decode converts one element, and reports whether a float64 holds it exactly.
func (e element) decode(data []byte) (float64, bool) {
	var bits uint64
	switch e.size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(e.order.Uint16(data))
	case 4:
		bits = uint64(e.order.Uint32(data))
	default:
		bits = e.order.Uint64(data)
	}
	switch {
	case e.kind == 'f' && e.size == 8:
		return math.Float64frombits(bits), true
	case e.kind == 'f' && e.size == 4:
		return float64(math.Float32frombits(uint32(bits))), true
	case e.kind == 'f':
		return halfPrecision(bits), true
	case e.kind == 'i':
		unused := 64 - 8*e.size
		signed := int64(bits<<unused) >> unused
		value := float64(signed)
		return value, value < 1<<63 && int64(value) == signed
	}
	value := float64(bits)
	return value, value < 1<<64 && uint64(value) == bits
}

func halfPrecision(bits uint64) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return sign * math.Inf(1)
	}
	return math.NaN()
}
