package store

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m, 100) }

// box has cells of size 0.5, 0.25 and 0.125.
func box(sizes ...int) *grid.Grid {
	var spec grid.Spec
	for a, n := range sizes {
		spec.Axes = append(spec.Axes, grid.Axis{N: n, Length: float64(n) / float64(int(2)<<a)})
	}
	return et.Must(grid.New(spec))
}

// ramp counts from start in C order.
func ramp(g *grid.Grid, start float64) *grid.Field {
	values := make([]float64, g.Size())
	for i := range values {
		values[i] = start + float64(i)
	}
	return et.Must(g.Field(values))
}

// sample is what testdata/version1.npz holds.
func sample() Record {
	g := et.Must(grid.New(grid.Spec{Scheme: grid.FD2, Axes: []grid.Axis{
		{N: 3, Length: 1.5, Origin: -1, Boundary: grid.Dirichlet, Low: -1, High: 2},
		{N: 2, Length: 0.1},
	}}))
	step := func(energy, residual float64) any {
		return Record{Entries: []Entry{{"energy", energy}, {"residual", residual}}}
	}
	mode := func(start float64) any { return []any{ramp(g, start).AsDirection(), ramp(g, -start).AsDirection()} }
	return Record{"result", []Entry{
		{"status", "converged"}, {"converged", true}, {"energy", 0.1}, {"index", 1},
		{"fields", []any{ramp(g, 0), ramp(g, 0.5)}},
		{"eigenvalues", []any{-0.25, 3.0}}, {"modes", []any{mode(10), mode(20)}}, {"neutral_modes", []any{}},
		{"history", []any{step(0.3, 1), step(0.1, 1e-13)}},
		{"work", Record{Entries: []Entry{{"gradients", 7.0}}}},
		{"notes", []any{"∇φ", 2.0, ""}},
	}}
}

// spelled writes data out in full, so that equal strings mean equal bits.
func spelled(data any) string {
	switch data := data.(type) {
	case *grid.Field:
		return fmt.Sprintf("%v %v %x", data.Grid().Spec(), data.Edges(), mapped(data.Values(), math.Float64bits))
	case []any:
		return fmt.Sprint(mapped(data, spelled))
	case Record:
		return fmt.Sprintf("%s%q", data.Class, mapped(data.Entries, func(e Entry) string { return e.Key + "=" + spelled(e.Data) }))
	}
	return fmt.Sprintf("%T %#[1]v", data)
}

func reader(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func roundTrip(name string, data any, g *grid.Grid) (any, error) {
	f := et.Must(formatOf(name))
	var file bytes.Buffer
	if err := f.write(&file, data); err != nil {
		return nil, err
	}
	return f.read(reader(file.Bytes()), g, Options{})
}

func TestFieldsSurviveEveryFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var spec grid.Spec
		for _, n := range rapid.SliceOfN(rapid.IntRange(1, 4), 1, 3).Draw(t, "n") {
			length := rapid.SampledFrom([]float64{1, float64(n), 3e-9, 7e11}).Draw(t, "length")
			spec.Axes = append(spec.Axes, grid.Axis{
				N: n, Length: length, Origin: length * float64(rapid.IntRange(-1, 1).Draw(t, "origin")),
				Boundary: rapid.SampledFrom([]grid.Boundary{grid.Periodic, grid.Neumann}).Draw(t, "bc"),
			})
		}
		g := et.Must(grid.New(spec))
		value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 2, 234, math.Copysign(0, -1), math.Inf(-1), math.NaN(), 5e-324}))
		field := et.Must(g.Field(rapid.SliceOfN(value, g.Size(), g.Size()).Draw(t, "values")))
		for _, name := range []string{"a.npy", "a.npz", "a.csv", "a.tsv", "a.dat"} {
			if got, err := roundTrip(name, field, g); err != nil || spelled(got) != spelled(field) {
				t.Fatalf("%s: got %s, %v", name, spelled(got), err)
			}
		}
	})
}

func TestAnyDataSurvivesNPZ(t *testing.T) {
	g := box(2, 1)
	var draw func(t *rapid.T, depth int) any
	draw = func(t *rapid.T, depth int) any {
		leaves := []any{1.5, math.Inf(1), 3, true, "", "é", ramp(g, 1), ramp(g, 2)}
		if depth == 0 || rapid.IntRange(0, 3).Draw(t, "leaf") == 0 {
			return rapid.SampledFrom(leaves).Draw(t, "value")
		}
		list, record := []any{}, Record{}
		for _, key := range rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"a", "a/a", "", "grid", "contents"}), 0, 3, rapid.ID).Draw(t, "keys") {
			if len(list) > 0 && rapid.Bool().Draw(t, "repeat") {
				list = append(list, list[0])
			} else {
				list = append(list, draw(t, depth-1))
			}
			record.Entries = append(record.Entries, Entry{key, list[len(list)-1]})
		}
		return rapid.SampledFrom([]any{list, record}).Draw(t, "kind")
	}
	rapid.Check(t, func(t *rapid.T) {
		data := draw(t, 4)
		if got, err := roundTrip("a.npz", data, nil); err != nil || spelled(got) != spelled(data) {
			t.Fatalf("wrote %s\nread  %s, %v", spelled(data), spelled(got), err)
		}
	})
}

func TestVersion1(t *testing.T) {
	const kept = "testdata/version1.npz"
	if got, err := Load(kept, nil, Options{}); err != nil || spelled(got) != spelled(sample()) {
		t.Errorf("got %s, %v", spelled(got), err)
	}
	path := filepath.Join(t.TempDir(), "new.npz")
	if err := Save(path, sample()); err != nil || !bytes.Equal(et.Must(os.ReadFile(path)), et.Must(os.ReadFile(kept))) {
		t.Errorf("the bytes differ from those of an earlier run (%v)", err)
	}
}

func TestDamagedNPZIsNeverMisread(t *testing.T) {
	field := ramp(box(3), 1)
	var file bytes.Buffer
	if err := writeNPZ(&file, field); err != nil {
		t.Fatal(err)
	}
	for i := range file.Len() {
		if _, err := readNPZ(reader(file.Bytes()[:i]), nil, Options{}); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("cut at %d: %v", i, err)
		}
		flipped := bytes.Clone(file.Bytes())
		flipped[i] ^= 4
		if got, err := readNPZ(reader(flipped), nil, Options{}); err == nil && spelled(got) != spelled(field) {
			t.Fatalf("a flipped bit at %d gives %s", i, spelled(got))
		}
	}
}

// FuzzContents varies the table of contents, which a checksum would hide from a fuzzer of bytes.
func FuzzContents(f *testing.F) {
	whole := et.Must(os.ReadFile("testdata/version1.npz"))
	f.Add(et.Must(et.Must(openArchive(reader(whole))).text(contentsMember)))
	f.Add(`{"type":"list","length":1000000000000,"parts":[{"type":"record"}]}`)
	f.Add(`{"type":"list","length":2,"parts":[{"type":"mixed","parts":[{"type":"list"},{"type":"number","array":"energy"}]}]}`)
	f.Fuzz(func(t *testing.T, contents string) {
		a := et.Must(openArchive(reader(whole)))
		data, err := decoder{a, et.Must(readGrid(a))}.decodeContents(contents)
		if err != nil {
			return
		}
		if again, err := roundTrip("a.npz", data, nil); err != nil || spelled(again) != spelled(data) {
			t.Fatalf("read %s\nthen %s, %v", spelled(data), spelled(again), err)
		}
	})
}
