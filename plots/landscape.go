package plots

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// Stationary is a state with its energy and index.
type Stationary struct {
	State
	Energy float64
	Index  int
}

func statesOf(list []Stationary) []State {
	states := make([]State, len(list))
	for i, s := range list {
		states[i] = s.State
	}
	return states
}

// Landscape draws states as thumbnails, in a row for each index, with energy rising to the right.
// Edges lead from one state to another, by their positions in the list; captions count from 1.
func Landscape(states []Stationary, edges [][2]int, o Options) (Figure, error) {
	if err := checkStates(o, statesOf(states)...); err != nil {
		return Figure{}, err
	}
	pictures, colors, err := miniatures(statesOf(states), o)
	if err != nil {
		return Figure{}, err
	}
	graph := &chart.Graph{Footer: "Under each state: its number and energy"}
	if len(states) == 0 {
		graph.Footer = "No states"
	}
	seen := map[[2]int]bool{}
	for i, e := range edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= len(states) {
			return Figure{}, fmt.Errorf("edge %d joins states %d and %d, but there are %d", i+1, e[0]+1, e[1]+1, len(states))
		}
		if !seen[e] && e[0] != e[1] {
			seen[e], graph.Edges = true, append(graph.Edges, e)
		}
	}
	byIndex, energies := map[int][]int{}, make([]float64, len(states))
	for i, s := range states {
		byIndex[s.Index], energies[i] = append(byIndex[s.Index], i), s.Energy
	}
	digits := distinctDigits(energies)
	for i, s := range states {
		caption := fmt.Sprintf("%d: %s", i+1, scale.Number(s.Energy, digits))
		if len(s.Fields) == 0 && len(s.Point) == 2 {
			caption += fmt.Sprintf("\n(%s, %s)", coordinateText(s.Point[0], states), coordinateText(s.Point[1], states))
		}
		graph.Nodes = append(graph.Nodes, chart.Thumbnail{Picture: pictures[i], Caption: caption, Border: chart.Gray(90)})
	}
	turn := 0
	for _, index := range slices.Backward(slices.Sorted(maps.Keys(byIndex))) {
		nodes := byIndex[index]
		slices.SortStableFunc(nodes, func(i, j int) int { return cmp.Compare(energies[i], energies[j]) })
		graph.Layers = append(graph.Layers, chart.Layer{Label: fmt.Sprint("index ", index), Nodes: nodes})
		for _, node := range nodes {
			if slices.ContainsFunc(graph.Edges, func(e [2]int) bool { return e[0] == node }) {
				graph.Nodes[node].Border = paletteColor(turn)
				turn++
			}
		}
	}
	return newFigure(o.Title, 1, chart.Panel{Graph: graph, Colors: colors}), nil
}

// coordinateText writes a coordinate, as 0 if it is round-off beside those of the other states.
func coordinateText(x float64, states []Stationary) string {
	for _, s := range states {
		if len(s.Point) == 2 && max(x, -x) < 1e-7*max(s.Point[0], -s.Point[0], s.Point[1], -s.Point[1]) {
			return "0"
		}
	}
	return scale.Number(x, 3)
}
