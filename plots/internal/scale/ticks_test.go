package scale

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"saddlelab/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m, 100) }

func TestLabels(t *testing.T) {
	for want, s := range map[string]Scale{
		"0.0 0.2 0.4 0.6 0.8 1.0":                           {Low: 0, High: 1},
		"−100 −50 0 50":                                     {Low: -147, High: 60},
		"0 1 2 3 4 $×10^{-9}$":                              {Low: 0, High: 4e-9},
		"0.10284 0.10285 0.10286 0.10287":                   {Low: 0.102835, High: 0.102875},
		"1 2 3 4 5 $×10^{-11}$ + 0.1028495054":              {Low: 0.102849505405, High: 0.102849505454},
		"−4 −3 −2 −1 $×10^{-9}$ − 2":                        {Low: -2.0000000045, High: -2.0000000005},
		"−1 0 1 $×10^{308}$":                                {Low: -math.MaxFloat64, High: math.MaxFloat64},
		"$10^{-12}$ $10^{-9}$ $10^{-6}$ $10^{-3}$ $10^{0}$": {Low: 1e-13, High: 2, Log: true},
		"0.2 0.5 1 2":                                       {Low: 0.15, High: 3, Log: true},
	} {
		ticks := s.Ticks(5, false)
		var labels []string
		for _, tick := range ticks.Marks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(strings.Fields(strings.Join(append(labels, ticks.Note), " ")), " "); got != want {
			t.Errorf("%+v: got %q, want %q", s, got, want)
		}
	}
}

// read parses a label or an offset as a person would.
func read(text string) float64 {
	text = strings.NewReplacer("$", "", " ", "", "−", "-", "×10^{", "e", "10^{", "1e", "}", "").Replace(text)
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func TestLabelsTellTheTruth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			low := rapid.Float64Range(-10, 10).Draw(t, "mantissa") * math.Pow10(rapid.IntRange(-290, 290).Draw(t, "exponent"))
			var e Extent
			e.Add(low, low+math.Abs(low)*math.Pow(10, rapid.Float64Range(-17, 12).Draw(t, "width")))
			s := Fit(e, rapid.Bool().Draw(t, "log"), 0.05, math.NaN(), math.NaN())
			ticks := s.Ticks(rapid.IntRange(2, 8).Draw(t, "n"), false)
			factor, offset := 1.0, ticks.Note
			if strings.HasPrefix(ticks.Note, "$×") {
				var power string
				power, offset, _ = strings.Cut(ticks.Note, " ")
				factor = read("1" + power)
			}
			labels := map[string]bool{}
			for _, tick := range ticks.Marks {
				if tick.Label == "" {
					continue
				}
				if f := s.Fraction(read(tick.Label)*factor + read(offset)); math.Abs(f-s.Fraction(tick.Value)) > 0.03 || labels[tick.Label] {
					t.Fatalf("%+v: %g is labelled %q, with the note %q", s, tick.Value, tick.Label, ticks.Note)
				}
				labels[tick.Label] = true
			}
			if len(labels) < 2 || len(labels) > 12 {
				t.Fatalf("%+v has the ticks %v", s, ticks)
			}
		}
	})
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{0: "0", -0.188824: "−0.1888", 123456: "123500", 2.5e-19: "$2.5×10^{-19}$", 1e7: "$1×10^{7}$"} {
		if got := Number(x, 4); got != want {
			t.Errorf("%g: got %q, want %q", x, got, want)
		}
	}
}
