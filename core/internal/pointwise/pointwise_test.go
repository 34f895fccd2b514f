package pointwise

import (
	"math"
	"slices"
	"testing"

	"saddlelab/internal/float"
)

func agree(got, want, ulps float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= ulps*0x1p-52*math.Abs(want) && float.Finite(want)
}

func samples() []float64 {
	return []float64{0, 1, -1, 0.3, -2.5, 1 + 1e-9, 1 - 1e-12, 7, 1e-300, 1e30, math.Inf(1), math.Inf(-1), math.NaN()}
}

func TestBlocksMatchNumbers(t *testing.T) {
	var x, y, z []float64
	for i, a := range samples() {
		for _, b := range samples() {
			x, y, z = append(x, a), append(y, b), append(z, float64(i))
		}
	}
	for op := range Count {
		dst := slices.Clone(x)
		Block(op, dst, dst, y, z)
		for i, got := range dst {
			if want := Eval(op, x[i], y[i], z[i]); !agree(got, want, 4) {
				t.Errorf("%v(%v, %v, %v) = %v in a block and %v alone", op, x[i], y[i], z[i], got, want)
			}
		}
	}
}

func TestPowersMatchTheLibrary(t *testing.T) {
	x := []float64{0, 1, -1, 0.3, -2.5, 7, math.Inf(1), math.NaN()}
	for p := -70.0; p <= 70; p += 0.25 {
		dst := slices.Clone(x)
		Power(dst, dst, p, make([]float64, len(x)))
		for i, got := range dst {
			if want := math.Pow(x[i], p); !agree(got, want, 2+2*math.Abs(p)) || !agree(got, power(x[i], p), 0) {
				t.Errorf("%v^%v = %v in a block and %v alone, want %v", x[i], p, got, power(x[i], p), want)
			}
		}
	}
}

func TestComparisons(t *testing.T) {
	for op, want := range map[Op][3]float64{
		Less: {1, 0, 0}, LessEqual: {1, 1, 0}, Greater: {0, 0, 1}, GreaterEqual: {0, 1, 1},
		Equal: {0, 1, 0}, NotEqual: {1, 0, 1}, Min: {1, 2, 2}, Max: {2, 2, 3},
	} {
		if got := [3]float64{Eval(op, 1, 2, 0), Eval(op, 2, 2, 0), Eval(op, 3, 2, 0)}; got != want {
			t.Errorf("%v gives %v, want %v", op, got, want)
		}
		if got := Eval(op, math.NaN(), 2, 0); !math.IsNaN(got) {
			t.Errorf("%v hides NaN as %v", op, got)
		}
	}
}
