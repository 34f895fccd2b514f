package store

import (
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/internal/testenv"
)

// runPeer saves the files in an empty folder, and there runs a script of testdata.
func runPeer(t *testing.T, module, script string, files map[string]any) {
	python, path := testenv.Python(t, module), et.Must(filepath.Abs("testdata/"+script))
	t.Chdir(t.TempDir())
	for name, data := range files {
		if err := Save(name, data); err != nil {
			t.Fatal(err)
		}
	}
	if output, err := exec.Command(python, path).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

func TestAgainstNumPy(t *testing.T) {
	g, line := box(2, 3, 4), box(4)
	runPeer(t, "numpy", "numpy_peer.py", map[string]any{
		"ours.npy": ramp(g, 0), "columns.txt": ramp(g, 0), "matrix.csv": ramp(box(2, 3), 0), "result.npz": sample(),
	})
	expect := func(name string, g *grid.Grid, options Options, want any) {
		if got, err := Load(name, g, options); err != nil || spelled(got) != spelled(want) {
			t.Errorf("%s: got %s, %v", name, spelled(got), err)
		}
	}
	ramps := et.Must(filepath.Glob("ramp-*"))
	if len(ramps) != 49 {
		t.Errorf("NumPy wrote %d ramps", len(ramps))
	}
	for _, name := range ramps {
		expect(name, g, Options{}, ramp(g, 0))
	}
	expect("repacked.npz", nil, Options{}, sample())
	expect("two.npz", g, Options{Name: "v"}, ramp(g, 0))
	expect("half.npy", line, Options{}, et.Must(line.Field([]float64{-1.5, 0x1p-24, 65504, math.Inf(1)})))
	expect("mask.npy", line, Options{}, et.Must(line.Field([]float64{1, 0, 0, 1})))

	for name, want := range map[string]string{
		"two.npz": "arrays u, v", "transposed.npy": "transposing", "objects.npy": "pickled", "future.npz": "version is 2",
	} {
		if _, err := Load(name, g, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestAgainstVTK(t *testing.T) {
	runPeer(t, "vtkmodules", "vtk_peer.py", map[string]any{
		"box.vti": ramp(box(2, 3, 4), 0.1), "result.vti": sample(),
		"line.vti": Record{Entries: []Entry{{`a<&"b`, ramp(box(5), 0)}}},
	})
}
