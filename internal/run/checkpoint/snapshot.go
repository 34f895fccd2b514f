package checkpoint

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"saddlelab/internal/atomicfile"
)

// snapshotOwner returns the number of the call whose snapshot an earlier attempt left at a depth.
// It is read once, so that quick calls cost no access to the disk.
func (j *Journal) snapshotOwner(depth int) int {
	for len(j.owners) < depth {
		var h header
		if file, err := os.Open(j.snapshotPath(len(j.owners) + 1)); err == nil {
			_ = binary.Read(io.NewSectionReader(file, int64(len(magic)), headerSize), binary.LittleEndian, &h)
			_ = file.Close()
		}
		j.owners = append(j.owners, int(h.Call))
	}
	return j.owners[depth-1]
}

func (a *attempt) openSnapshot() error {
	if a.journal.snapshotOwner(a.depth) != a.number {
		return nil
	}
	file, err := os.Open(a.journal.snapshotPath(a.depth))
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return a.refuse(err)
	}
	a.snapshotFile = file
	switch records, _, err := scan(file); {
	case err != nil:
		return a.refuse(err)
	case len(records) == 0:
		a.journal.settings.Warn(fmt.Sprintf("%s: %s starts again, because %s is damaged", a.Where, a.Name, file.Name()))
	case int(records[0].Call) == a.number: // a call that was repeated may have replaced it
		a.snapshot = records[0]
		return a.checkLabel(file, a.snapshot)
	}
	a.closeSnapshot()
	return nil
}

func (a *attempt) closeSnapshot() {
	if a.snapshotFile != nil {
		_ = a.snapshotFile.Close() // it was only read
		a.snapshotFile = nil
	}
}

// Restore fills state from the snapshot that the call resumes from, if there is one.
func (a *attempt) Restore(state any) (bool, error) {
	if a.snapshotFile == nil {
		return false, nil
	}
	defer a.closeSnapshot()
	if err := a.snapshot.decode(a.snapshotFile, new(label), state); err != nil {
		return false, a.refuse(err)
	}
	return true, nil
}

// Due reports whether it is time for a snapshot.
func (a *attempt) Due() bool { return time.Until(a.due) <= 0 }

// Save replaces the snapshot. A failure costs a warning, not the computation.
func (a *attempt) Save(state any) error {
	start := time.Now()
	if err := a.save(state); err != nil {
		a.journal.warn(a.Call, err)
	}
	a.due = time.Now().Add(a.journal.interval(time.Since(start)))
	return nil
}

func (a *attempt) save(state any) error {
	if a.stopped { // the state need not say so
		return nil
	}
	if err := a.storeSteps(); err != nil {
		return err
	}
	if a.journal.file != nil {
		_ = a.journal.file.Sync() // a snapshot whose steps are lost is not used
	}
	data, err := encode(snapshotRecord, a.number, a.seen.stored, a.label(), state)
	if err != nil {
		return err
	}
	a.stored = true
	return atomicfile.Write(a.journal.snapshotPath(a.depth), func(w io.Writer) error {
		_, err := io.Copy(w, io.MultiReader(strings.NewReader(magic), bytes.NewReader(data)))
		return err
	})
}
