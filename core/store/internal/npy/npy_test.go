package npy

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"
)

func file(dictionary, data string) []byte {
	return append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(dictionary))), dictionary+data...)
}

func array(descr, shape, data string) []byte {
	return file("{'descr': "+descr+", 'fortran_order': False, 'shape': "+shape+", }\n", data)
}

func read(data []byte) (Header, []float64, error) {
	r := bytes.NewReader(data)
	header, err := ReadHeader(r, r.Size())
	if err != nil {
		return header, nil, err
	}
	values, err := header.ReadValues(r)
	return header, values, err
}

func TestHeaderOfAnotherWriter(t *testing.T) {
	_, got, err := read(file(`{"shape":(2L,3L),"fortran_order":True,"descr":"|i1"}`, "\x01\x04\x02\x05\x03\xfa"))
	if !slices.Equal(got, []float64{1, 2, 3, 4, 5, -6}) {
		t.Errorf("got %v, %v", got, err)
	}
}

var refusals = map[string][]byte{
	"not in NumPy's":   []byte("1,2,3\n"),
	"version 9":        []byte(magic + "\x09\x00\x00\x00"),
	"limit of 65536":   []byte(magic + "\x02\x00\xff\xff\xff\xff"),
	"needs descr":      file("{}", ""),
	"8000000000000000": array("'<f8'", "(100000, 100000, 100000)", "12345678"),
	"truncated":        array("'<f8'", "(4294967296, 4294967296)", ""),
	"too large":        array("'<f8'", "(4294967296, 4294967296, 0)", ""),
	"not a shape":      array("'<f8'", "(-1, -1)", "12345678"),
	"one array":        array("'|u1'", "(1,)", "12"),
	"pickled":          array("'|O'", "(1,)", "12345678"),
	"complex":          array("'<c8'", "(1,)", "12345678"),
	"records":          array("[('a', '<f8')]", "(1,)", "12345678"),
	"astype":           array("'<M8[s]'", "(1,)", "12345678"),
	"text":             array("'<U2'", "(1,)", "12345678"),
	"too many digits":  array("'<i8'", "(1,)", "\xff\xff\xff\xff\xff\xff\xff\x7f"),
}

func TestRefusals(t *testing.T) {
	for want, data := range refusals {
		if _, _, err := read(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryTruncationIsNamed(t *testing.T) {
	whole := array("'<f4'", "(2,)", "12345678")
	for n := range len(whole) {
		if _, _, err := read(whole[:n]); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range refusals {
		f.Add(data)
	}
	f.Add(file("{'descr': '>f2', 'fortran_order': True, 'shape': (2, 2)}", "12345678"))
	f.Fuzz(func(t *testing.T, data []byte) {
		header, values, err := read(data)
		if err == nil && (len(values) != header.Count() || len(values) > len(data)) {
			t.Fatalf("%d values from %d bytes with shape %v", len(values), len(data), header.Shape)
		}
	})
}
