package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/scale"
)

// Transition is a chain of states between two minima.
type Transition struct {
	Images   []State
	Energies []float64
	// Arclength may be nil, and is then measured between the images, from 0 to 1.
	Arclength       []float64
	Saddles, Minima []Stationary
	// Unconverged images need not pass through the saddles and minima, which are then left out.
	Unconverged bool
}

// role is what a stop on a path is. The higher roles are the first to get thumbnails.
type role int

const (
	imageRole role = iota
	minimumRole
	endRole
	saddleRole
)

type stop struct {
	State
	at, energy float64
	role       role
}

// Path draws the energy along a path, with thumbnails of its states above it.
// A path of points in the plane is drawn beside it instead.
func Path(t Transition, o Options) (Figure, error) {
	if n := len(t.Energies); len(t.Images) != n || t.Arclength != nil && len(t.Arclength) != n {
		return Figure{}, fmt.Errorf("a path needs an image and an arclength for each of its %d energies, got %d and %d",
			n, len(t.Images), len(t.Arclength))
	}
	if err := checkStates(o, slices.Concat(t.Images, statesOf(t.Saddles), statesOf(t.Minima))...); err != nil {
		return Figure{}, err
	}
	stops := t.stops()
	panel := o.panel(chart.Axis{Label: "arclength", Margin: 0.03}, chart.Axis{Label: "energy", Margin: 0.08})
	curve := smoothCurve(stops)
	if t.Unconverged {
		curve.Label, curve.Dashes = "not converged", dashes(1)
	}
	panel.Add(curve)
	panel.Add(markStops(stops, func(s stop) (x, y float64) { return s.at, s.energy })...)
	if len(stops) > 0 && !slices.ContainsFunc(stops, func(s stop) bool { return len(s.Point) != 2 }) && o.thumbnails(1) > 0 {
		return newFigure(o.Title, 2, panel, planePath(stops)), nil
	}
	shown := chooseStops(stops, o.thumbnails(max(7, min(11, 2+len(t.Saddles)+len(t.Minima)))))
	var states []State
	for _, s := range shown {
		states = append(states, s.State)
	}
	pictures, colors, err := miniatures(states, o)
	if err != nil {
		return Figure{}, err
	}
	for i, s := range shown {
		thumbnail := chart.Thumbnail{Picture: pictures[i], Border: chart.Gray(90), Target: &[2]float64{s.at, s.energy}}
		switch s.role {
		case saddleRole:
			thumbnail.Border, thumbnail.Caption = paletteColor(red), "saddle\n$ΔF$ = "+scale.Number(s.energy-stops[0].energy, 3)
		case minimumRole:
			thumbnail.Caption = "minimum"
		}
		panel.Strip = append(panel.Strip, thumbnail)
	}
	panel.Colors, panel.Width = colors, chart.StripWidth(len(shown))
	return newFigure(o.Title, 1, panel), nil
}

// distance is Euclidean, and infinite between states of different shapes.
func distance(a, b State) float64 {
	if len(a.Fields) != len(b.Fields) || len(a.Point) != len(b.Point) {
		return math.Inf(1)
	}
	d := floats.Distance(a.Point, b.Point, 2)
	for k, f := range a.Fields {
		if len(f.Values) != len(b.Fields[k].Values) {
			return math.Inf(1)
		}
		d = math.Hypot(d, floats.Distance(f.Values, b.Fields[k].Values, 2))
	}
	return d
}

// stops lists the images with the saddles and minima among them, in order.
func (t Transition) stops() []stop {
	n, at := len(t.Images), t.Arclength
	if at == nil && n > 0 {
		at = make([]float64, n)
		for i := 1; i < n; i++ {
			at[i] = at[i-1] + distance(t.Images[i-1], t.Images[i])
		}
		if total := at[n-1]; total > 0 && float.Finite(total) {
			floats.Scale(1/total, at)
		} else {
			at = counting(0, n)
			floats.Scale(1/float64(max(1, n-1)), at)
		}
	}
	stops := make([]stop, n)
	for i := range stops {
		stops[i] = stop{State: t.Images[i], at: at[i], energy: t.Energies[i]}
		if i == 0 || i == n-1 {
			stops[i].role = endRole
		}
	}
	if t.Unconverged {
		return stops
	}
	for _, s := range t.Saddles {
		stops = insertStop(stops, stop{State: s.State, energy: s.Energy, role: saddleRole})
	}
	for _, s := range t.Minima {
		stops = insertStop(stops, stop{State: s.State, energy: s.Energy, role: minimumRole})
	}
	return stops
}

// insertStop puts a state between the two neighbours from which it is the least detour, or in
// the place of one that it all but equals.
func insertStop(stops []stop, s stop) []stop {
	best, fraction, least := -1, 0.0, math.Inf(1)
	for i := 1; i < len(stops); i++ {
		a, b := distance(stops[i-1].State, s.State), distance(s.State, stops[i].State)
		if detour := a + b - distance(stops[i-1].State, stops[i].State); detour < least && a+b > 0 {
			best, fraction, least = i, a/(a+b), detour
		}
	}
	if best < 0 {
		return stops
	}
	const near = 0.02
	if fraction < near || fraction > 1-near {
		if same := &stops[best-1+int(math.Round(fraction))]; same.role == imageRole {
			s.at = same.at
			*same = s
		}
		return stops
	}
	s.at = stops[best-1].at + fraction*(stops[best].at-stops[best-1].at)
	return slices.Insert(stops, best, s)
}

// smoothCurve interpolates the energies by monotone cubics, which invent no extremum.
func smoothCurve(stops []stop) chart.Curve {
	curve := chart.Curve{Style: chart.Style{Color: paletteColor(blue), Width: lineWidth}}
	regular := len(stops) > 2
	for i, s := range stops {
		curve.X, curve.Y = append(curve.X, s.at), append(curve.Y, s.energy)
		regular = regular && float.Finite(s.at) && float.Finite(s.energy) && (i == 0 || s.at > stops[i-1].at)
	}
	var spline interp.FritschButland
	if !regular || spline.Fit(curve.X, curve.Y) != nil {
		return curve
	}
	const pieces = 8
	knots := curve.X
	curve.X, curve.Y = []float64{knots[0]}, curve.Y[:1:1]
	for i := 1; i < len(knots); i++ {
		for k := 1; k <= pieces; k++ {
			x := knots[i-1] + (knots[i]-knots[i-1])*float64(k)/pieces
			if float.Finite(x) {
				curve.X, curve.Y = append(curve.X, x), append(curve.Y, spline.Predict(x))
			}
		}
	}
	return curve
}

func markStops(stops []stop, place func(stop) (x, y float64)) []chart.Curve {
	end := chart.Style{Color: paletteColor(black), Marker: chart.Circle, Radius: 2.6}
	curves := []chart.Curve{
		imageRole:   {Style: chart.Style{Color: paletteColor(blue), Marker: chart.Circle, Radius: 1.6}},
		minimumRole: {Style: end},
		endRole:     {Style: end},
		saddleRole:  {Style: chart.Style{Color: paletteColor(red), Marker: chart.Diamond, Radius: 3}},
	}
	for _, s := range stops {
		c := &curves[s.role]
		x, y := place(s)
		c.X, c.Y = append(c.X, x), append(c.Y, y)
	}
	return curves
}

func planePath(stops []stop) chart.Panel {
	panel := chart.Panel{X: padded("$x_1$"), Y: padded("$x_2$")}
	line := chart.Curve{Style: chart.Style{Color: paletteColor(blue), Width: lineWidth}}
	for _, s := range stops {
		line.X, line.Y = append(line.X, s.Point[0]), append(line.Y, s.Point[1])
	}
	panel.Add(line)
	panel.Add(markStops(stops, func(s stop) (x, y float64) { return s.Point[0], s.Point[1] })...)
	if saddles := &panel.Curves[1+saddleRole]; len(saddles.X) > 0 {
		saddles.Label = "saddle"
	}
	return panel
}

// chooseStops picks up to n stops: by role, and within a role, the farthest from those picked.
func chooseStops(stops []stop, n int) []stop {
	rest := slices.Clone(stops)
	var chosen []stop
	clearance := func(s stop) float64 {
		least := math.Inf(1)
		for _, c := range chosen {
			least = min(least, math.Abs(c.at-s.at))
		}
		return least
	}
	for len(chosen) < n && len(rest) > 0 {
		best := 0
		for i, s := range rest {
			if cmp.Or(cmp.Compare(s.role, rest[best].role), cmp.Compare(clearance(s), clearance(rest[best]))) > 0 {
				best = i
			}
		}
		chosen = append(chosen, rest[best])
		rest = slices.Delete(rest, best, best+1)
	}
	slices.SortStableFunc(chosen, func(a, b stop) int { return cmp.Compare(a.at, b.at) })
	return chosen
}
