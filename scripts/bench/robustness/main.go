// Robustness runs the searches from seeded random starts, and checks every result that is called
// converged against the dense eigenvalues of its Hessian where the grid allows.
//
//	go run ./scripts/bench/robustness [-starts 300] [-methods saddle,imf,gad] [-v]
package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"saddlelab/core/problem"
	"saddlelab/core/search"
)

type method func(problem.Problem, []float64) (*search.Result, error)

var methods = map[string]method{
	"saddle": func(p problem.Problem, x []float64) (*search.Result, error) {
		return search.Saddle(p, x, search.SaddleOptions{})
	},
	"imf": func(p problem.Problem, x []float64) (*search.Result, error) {
		return search.IMF(p, x, search.IMFOptions{Beta: 2})
	},
	"gad": func(p problem.Problem, x []float64) (*search.Result, error) {
		return search.GAD(p, x, search.GADOptions{})
	},
}

func main() {
	first := flag.Uint64("first", 1, "the first seed")
	starts := flag.Uint64("starts", 300, "the number of starts")
	names := flag.String("methods", "saddle,imf,gad", "the methods to run")
	dense := flag.Int("dense", 1100, "the most points for which dense eigenvalues are taken")
	verbose := flag.Bool("v", false, "print every start")
	flag.Parse()

	wrong := 0
	for name := range strings.SplitSeq(*names, ",") {
		run, known := methods[name]
		if !known {
			fmt.Fprintf(os.Stderr, "unknown method %q: choose from saddle, imf and gad\n", name)
			os.Exit(2)
		}
		t := tally{statuses: map[search.Status]int{}}
		for seed := *first; seed < *first+*starts; seed++ {
			trial := newTrial(seed)
			result := must(run(trial.energy.Problem(), trial.start))
			right := t.add(trial.energy.Problem(), result, *dense)
			if *verbose || !right {
				fmt.Printf("%4d %-14s index %d, %d zero, %4d cycles, %5d products, dense agrees: %t; %s\n", seed, result.Status,
					result.Index, result.ZeroModes, result.Iterations, result.Work.Hessians, right, trial.description)
			}
		}
		t.print(name, int(*starts))
		wrong += t.wrong
	}
	if wrong > 0 {
		os.Exit(1)
	}
}

// tally counts the outcomes of one method.
type tally struct {
	statuses       map[search.Status]int
	checked, wrong int
	cycles         []int
}

// add reports false for a converged result whose dense index is not 1.
func (t *tally) add(p problem.Problem, result *search.Result, denseLimit int) bool {
	t.statuses[result.Status]++
	if !result.Converged() {
		return true
	}
	t.cycles = append(t.cycles, result.Iterations)
	if p.Space().Dim > denseLimit {
		return true
	}
	t.checked++
	values := denseEigenvalues(p, result.X)
	// The two solvers may differ by round-off on a value that lies at the threshold itself.
	if values[0] < -0.99*result.ZeroThreshold && values[1] >= -1.01*result.ZeroThreshold {
		return true
	}
	t.wrong++
	return false
}

func (t *tally) print(name string, starts int) {
	converged := t.statuses[search.Converged]
	fmt.Printf("%-6s %d of %d converged (%.1f%%); %d checked densely, %d with a wrong index",
		name, converged, starts, 100*float64(converged)/float64(starts), t.checked, t.wrong)
	if slices.Sort(t.cycles); converged > 0 {
		fmt.Printf("; cycles: median %d, 90%% within %d", t.cycles[converged/2], t.cycles[converged*9/10])
	}
	for _, status := range slices.Sorted(maps.Keys(t.statuses)) {
		if status != search.Converged {
			fmt.Printf("; %d %s", t.statuses[status], status)
		}
	}
	fmt.Println()
}

// denseEigenvalues returns the spectrum of P H P, ascending.
func denseEigenvalues(p problem.Problem, x []float64) []float64 {
	p.Linearize(x)
	n := len(x)
	entries, unit := make([]float64, n*n), make([]float64, n)
	for i := range n {
		clear(unit)
		unit[i] = 1
		p.Space().Project(unit)
		row := entries[i*n : (i+1)*n]
		p.Hessian(row, unit)
		p.Space().Project(row)
	}
	var solver mat.EigenSym
	if !solver.Factorize(mat.NewSymDense(n, entries), false) {
		panic("the dense eigensolver failed")
	}
	return solver.Values(nil)
}
