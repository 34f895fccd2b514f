package bindings

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"
	"gonum.org/v1/gonum/floats"

	"saddlelab/bindings/internal/api"
	"saddlelab/plots"
)

func notPlottable(want string, thing lua.LValue) (plots.Figure, error) {
	return plots.Figure{}, fmt.Errorf("expected %s, got %s", want, api.Describe(thing))
}

func plotInteger(t lua.LValue, key string) (int, error) {
	n, err := api.Natural.Check(key, plotMember(t, key))
	if err != nil {
		return 0, err
	}
	return n.(int), nil
}

func plotNumbersAt(t lua.LValue, key string) ([]float64, error) {
	numbers, ok := plotNumbers(plotMember(t, key))
	if !ok && hasPlotMember(t, key) {
		return nil, fmt.Errorf("%s must be a list of numbers, got %s", key, api.Describe(plotMember(t, key)))
	}
	return numbers, nil
}

func toPlotStationary(v lua.LValue) (plots.Stationary, error) {
	if plotMember(v, "energy").Type() != lua.LTNumber {
		return plots.Stationary{}, fmt.Errorf("expected a result, got %s", api.Describe(v))
	}
	state, stateErr := toPlotState(v)
	index, indexErr := plotInteger(v, "index")
	return plots.Stationary{State: state, Energy: plotNumberAt(v, "energy"), Index: index}, cmp.Or(stateErr, indexErr)
}

func buildSpectrumPlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	if values, ok := plotNumbers(thing); ok {
		return plots.Spectrum(plots.Eigenpairs{Values: values}, o.figure())
	}
	if !hasPlotMember(thing, "eigenvalues") {
		return notPlottable("a result with eigenvalues, such as sl.classify gives", thing)
	}
	values, valuesErr := plotNumbersAt(thing, "eigenvalues")
	modes, modesErr := plotList("modes", plotMember(thing, "modes"), toPlotState)
	if err := cmp.Or(valuesErr, modesErr); err != nil {
		return plots.Figure{}, err
	}
	zeroModes, _ := plotInteger(thing, "zero_modes")
	return plots.Spectrum(plots.Eigenpairs{Values: values, Modes: modes, ZeroModes: zeroModes}, o.figure())
}

func buildPathPlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	if !hasPlotMember(thing, "images") {
		return notPlottable("what sl.path returns", thing)
	}
	t := plots.Transition{Unconverged: plotMember(thing, "converged") == lua.LFalse}
	var errs [5]error
	t.Images, errs[0] = plotList("images", plotMember(thing, "images"), toPlotState)
	t.Energies, errs[1] = plotNumbersAt(thing, "energies")
	t.Arclength, errs[2] = plotNumbersAt(thing, "arclength")
	t.Saddles, errs[3] = plotList("saddles", plotMember(thing, "saddles"), toPlotStationary)
	t.Minima, errs[4] = plotList("minima", plotMember(thing, "minima"), toPlotStationary)
	if err := cmp.Or(errs[:]...); err != nil {
		return plots.Figure{}, err
	}
	return plots.Path(t, o.figure())
}

func toPlotEdge(v lua.LValue) ([2]int, error) {
	if pair, ok := api.Entries(v); ok && len(pair) == 2 {
		named := plotListOf(nil)
		named.RawSetString("from", pair[0])
		named.RawSetString("to", pair[1])
		v = named
	}
	from, fromErr := plotInteger(v, "from")
	to, toErr := plotInteger(v, "to")
	return [2]int{from - 1, to - 1}, cmp.Or(fromErr, toErr)
}

func buildLandscapePlot(_ *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	list := plotMember(thing, "states")
	if _, isList := api.Entries(thing); isList {
		list = thing
	} else if list == lua.LNil {
		return notPlottable("what sl.landscape returns, or a list of results", thing)
	}
	states, statesErr := plotList("states", list, toPlotStationary)
	edges, edgesErr := plotList("edges", plotMember(thing, "edges"), toPlotEdge)
	if err := cmp.Or(statesErr, edgesErr); err != nil {
		return plots.Figure{}, err
	}
	return plots.Landscape(states, edges, o.figure())
}

// branchMeasure evaluates the option y at a point of a branch.
func branchMeasure(c *api.Call, y any, point lua.LValue) (float64, error) {
	if function, ok := y.(*lua.LFunction); ok {
		results, err := c.Invoke(function, point)
		if err != nil {
			return 0, err
		}
		first := append(results, lua.LNil)[0]
		if n, ok := first.(lua.LNumber); ok {
			return float64(n), nil
		}
		return 0, fmt.Errorf("the function y must return a number, got %s", api.Describe(first))
	}
	if y == "energy" {
		return plotNumberAt(point, "energy"), nil
	}
	state, err := toPlotState(point)
	if err != nil {
		return 0, err
	}
	values, cell := state.Point, 1.0
	if state.Fields != nil {
		values = state.Fields[0].Values
		for _, axis := range state.Fields[0].Axes {
			cell *= axis.Length / float64(axis.N)
		}
	}
	switch y {
	case "min":
		return slices.Min(values), nil
	case "max":
		return slices.Max(values), nil
	case "mean":
		return floats.Sum(values) / float64(len(values)), nil
	case "norm":
		return floats.Norm(values, 2) * math.Sqrt(cell), nil
	}
	return (slices.Max(values) - slices.Min(values)) / 2, nil
}

func buildBranchPlot(c *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error) {
	things, isList := api.Entries(thing)
	if !isList {
		things = []lua.LValue{thing}
	}
	toPoint := func(v lua.LValue) (plots.BranchPoint, error) {
		if plotMember(v, "value").Type() != lua.LTNumber {
			return plots.BranchPoint{}, errors.New("a point of a branch needs the value of the parameter")
		}
		index, _ := plotInteger(v, "index")
		measure, err := branchMeasure(c, o.Value("y"), v)
		return plots.BranchPoint{Value: plotNumberAt(v, "value"), Measure: measure, Index: index}, err
	}
	var branches []plots.Continuation
	for _, v := range things {
		if !hasPlotMember(v, "points") {
			return notPlottable("what sl.follow returns, or a list of such", v)
		}
		points, pointsErr := plotList("points", plotMember(v, "points"), toPoint)
		folds, foldsErr := plotList("folds", plotMember(v, "folds"), toPoint)
		others, othersErr := plotList("bifurcations", plotMember(v, "bifurcations"), toPoint)
		if err := cmp.Or(pointsErr, foldsErr, othersErr); err != nil {
			return plots.Figure{}, err
		}
		branches = append(branches, plots.Continuation{
			Parameter: lua.LVAsString(plotMember(v, "param")), Points: points, Folds: folds, Bifurcations: others,
		})
	}
	options := o.figure()
	measure, _ := o.Value("y").(string)
	if measure != "" && measure != "energy" {
		measure += " of $u$"
	}
	options.Y.Label = cmp.Or(options.Y.Label, &measure)
	return plots.Branches(branches, options)
}
