package checkpoint

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// A checkpoint file is the line magic and then records. A record is a header, a body of
// header.Size bytes in gob, and the CRC-32 of both. Numbers outside the body are little-endian.
const (
	magicPrefix = "saddlelab checkpoint "
	magic       = magicPrefix + "1\n"
)

// The kinds of record, with what their bodies hold.
const (
	stepsRecord    = 's' // []step, which start at step Index
	stateRecord    = 'x' // the state at step Index
	resultRecord   = 'r' // a label and the result, after Index steps
	snapshotRecord = 'c' // a label and the method's state, after Index steps
)

type header struct {
	Kind              uint8
	Call, Index, Size int64
}

const headerSize, sumSize = 25, 4

// label identifies a call.
type label struct{ Name, Fingerprint string }

// record is a header and the place of its body in a file.
type record struct {
	header
	offset int64
}

// eachPart applies gob's Encode or Decode to the values that pointers point to.
func eachPart(pointers []any, apply func(any) error) error {
	for _, pointer := range pointers {
		list, err := parts(pointer)
		for i := 0; i < len(list) && err == nil; i++ {
			err = apply(list[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func encode(kind uint8, call, index int, pointers ...any) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, headerSize))
	if err := eachPart(pointers, gob.NewEncoder(buffer).Encode); err != nil {
		return nil, err
	}
	data := buffer.Bytes()
	h := header{kind, int64(call), int64(index), int64(len(data) - headerSize)}
	if _, err := binary.Encode(data, binary.LittleEndian, h); err != nil {
		return nil, err
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// decode reads the leading values of the body.
func (r record) decode(file *os.File, pointers ...any) error {
	decoder := gob.NewDecoder(io.NewSectionReader(file, r.offset, r.Size))
	if err := eachPart(pointers, decoder.Decode); err != nil {
		return fmt.Errorf("cannot read %s: %w", file.Name(), err)
	}
	return nil
}

// scan lists the records before the first that is cut short or damaged, and returns where they end.
func scan(file *os.File) (records []record, end int64, err error) {
	reader := bufio.NewReaderSize(file, 1<<16)
	start, _ := reader.Peek(len(magic))
	if string(start) != magic {
		if len(start) == len(magic) && bytes.HasPrefix(start, []byte(magicPrefix)) {
			return nil, 0, fmt.Errorf("%s is in a newer format: resume with the saddlelab that wrote it", file.Name())
		}
		return nil, 0, nil
	}
	skipped, _ := reader.Discard(len(magic))
	for end = int64(skipped); ; {
		h, err := check(reader)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return records, end, nil
		} else if err != nil {
			return nil, 0, err
		}
		records = append(records, record{h, end + headerSize})
		end += headerSize + h.Size + sumSize
	}
}

// check passes over one record. A damaged one counts as the end of the file.
func check(reader io.Reader) (h header, err error) {
	sum := crc32.NewIEEE()
	if err := binary.Read(io.TeeReader(reader, sum), binary.LittleEndian, &h); err != nil {
		return h, err
	}
	if _, err := io.CopyN(sum, reader, h.Size); err != nil {
		return h, err
	}
	var stored uint32
	if err := binary.Read(reader, binary.LittleEndian, &stored); err != nil {
		return h, err
	}
	if stored != sum.Sum32() || h.Size < 0 {
		return h, io.EOF
	}
	return h, nil
}
