package path

import (
	"math"
	"slices"

	"saddlelab/core/internal/steady"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
	"saddlelab/internal/float"
)

// chain is a string of images with fixed ends. Its slices are replaced, never changed.
type chain struct {
	Images [][]float64
	// Energies are +Inf outside the energy's domain.
	Energies []float64
}

// newChain spreads images evenly along a broken line.
func newChain(p problem.Problem, corners [][]float64, images int) chain {
	c := chain{Images: spread(corners, images), Energies: make([]float64, images)}
	for i, x := range c.Images {
		if c.Energies[i] = p.Value(x); !float.Finite(c.Energies[i]) {
			c.Energies[i] = math.Inf(1)
		}
	}
	return c
}

// arclength returns the distance along a broken line from its start to each corner.
func arclength(corners [][]float64) []float64 {
	lengths := make([]float64, len(corners))
	for i := 1; i < len(corners); i++ {
		lengths[i] = lengths[i-1] + steady.Distance(corners[i], corners[i-1])
	}
	return lengths
}

// spread returns evenly spaced points of a broken line, its ends included.
func spread(corners [][]float64, count int) [][]float64 {
	lengths, last := arclength(corners), len(corners)-1
	points := [][]float64{corners[0]}
	for i, next := 1, 1; i < count-1; i++ {
		at := lengths[last] * float64(i) / float64(count-1)
		for next < last && lengths[next] < at {
			next++
		}
		part := 0.0
		if length := lengths[next] - lengths[next-1]; length > 0 {
			part = (at - lengths[next-1]) / length
		}
		points = append(points, steady.Sum(1-part, corners[next-1], part, corners[next]))
	}
	return append(points, corners[last])
}

// bentChain returns a string from a to b that bows away from the straight line, by a part of its
// length, in a soft random direction. The line itself may share a symmetry of the ends, and a string
// on it would stay there, on top of a ridge. The length counts for no more than some widths of the
// valley, or a long string would bow into the next one.
func bentChain(p problem.Problem, a, b []float64, images int, part float64, draw uint64) chain {
	const widths = 10
	line := newChain(p, [][]float64{a, b}, images)
	top := a
	if i := slices.Index(line.Energies, slices.Max(line.Energies)); float.Finite(line.Energies[i]) {
		top = line.Images[i]
	}
	chord := steady.Sum(1, b, -1, a)
	length := vec.Normalize(chord)
	bow := vec.New(len(a))
	for passes, weight := range []float64{0.02, 0.2, 1} {
		noise := steady.Noise(p, top, draw, 1+passes*passes)
		if across := steady.Extend([][]float64{chord}, noise, 1e-9); len(across) > 1 {
			vec.Axpy(bow, weight, across[1])
		}
	}
	if across := steady.Scaled(1, bow); vec.Normalize(across) > 0 {
		length = min(length, widths*max(steady.Reach(p, a, across), steady.Reach(p, b, across)))
	}
	for height := part * length; height > 1e-6*length; height /= 4 {
		corners := slices.Clone(line.Images)
		for i := 1; i < images-1; i++ {
			corners[i] = steady.Sum(1, corners[i], height*math.Sin(math.Pi*float64(i)/float64(images-1)), bow)
		}
		if bent := newChain(p, corners, images); float.Finite(slices.Max(bent.Energies)) {
			return bent
		}
	}
	return line
}

// tangent returns the unit tangent at an inner image. It looks to the higher neighbour, from which
// the flow comes, and blends both sides at an extremum (Henkelman and Jónsson).
func (c chain) tangent(i int) []float64 {
	ahead, behind := steady.Sum(1, c.Images[i+1], -1, c.Images[i]), steady.Sum(1, c.Images[i], -1, c.Images[i-1])
	rise, fall := c.Energies[i+1]-c.Energies[i], c.Energies[i-1]-c.Energies[i]
	weight := 0.5
	switch total := math.Abs(rise) + math.Abs(fall); {
	case rise > 0 && fall < 0:
		weight = 1
	case rise < 0 && fall > 0:
		weight = 0
	case total > 0 && float.Finite(total):
		if weight = max(math.Abs(rise), math.Abs(fall)) / total; rise < fall {
			weight = 1 - weight
		}
	}
	tangent := steady.Sum(weight, ahead, 1-weight, behind)
	vec.Normalize(tangent)
	return tangent
}

// sweep spaces the images evenly and relaxes each inner one once. It also returns the greatest move
// of an image, as a part of their spacing.
func (c chain) sweep(p problem.Problem, crew *steady.Crew, monitor problem.Monitor) (chain, float64, error) {
	last := len(c.Images) - 1
	even := newChain(p, c.Images, last+1)
	spacing, moves := arclength(even.Images)[last]/float64(last), make([]float64, last)
	next := chain{slices.Clone(even.Images), slices.Clone(even.Energies)}
	err := crew.Each(last-1, func(p problem.Problem, task int) error {
		if i := task + 1; monitor.Err() == nil && float.Finite(even.Energies[i]) {
			next.Images[i], next.Energies[i] = relax(p, even.Images[i], even.tangent(i), spacing)
			moves[i] = steady.Distance(next.Images[i], c.Images[i]) / spacing
		}
		return monitor.Err()
	})
	return next, slices.Max(moves), err
}

// refined returns a string of so many images through some of this one's, after a few sweeps.
func refined(p problem.Problem, crew *steady.Crew, corners [][]float64, images int, monitor problem.Monitor) (c chain, err error) {
	const sweeps = 8
	c = newChain(p, corners, images)
	for i := 0; i < sweeps && err == nil; i++ {
		c, _, err = c.sweep(p, crew, monitor)
	}
	return c, err
}

// summits lists the images that are higher than their neighbours. An end counts too: it is a
// minimum, so a barrier hides between it and a lower neighbour.
func (c chain) summits() []int {
	var summits []int
	for i, energy := range c.Energies {
		if (i == 0 || energy > c.Energies[i-1]) && (i+1 == len(c.Energies) || energy >= c.Energies[i+1]) {
			summits = append(summits, i)
		}
	}
	return summits
}

// zoom returns the highest inner image of a finer string about a summit, and its tangent. A summit
// at an end takes finer and finer strings until its barrier shows. It returns nil if there is none.
func (c chain) zoom(p problem.Problem, crew *steady.Crew, summit int, monitor problem.Monitor) (top, tangent []float64, err error) {
	const images, levels = 7, 8
	for range levels {
		atEnd := summit == 0 || summit == len(c.Images)-1
		if c, err = refined(p, crew, c.Images[max(summit-1, 0):min(summit+2, len(c.Images))], images, monitor); err != nil {
			return nil, nil, err
		}
		inner := c.Energies[1 : images-1]
		highest := 1 + slices.Index(inner, slices.Max(inner))
		if summit = min(summit, 1) * (images - 1); !float.Finite(c.Energies[highest]) {
			break
		}
		if !atEnd || c.Energies[highest] > c.Energies[summit] {
			return c.Images[highest], c.tangent(highest), nil
		}
	}
	return nil, nil, nil
}
