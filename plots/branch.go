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

// Continuation is a branch of stationary states, in order. Its folds and other bifurcations need
// not be among its points.
type Continuation struct {
	Parameter                   string
	Points, Folds, Bifurcations []BranchPoint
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
	others := chart.Curve{Style: chart.Style{Color: paletteColor(black), Marker: chart.Square}}
	for _, b := range branches {
		parameter = cmp.Or(parameter, b.Parameter)
		b.walk(join)
		for _, f := range b.Folds {
			folds.X, folds.Y, folds.Label = append(folds.X, f.Value), append(folds.Y, f.Measure), "fold"
		}
		for _, p := range b.Bifurcations {
			if !p.among(b.Folds) {
				others.X, others.Y, others.Label = append(others.X, p.Value), append(others.Y, p.Measure), "bifurcation"
			}
		}
	}
	panel := o.panel(padded(cmp.Or(typeset.Symbol(parameter), "parameter")), padded("energy"))
	for _, index := range slices.Sorted(maps.Keys(byIndex)) {
		panel.Add(*byIndex[index])
	}
	panel.Add(folds, others)
	return newFigure(o.Title, 1, panel), nil
}

func (p BranchPoint) among(points []BranchPoint) bool {
	return slices.ContainsFunc(points, func(q BranchPoint) bool { return q.Value == p.Value && q.Measure == p.Measure })
}

// walk visits the pieces of the branch with their indices. The index changes at a bifurcation,
// or else half way between two points.
func (b Continuation) walk(visit func(index int, from, to BranchPoint)) {
	points := slices.DeleteFunc(slices.Clone(b.Points), func(p BranchPoint) bool {
		return len(b.Points) > 2 && (p.among(b.Folds) || p.among(b.Bifurcations))
	})
	if len(points) == 1 {
		visit(points[0].Index, points[0], points[0])
	}
	changeBefore := map[int]BranchPoint{}
	for _, p := range slices.Concat(b.Bifurcations, b.Folds) {
		changeBefore[changePosition(points, p, p.among(b.Folds))] = p
	}
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		middle, located := changeBefore[i]
		if !located && from.Index == to.Index {
			visit(from.Index, from, to)
			continue
		}
		if !located {
			middle = BranchPoint{Value: from.Value/2 + to.Value/2, Measure: from.Measure/2 + to.Measure/2}
		}
		visit(from.Index, from, middle)
		visit(to.Index, middle, to)
	}
}

// changePosition returns i such that a bifurcation lies between points i-1 and i, or 0 if that is unknown.
// The two sides of a fold can run close together, so nearness alone would not tell.
func changePosition(points []BranchPoint, change BranchPoint, fold bool) int {
	var values, measures scale.Extent
	for _, p := range points {
		values.Add(p.Value)
		measures.Add(p.Measure)
	}
	x, y := scale.Fit(values, false, 0, math.NaN(), math.NaN()), scale.Fit(measures, false, 0, math.NaN(), math.NaN())
	away := func(p BranchPoint) float64 {
		return math.Hypot(x.Fraction(p.Value)-x.Fraction(change.Value), y.Fraction(p.Measure)-y.Fraction(change.Measure))
	}
	best, least := 0, math.Inf(1)
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		sameSide := (from.Value <= change.Value) == (to.Value <= change.Value)
		possible := sameSide == fold || from.Value == change.Value || to.Value == change.Value
		if d := away(from) + away(to); possible && from.Index != to.Index && d < least {
			best, least = i, d
		}
	}
	return best
}
