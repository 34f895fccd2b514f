package rate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"saddlelab/core/energy"
	"saddlelab/core/grid"
	et "saddlelab/core/internal/energytest"
	"saddlelab/core/problem"
	"saddlelab/core/search"
)

// nucleation returns a Ginzburg-Landau problem with its uniform minimum and its nucleus.
func nucleation(t *testing.T, g *grid.Grid, metric energy.Metric) (p problem.Problem, minimum, saddle []float64) {
	e := et.Energy(g, et.GinzburgLandau(0.04), metric)
	dip := et.Must(g.Sample(func(position []float64) (float64, error) {
		r2 := 0.0
		for _, x := range position {
			r2 += (x - 0.5) * (x - 0.5)
		}
		return -0.8 * math.Exp(-r2/0.0144), nil
	}))
	p = e.Problem()
	found := et.Must(search.Saddle(p, et.Must(e.Encode([]*grid.Field{dip.WithMean(0.62)})), search.SaddleOptions{Index: 1}))
	if !found.Converged() {
		t.Fatal(found.Advice)
	}
	return p, et.Must(e.Encode([]*grid.Field{g.Constant(0.62)})), found.X
}

// logSpectrum sums log |λ| over the eigenvalues of P H P, less the skipped nearest to zero.
func logSpectrum(p problem.Problem, x []float64, skipped int) float64 {
	n := len(x)
	p.Linearize(x)
	entries := make([]float64, n*n)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		p.Space().Project(unit)
		p.Hessian(entries[i*n:(i+1)*n], unit)
		p.Space().Project(entries[i*n : (i+1)*n])
	}
	var svd mat.SVD
	svd.Factorize(mat.NewDense(n, n, entries), mat.SVDNone)
	sum := 0.0
	for _, size := range svd.Values(nil)[:p.Space().Free()-skipped] {
		sum += math.Log(size)
	}
	return sum
}

func TestPrefactorAgainstDenseSpectra(t *testing.T) {
	const temperature = 1e-5
	for _, metric := range []energy.Metric{energy.Projected, energy.HMinus1} {
		p, minimum, saddle := nucleation(t, et.Box(grid.Periodic, grid.Spectral, 131), metric)
		r := et.Must(Kramers(p, minimum, saddle, Options{Temperature: temperature}))
		slope := make([]float64, len(saddle))
		p.Translation(slope, saddle, 0)
		orbitLength := mat.NewVecDense(len(slope), slope).Norm(2)
		want := math.Log(-r.Eigenvalue/(2*math.Pi)*orbitLength/math.Sqrt(2*math.Pi*temperature)) +
			(logSpectrum(p, minimum, 0)-logSpectrum(p, saddle, 1))/2
		et.Near(t, "the log of the prefactor", r.LogPrefactor, want, 1e-7)
	}
}

func TestPinnedSaddleCountsOnceForEachCell(t *testing.T) {
	for _, sizes := range [][]int{{8}, {12}, {8, 8}} {
		p, minimum, saddle := nucleation(t, et.Box(grid.Periodic, grid.FD2, sizes...), energy.Projected)
		r := et.Must(Kramers(p, minimum, saddle, Options{Temperature: 1e-12}))
		want := math.Log(-r.Eigenvalue/(2*math.Pi)*float64(len(saddle))) + (logSpectrum(p, minimum, 0)-logSpectrum(p, saddle, 0))/2
		et.Near(t, "the log of the prefactor", r.LogPrefactor, want, 1e-4)
		if len(r.Notes) != 1 {
			t.Errorf("notes on %v points: %q", sizes, r.Notes)
		}
	}
}

func TestDeterminantWithAConservedDirection(t *testing.T) {
	g := et.Box(grid.Dirichlet, grid.Spectral, 11, 10)
	e := et.Energy(g, et.GinzburgLandau(0.3), energy.Projected)
	p := e.Problem()
	a, b := et.Must(e.Encode([]*grid.Field{g.Noise(0.5, 1).WithMean(0.7)})), make([]float64, g.Size())
	want := logSpectrum(p, a, 0) - logSpectrum(p, b, 0)
	first, second := linearize(p, a), linearize(p.Clone(), b)
	for _, find := range []func(a, b *hessian, options Options) (logRatio, error){denseRatio, stochasticRatio} {
		got := et.Must(find(first, second, Options{}))
		et.Near(t, "the log of the ratio", got.log-first.logLift+second.logLift, want, 4*got.standardError+1e-4)
	}
}

func TestErrorBarCoversTheDenseValue(t *testing.T) {
	p, minimum, saddle := nucleation(t, et.Box(grid.Periodic, grid.Spectral, 36, 36), energy.HMinus1)
	exact := et.Must(Kramers(p, minimum, saddle, Options{Temperature: 1e-5}))
	var scores []float64
	for seed := range uint64(24) {
		r := et.Must(Kramers(p, minimum, saddle, Options{Temperature: 1e-5, Samples: 30, Seed: seed}))
		scores = append(scores, (r.LogRate-exact.LogRate)/r.LogError)
	}
	if mean, deviation := stat.MeanStdDev(scores, nil); exact.Method != Dense || math.Abs(mean) > 0.7 || math.Abs(deviation-1) > 0.45 {
		t.Errorf("errors in units of the error bar: mean %.2f, deviation %.2f", mean, deviation)
	}
}

func TestOrbitVolumeFollowsTheStatesPeriodicity(t *testing.T) {
	// A wave of unit amplitude has a circle of radius 1/√2 for its orbit, whatever its wave vector.
	const circle = math.Pi * math.Sqrt2
	for name, c := range map[string]struct {
		waves []wave
		rank  int
		want  float64
	}{
		"uniform":         {nil, 0, 1},
		"stripes":         {[]wave{{0, 3, 0}}, 1, circle},
		"oblique stripes": {[]wave{{2, -4, 2}}, 1, circle},
		"two harmonics":   {[]wave{{2, -2, 0}, {3, -3, 0}}, 1, circle * math.Sqrt(13)},
		"checks":          {[]wave{{1, 1, 0}, {1, -1, 0}}, 2, circle * circle},
		"hexagons":        {[]wave{{0, 4, 0}, {3, 2, 0}, {3, -2, 0}}, 2, circle * circle * math.Sqrt(3)},
		"three waves":     {[]wave{{1, 1, 0}, {0, 2, -2}, {3, 0, -3}}, 3, circle * circle * circle},
	} {
		g := et.Box(grid.Periodic, grid.FD2, 12, 11, 10)
		e := et.Energy(g, et.GinzburgLandau(1))
		u := et.Must(g.Sample(func(x []float64) (float64, error) {
			sum := 0.3
			for i, w := range c.waves {
				sum += math.Cos(2*math.Pi*(float64(w[0])*x[0]+float64(w[1])*x[1]+float64(w[2])*x[2]) + float64(i+1))
			}
			return sum, nil
		}))
		p, x := e.Problem(), et.Must(e.Encode([]*grid.Field{u}))
		span, logVolume := orbitVolume(p.Space().Axes, tangentsAt(p, x), waveLattice(p, x))
		if len(span) != c.rank || math.Abs(math.Exp(logVolume)/c.want-1) > 1e-12 {
			t.Errorf("%s: dimension %d and volume %v, want %d and %v", name, len(span), math.Exp(logVolume), c.rank, c.want)
		}
	}
}

func TestMeanBoltzmannFactorOfARipple(t *testing.T) {
	for _, a := range []float64{-3, 0, 1e-3, 2, 199, 201, 5000} {
		want := quad.Fixed(func(angle float64) float64 { return math.Exp(-a * (1 - math.Cos(angle))) }, 0, math.Pi, 500, nil, 0) / math.Pi
		et.Near(t, "its log", logMeanBoltzmann(a), math.Log(want), 1e-5)
	}
}
