package plots

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
	"saddlelab/plots/internal/typeset"
)

// BranchPoint is a stationary state at one value of a parameter.
type BranchPoint struct {
	// Measure is what is drawn against Value: the energy, unless the y axis is labelled otherwise.
	Value, Measure float64
	Index          int
}

// Continuation is a branch of stationary states, in order. Its folds need not be among its points.
type Continuation struct {
	Parameter     string
	Points, Folds []BranchPoint
}

// Branches draws a bifurcation diagram, with a style of line for each index and the folds marked.
func Branches(branches []Continuation, o Options) (Figure, error) {
	if err := o.check(); err != nil {
		return Figure{}, err
	}
	parameter := ""
	byIndex := map[int]*chart.Curve{}
	join := func(index int, from, to BranchPoint) {
		c := byIndex[index]
		if c == nil {
			k := max(index, 0)
			style := chart.Style{Color: paletteColor(k), Width: lineWidth, Dashes: dashes(k)}
			if k > 0 && style.Dashes == nil { // only minima are solid
				style.Dashes = dashes(1)
			}
			c = &chart.Curve{Label: fmt.Sprint("index ", index), Style: style}
			byIndex[index] = c
		}
		if n := len(c.X); n == 0 || c.X[n-1] != from.Value || c.Y[n-1] != from.Measure {
			c.X, c.Y = append(c.X, math.NaN(), from.Value), append(c.Y, math.NaN(), from.Measure)
		}
		if from != to {
			c.X, c.Y = append(c.X, to.Value), append(c.Y, to.Measure)
		}
	}
	folds := chart.Curve{Style: chart.Style{Color: paletteColor(black), Marker: chart.Circle, Radius: 2.4, Hollow: true}}
	for _, b := range branches {
		parameter = cmp.Or(parameter, b.Parameter)
		b.walk(join)
		for _, f := range b.Folds {
			folds.X, folds.Y, folds.Label = append(folds.X, f.Value), append(folds.Y, f.Measure), "fold"
		}
	}
	panel := o.panel(padded(cmp.Or(typeset.Symbol(parameter), "parameter")), padded("energy"))
	for _, index := range slices.Sorted(maps.Keys(byIndex)) {
		panel.Add(*byIndex[index])
	}
	panel.Add(folds)
	return newFigure(o.Title, 1, panel), nil
}

// walk visits the pieces of the branch with their indices. The index changes at a fold, or else
// half way between two points.
func (b Continuation) walk(visit func(index int, from, to BranchPoint)) {
	points := slices.DeleteFunc(slices.Clone(b.Points), func(p BranchPoint) bool {
		return len(b.Points) > 2 && slices.ContainsFunc(b.Folds, func(f BranchPoint) bool {
			return f.Value == p.Value && f.Measure == p.Measure
		})
	})
	if len(points) == 1 {
		visit(points[0].Index, points[0], points[0])
	}
	foldBefore := map[int]BranchPoint{}
	for _, f := range b.Folds {
		foldBefore[foldPosition(points, f)] = f
	}
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		middle, isFold := foldBefore[i]
		if !isFold && from.Index == to.Index {
			visit(from.Index, from, to)
			continue
		}
		if !isFold {
			middle = BranchPoint{Value: from.Value/2 + to.Value/2, Measure: from.Measure/2 + to.Measure/2}
		}
		visit(from.Index, from, middle)
		visit(to.Index, middle, to)
	}
}

// foldPosition returns i such that the fold lies between points i-1 and i, or 0 if that is unknown.
// The two sides of a fold can run close together, so nearness alone would not tell.
func foldPosition(points []BranchPoint, fold BranchPoint) int {
	var values, measures scale.Extent
	for _, p := range points {
		values.Add(p.Value)
		measures.Add(p.Measure)
	}
	x, y := scale.Fit(values, false, 0, math.NaN(), math.NaN()), scale.Fit(measures, false, 0, math.NaN(), math.NaN())
	away := func(p BranchPoint) float64 {
		return math.Hypot(x.Fraction(p.Value)-x.Fraction(fold.Value), y.Fraction(p.Measure)-y.Fraction(fold.Measure))
	}
	best, least := 0, math.Inf(1)
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		turns := (from.Value <= fold.Value) == (to.Value <= fold.Value) || from.Value == fold.Value || to.Value == fold.Value
		if d := away(from) + away(to); turns && from.Index != to.Index && d < least {
			best, least = i, d
		}
	}
	return best
}
