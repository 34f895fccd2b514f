package path

import (
	"cmp"
	"math"
	"slices"

	"saddlelab/core/internal/downhill"
	"saddlelab/core/search"
)

// link is a saddle with its two ways down, and the numbers of the minima in which they end.
type link struct {
	Saddle *search.Result
	Ways   [2]*downhill.Descent
	Ends   [2]int
}

// crossing is a link taken from one of its sides, 0 or 1, to the other.
type crossing struct {
	link
	from int
}

// route returns the crossings from a to b whose highest saddle is lowest, and the fewest such, or nil.
func (n *progress) route() []crossing {
	links := slices.Clone(n.Links)
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.Saddle.Energy, b.Saddle.Energy) })
	for count := range links {
		routes := make([][]crossing, len(n.Minima))
		for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
			for _, l := range links[:count+1] {
				for from, here := range l.Ends {
					if next := l.Ends[1-from]; here == queue[0] && next != 0 && routes[next] == nil {
						routes[next] = append(slices.Clip(routes[here]), crossing{l, from})
						queue = append(queue, next)
					}
				}
			}
		}
		if routes[1] != nil {
			return routes[1]
		}
	}
	return nil
}

func (n *progress) attempts(gap [2]int) (count int) {
	for _, tried := range n.Tried {
		if tried == gap || tried == [2]int{gap[1], gap[0]} {
			count++
		}
	}
	return count
}

// cost is nothing between minima that a saddle joins. Otherwise it is the square of their distance,
// so that two short gaps are better than one long one, and it grows with every failed attempt.
func (n *progress) cost(i, j int) float64 {
	if slices.ContainsFunc(n.Links, func(l link) bool { return l.Ends == [2]int{i, j} || l.Ends == [2]int{j, i} }) {
		return 0
	}
	attempts := n.attempts([2]int{i, j})
	if attempts >= maxAttempts {
		return math.Inf(1)
	}
	distance := n.Distances[max(i, j)][min(i, j)] / n.Distances[1][0]
	return distance * distance * math.Pow(3, float64(attempts))
}

// nextGap returns the first pair of minima that no saddle joins on the cheapest way from a to b.
func (n *progress) nextGap() (gap [2]int, found bool) {
	total := slices.Repeat([]float64{math.Inf(1)}, len(n.Minima))
	next, done := make([]int, len(total)), make([]bool, len(total))
	total[1] = 0
	for {
		nearest := -1
		for i, cost := range total {
			if !done[i] && !math.IsInf(cost, 1) && (nearest < 0 || cost < total[nearest]) {
				nearest = i
			}
		}
		if nearest < 0 {
			break
		}
		done[nearest] = true
		for i := range total {
			if !done[i] && total[nearest]+n.cost(i, nearest) < total[i] {
				total[i], next[i] = total[nearest]+n.cost(i, nearest), nearest
			}
		}
	}
	for i := 0; done[0] && i != 1; i = next[i] {
		if n.cost(i, next[i]) > 0 {
			return [2]int{i, next[i]}, true
		}
	}
	return gap, false
}
