package store

import (
	"fmt"
	"math"
	"strings"

	"saddlelab/core/grid"
	"saddlelab/core/store/internal/npy"
)

const (
	boundaryMember = "grid/bc"
	schemeMember   = "grid/scheme"
)

// axisMembers names the arrays that have a number for each axis.
func axisMembers() []string {
	return []string{"grid/n", "grid/length", "grid/origin", "grid/low", "grid/high"}
}

// writeGrid adds the coordinates, which only other programs read.
func writeGrid(a *archiveWriter, g *grid.Grid) {
	spec := g.Spec()
	columns := make([][]float64, len(axisMembers()))
	var boundaries []string
	for index, axis := range spec.Axes {
		for i, x := range []float64{float64(axis.N), axis.Length, axis.Origin, axis.Low, axis.High} {
			columns[i] = append(columns[i], x)
		}
		boundaries = append(boundaries, string(axis.Boundary))
		a.numbers("grid/"+grid.AxisName(index), npy.Float, []int{axis.N}, coordinates(axis))
	}
	kind := npy.Integer
	for i, name := range axisMembers() {
		a.numbers(name, kind, []int{g.Dim()}, columns[i])
		kind = npy.Float
	}
	a.text(boundaryMember, strings.Join(boundaries, ","))
	a.text(schemeMember, string(spec.Scheme))
}

// readGrid returns nil if the file has no grid.
func readGrid(a *archive) (*grid.Grid, error) {
	if a.members[schemeMember] == nil {
		return nil, nil
	}
	scheme, err := a.text(schemeMember)
	if err != nil {
		return nil, err
	}
	list, err := a.text(boundaryMember)
	if err != nil {
		return nil, err
	}
	boundaries := strings.Split(list, ",")
	columns := make([][]float64, len(axisMembers()))
	for i, name := range axisMembers() {
		if columns[i], err = a.numbers(name, []int{len(boundaries)}); err != nil {
			return nil, err
		}
	}
	spec, points := grid.Spec{Scheme: grid.Scheme(scheme)}, 1.0
	for i, boundary := range boundaries {
		n := columns[0][i]
		// Every file with a grid has a field, so its size bounds the grid's.
		if points *= n; n != math.Trunc(n) || math.Abs(points) > deflateLimit*float64(a.size) {
			return nil, fmt.Errorf("its grid claims sizes of %v, which the file cannot hold", columns[0])
		}
		spec.Axes = append(spec.Axes, grid.Axis{
			N: int(n), Length: columns[1][i], Origin: columns[2][i], Low: columns[3][i], High: columns[4][i],
			Boundary: grid.Boundary(boundary),
		})
	}
	g, err := grid.New(spec)
	if err != nil {
		return nil, fmt.Errorf("its grid: %w", err)
	}
	return g, nil
}
