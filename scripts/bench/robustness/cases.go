package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"saddlelab/core/energy"
	"saddlelab/core/expr"
	"saddlelab/core/grid"
)

// trial is a random energy with a random start. Its parameters are drawn from ranges with
// a metastable or an ordered state.
type trial struct {
	description string
	energy      *energy.Energy
	start       []float64
}

// draft collects the choices for a trial. Lengths and energies are in the model's own units.
type draft struct {
	*rand.Rand
	description string
	sizes       []int
	lengths     []float64
	metric      energy.Metric
	// mean is the mean of the start.
	mean float64
	// density takes the field and the unit of length.
	density func(u expr.Value, unit float64) expr.Value
	// pattern is the start before bumps and noise are added, or nil.
	pattern func(x []float64) float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func apply(op expr.Op, args ...expr.Value) expr.Value { return must(expr.Apply(op, args...)) }

// polynomial returns Σ coef[i] uⁱ.
func polynomial(u expr.Value, coef ...float64) expr.Value {
	var sum expr.Value = 0.0
	for i := len(coef) - 1; i >= 0; i-- {
		sum = apply(expr.Add, apply(expr.Mul, sum, u), coef[i])
	}
	return sum
}

func (d *draft) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

func pick[T any](d *draft, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d *draft) ginzburgLandau(dim int) {
	kappa := d.between(0.025, 0.045)
	switch dim {
	case 1:
		d.sizes = []int{pick(d, 24, 37, 64, 100, 128, 257, 400, 4096)}
	case 2:
		d.sizes = pick(d, []int{20, 20}, []int{24, 30}, []int{32, 32}, []int{31, 33}, []int{64, 64}, []int{96, 60})
	default:
		d.sizes, kappa = pick(d, []int{10, 10, 10}, []int{24, 24, 24}, []int{32, 32, 32}), d.between(0.04, 0.05)
	}
	d.lengths = []float64{1, 1, 1}
	d.metric, d.mean = pick(d, energy.Projected, energy.HMinus1), d.between(0.59, 0.66)
	if d.IntN(5) == 0 {
		d.metric, d.mean, kappa = energy.L2, d.between(-1, 1), d.between(0.08, 0.2)
	}
	d.description = fmt.Sprintf("GL kappa=%.3f mean=%.3f", kappa, d.mean)
	d.density = func(u expr.Value, unit float64) expr.Value {
		stiffness := apply(expr.Mul, kappa*unit*kappa*unit/2, must(expr.Grad2(u)))
		return apply(expr.Add, stiffness, polynomial(u, 0.25, 0, -0.5, 0, 0.25))
	}
}

func (d *draft) landauBrazovskii(dim int) {
	tau, gamma := d.between(-0.2, -0.1), d.between(0.2, 0.3)
	stripes, spots := d.between(0, 1.1), d.between(0, 1)
	d.metric = pick(d, energy.Projected, energy.HMinus1)
	d.sizes, d.lengths = []int{pick(d, 96, 128, 255, 2048)}, []float64{2 * math.Pi * d.between(9, 12)}
	d.pattern = func(x []float64) float64 { return stripes * math.Cos(x[0]) }
	if dim > 1 {
		copies := pick(d, 1, 2)
		d.sizes = []int{32 * copies, 32 * copies, 8}[:dim]
		d.lengths = []float64{8 * math.Pi / math.Sqrt(3) * float64(copies), 4 * math.Pi * float64(copies), 3}
		d.pattern = func(x []float64) float64 {
			return stripes*math.Cos(x[1]) + spots*math.Cos(math.Sqrt(3)/2*x[0])*math.Cos(x[1]/2)
		}
	}
	d.description = fmt.Sprintf("LB tau=%.3f gamma=%.3f", tau, gamma)
	d.density = func(u expr.Value, unit float64) expr.Value {
		wave := apply(expr.Add, apply(expr.Mul, unit*unit, must(expr.Lap(u))), u)
		return apply(expr.Add, polynomial(wave, 0, 0, 0.5), polynomial(u, 0, 0, tau/2, -gamma/6, 1.0/24))
	}
}

// newTrial returns the trial of a seed.
func newTrial(seed uint64) trial {
	d := &draft{Rand: rand.New(rand.NewPCG(seed, 1))}
	if d.IntN(4) == 0 {
		d.landauBrazovskii(pick(d, 1, 1, 2, 2, 2, 2, 2, 3))
	} else {
		d.ginzburgLandau(pick(d, 1, 1, 1, 2, 2, 3))
	}
	lengthUnit, energyUnit := 1.0, 1.0
	if d.IntN(3) == 0 {
		lengthUnit, energyUnit = pick(d, 1e-9, 1e-6, 1e3), pick(d, 1e-20, 1e8)
	}
	boundary := pick(d, grid.Periodic, grid.Periodic, grid.Periodic, grid.Neumann)
	spec := grid.Spec{Scheme: pick(d, grid.Spectral, grid.Spectral, grid.FD2)}
	for i, n := range d.sizes {
		spec.Axes = append(spec.Axes, grid.Axis{N: n, Length: d.lengths[i] * lengthUnit, Boundary: boundary})
	}
	g := must(grid.New(spec))
	e := must(energy.New(energy.Spec{Grid: g, Metrics: []energy.Metric{d.metric},
		Density: func(u []*expr.Node) (expr.Value, error) {
			return expr.Apply(expr.Mul, energyUnit, d.density(u[0], lengthUnit))
		}}))
	start, kind := d.start(g, lengthUnit, seed)
	return trial{
		fmt.Sprintf("%s %s n=%v %s %s units=%g,%g %s", d.description, d.metric, d.sizes, boundary, spec.Scheme, lengthUnit, energyUnit, kind),
		e, must(e.Encode([]*grid.Field{start})),
	}
}

// start returns the pattern plus a bump, noise, both or neither.
func (d *draft) start(g *grid.Grid, lengthUnit float64, seed uint64) (*grid.Field, string) {
	depth, width, noise := d.between(0.02, 2), d.between(0.03, 0.3), math.Pow(10, d.between(-4, -0.5))
	centre := pick(d, []float64{0.5, 0.5, 0.5}, []float64{d.between(0.3, 0.7), d.between(0.3, 0.7), d.between(0.3, 0.7)})
	switch d.IntN(8) {
	case 0:
		depth, noise = 0, 0
	case 1, 2:
		depth = 0
	case 3, 4, 5, 6:
		noise = 0
	}
	shape := must(g.Sample(func(position []float64) (float64, error) {
		x, distance := make([]float64, len(position)), 0.0
		for i := range x {
			x[i] = position[i] / lengthUnit
			offset := x[i]/d.lengths[i] - centre[i]
			distance += offset * offset
		}
		value := -depth * math.Exp(-distance/(width*width))
		if d.pattern != nil {
			value += d.pattern(x)
		}
		return value, nil
	}))
	start := apply(expr.Add, shape, g.Noise(noise, seed)).(*grid.Field).WithMean(d.mean)
	return start, fmt.Sprintf("depth=%.2f width=%.2f centre=%.2f noise=%.1g", depth, width, centre[0], noise)
}
