package preview

import (
	"math"
	"strings"
	"testing"
)

func TestStepInOneDimension(t *testing.T) {
	blank, full := strings.Repeat(" ", 24), strings.Repeat("█", 24)
	want := strings.Repeat(blank+full+"\n", 3) + strings.Repeat("▁", 24) + full
	if got := Text([]float64{-3, 5}, []int{2}, 1); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestXRunsAcrossAndYUpThroughTheMiddleOfZ(t *testing.T) {
	values := make([]float64, 2*2*3)
	values[(1*2+1)*3+1] = 1
	values[0] = 7
	low, high := strings.Repeat("·", 12), strings.Repeat("█", 12)
	want := strings.Repeat(low+high+"\n", 6) + strings.Repeat(low+low+"\n", 6)
	if got := Text(values, []int{2, 2, 3}, 1) + "\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAwkwardValues(t *testing.T) {
	for _, values := range [][]float64{{0, 0}, {math.NaN(), math.Inf(1)}, {math.MaxFloat64, -math.MaxFloat64}} {
		for _, aspect := range []float64{1e-120, 1, 1e120} {
			for _, shape := range [][]int{{2}, {1, 2}, {2, 1, 1}} {
				got := Text(values, shape, aspect)
				if got == "" || strings.ContainsRune(got, notFinite) != math.IsNaN(values[0]) {
					t.Errorf("Text(%v, %v, %v) = %q", values, shape, aspect, got)
				}
			}
		}
	}
}
