package rate

import (
	"fmt"
	"math"

	"saddlelab/core/internal/memory"
	"saddlelab/core/internal/par"
	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// The factorization advances by panels of rows, and each of its tasks takes a tile of a panel's width.
const panel = 48

func denseRatio(a, b *hessian, options Options) (logRatio, error) {
	n := len(a.weight)
	if err := memory.Check(4 * float64(n) * float64(n)); err != nil {
		return logRatio{}, fmt.Errorf("the dense method on %d unknowns: %w; use the stochastic method", n, err)
	}
	lower := make([][]float64, n)
	for i := range lower {
		lower[i] = vec.New(i + 1)
	}
	var logs [2]float64
	unit, column := vec.New(n), vec.New(n)
	for k, h := range []*hessian{a, b} {
		for i, row := range lower {
			if err := options.Monitor.Err(); err != nil {
				return logRatio{}, err
			}
			unit[i] = 1
			h.apply(column, unit)
			unit[i] = 0
			copy(row, column)
		}
		var err error
		if logs[k], err = logDeterminant(lower, options.Monitor); err != nil {
			return logRatio{}, err
		}
	}
	return logRatio{log: logs[0] - logs[1]}, nil
}

// logDeterminant overwrites the rows of a lower triangle with their Cholesky factor. It is
// written on the Gram kernel because gonum's takes ten times as long at these sizes.
func logDeterminant(lower [][]float64, monitor problem.Monitor) (float64, error) {
	n, total := len(lower), 0.0
	for first := 0; first < n; first += panel {
		if err := monitor.Err(); err != nil {
			return 0, err
		}
		end := min(first+panel, n)
		eliminate(lower, first, end, first, end)
		for i := first; i < end; i++ {
			total += 2 * math.Log(lower[i][i])
		}
		if !float.Finite(total) {
			return 0, errNotPositive
		}
		par.Each((n-end+panel-1)/panel, func(_, tile int) {
			eliminate(lower, end+tile*panel, min(end+(tile+1)*panel, n), first, end)
		})
	}
	return total, nil
}

// eliminate finishes the factor in rows top to bottom and columns first to end, given all that is left of and above them.
func eliminate(lower [][]float64, top, bottom, first, end int) {
	const cached = 512
	var known [panel * panel]float64
	for from := 0; from < first; from += cached {
		simd.AddGram(known[:], lower[top:bottom], lower[first:end], from, min(from+cached, first), false)
	}
	for i := top; i < bottom; i++ {
		row := lower[i]
		for j := first; j < min(end, i+1); j++ {
			rest := row[j] - known[(i-top)*(end-first)+j-first] - simd.Dot(row[first:j], lower[j][first:j])
			if j == i {
				row[j] = math.Sqrt(rest)
			} else {
				row[j] = rest / lower[j][j]
			}
		}
	}
}
