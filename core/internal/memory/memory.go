// Package memory refuses work that cannot fit, before anything is allocated.
package memory

import (
	"fmt"
	"math"
)

// alwaysFits is the size, in bytes, up to which the system is not asked.
const alwaysFits = 32 << 20

// ceiling stands in where the system does not tell its memory.
const ceiling = min(1<<42, math.MaxInt)

// Check returns an error that names both sizes if so many bytes are more than the process can get.
func Check(bytes float64) error {
	if bytes <= alwaysFits {
		return nil
	}
	if limit := min(available(), ceiling); bytes > limit {
		return fmt.Errorf("needs about %s of memory, but only %s is available", format(bytes), format(limit))
	}
	return nil
}

func format(bytes float64) string {
	units := []string{"MB", "GB", "TB", "PB"}
	size := bytes / 1e6
	for size >= 999.5 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
