package plots

import (
	"cmp"
	"fmt"
	"maps"
	"math"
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
	if all := len(graph.Edges); !o.AllEdges {
		if graph.Edges = withoutShortcuts(graph.Edges, len(states)); len(graph.Edges) < all {
			graph.Footer += "\nArrows that a chain implies are left out"
		}
	}
	byIndex, energies := map[int][]int{}, make([]float64, len(states))
	var allEnergies, allCoordinates scale.Extent
	for _, s := range states {
		allEnergies.Add(s.Energy)
		allCoordinates.Add(s.Point...)
	}
	for i, s := range states {
		byIndex[s.Index], energies[i] = append(byIndex[s.Index], i), beyondRoundOff(s.Energy, allEnergies)
	}
	digits := distinctDigits(energies)
	for i, s := range states {
		caption := fmt.Sprintf("%d: %s", i+1, scale.Number(energies[i], digits))
		if len(s.Fields) == 0 && len(s.Point) == 2 {
			x, y := beyondRoundOff(s.Point[0], allCoordinates), beyondRoundOff(s.Point[1], allCoordinates)
			caption += fmt.Sprintf("\n(%s, %s)", scale.Number(x, 3), scale.Number(y, 3))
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

// withoutShortcuts drops each edge whose end can be reached along the others.
func withoutShortcuts(edges [][2]int, states int) [][2]int {
	next := make([][]int, states)
	for _, e := range edges {
		next[e[0]] = append(next[e[0]], e[1])
	}
	return slices.DeleteFunc(edges, func(e [2]int) bool {
		from, to := e[0], e[1]
		next[from] = slices.DeleteFunc(next[from], func(state int) bool { return state == to })
		reached := make([]bool, states)
		for queue := []int{from}; len(queue) > 0 && !reached[to]; queue = queue[1:] {
			for _, state := range next[queue[0]] {
				if !reached[state] {
					reached[state], queue = true, append(queue, state)
				}
			}
		}
		if !reached[to] {
			next[from] = append(next[from], to)
		}
		return reached[to]
	})
}

// beyondRoundOff returns x, or 0 if x is negligible beside the others of its kind.
func beyondRoundOff(x float64, others scale.Extent) float64 {
	if math.Abs(x) < 1e-9*max(-others.Min, others.Max) {
		return 0
	}
	return x
}
