package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"saddlelab/internal/params"
)

// Request is a sweep as a user asks for it, by flags or by sl.sweep.
type Request struct {
	Script string
	Args   []string
	Axes   []Axis
	// Settings are the same for every case.
	Settings []params.Setting
	// Out is the sweep's folder, Jobs the cases at a time, and Cluster "slurm" or "local".
	// Zero values leave each to the command line.
	Out     string
	Jobs    int
	Cluster string
	Sbatch  []string
}

// Failed tells of the cases that failed. It is empty if none did.
func Failed(rows []Row) string {
	first, count := find(rows, func(row Row) bool { return row.Error != "" })
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d cases failed; the first is case %d: %s", count, len(rows), first+1, rows[first].Error)
}

// Warned tells of the cases that succeeded but wrote to standard error, where a search that did
// not converge would otherwise go unseen. It is empty if none did.
func Warned(rows []Row) string {
	first, count := find(rows, func(row Row) bool {
		info, err := os.Stat(filepath.Join(row.Folder, StderrFile))
		return row.Error == "" && err == nil && info.Size() > 0
	})
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d cases printed warnings; the first is in %s", count, len(rows), filepath.Join(rows[first].Folder, StderrFile))
}

func find(rows []Row, matches func(Row) bool) (first, count int) {
	for i, row := range slices.Backward(rows) {
		if matches(row) {
			first, count = i, count+1
		}
	}
	return first, count
}
