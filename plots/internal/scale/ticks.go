package scale

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"saddlelab/internal/float"
)

// Tick is a mark on an axis. Minor ticks have no label. Labels are in the markup of typeset.
type Tick struct {
	Value float64
	Label string
}

// Ticks are the marks of an axis.
type Ticks struct {
	Marks []Tick
	// Note turns labels into values, where they are not the values: "×10⁻⁹", "+0.1028" or both.
	Note string
}

// Ticks returns round values that split the scale into at most about n intervals.
// With whole set, they are integers.
func (s Scale) Ticks(n int, whole bool) Ticks {
	n = max(n, 2)
	if s.Log && s.High/s.Low >= 5 {
		return s.logTicks(n)
	}
	half := s.High/2 - s.Low/2
	exponent := int(math.Floor(log10(half/float64(n)))) - 1
	if whole {
		exponent = max(exponent, 0)
	}
	var finer Ticks
	for ; ; exponent++ {
		for _, step := range []int64{1, 2, 5} {
			size := decimal(step, exponent)
			if half/size > 2*float64(n) {
				continue
			}
			ticks := s.multiples(step, exponent)
			if len(ticks.Marks) < min(3, n) && finer.Marks != nil {
				return finer
			}
			if half/size <= 0.5001*float64(n) {
				return ticks
			}
			finer = ticks
		}
	}
}

// decimal is the double nearest to mantissa × 10^exponent.
func decimal(mantissa int64, exponent int) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", mantissa, exponent), 64)
	return x
}

// multiples marks the multiples of step × 10^exponent. Labels are made from integers, so they are
// exact and distinct however narrow the range.
func (s Scale) multiples(step int64, exponent int) Ticks {
	var ticks Ticks
	var mantissas []int64
	size := decimal(step, exponent)
	for k := int64(s.Low/size) - 2; k <= int64(s.High/size)+2; k++ {
		value := decimal(k*step, exponent)
		if f := s.Fraction(value); f >= -1e-9 && f <= 1+1e-9 {
			mantissas = append(mantissas, k*step)
			ticks.Marks = append(ticks.Marks, Tick{Value: value})
		}
	}
	if len(mantissas) == 0 {
		return ticks
	}
	first, last := mantissas[0], mantissas[len(mantissas)-1]
	var offset int64
	if digits(max(-first, last)) > 6 {
		unit := int64(math.Pow10(digits(last - first)))
		offset = first / unit * unit
		if first < 0 {
			offset = last / unit * unit
		}
	}
	power := exponent + digits(max(offset-first, last-offset)) - 1
	if power >= -3 && power <= 4 {
		power = 0
	} else {
		ticks.Note = fmt.Sprintf("$×10^{%d}$", power)
	}
	if offset != 0 {
		sign := "+"
		if offset < 0 {
			sign = "−"
		}
		ticks.Note = strings.TrimSpace(ticks.Note + " " + sign + " " + Number(math.Abs(decimal(offset, exponent)), 15))
	}
	for i, m := range mantissas {
		label := strconv.FormatFloat(decimal(m-offset, exponent-power), 'f', max(0, power-exponent), 64)
		ticks.Marks[i].Label = strings.Replace(label, "-", "−", 1)
	}
	return ticks
}

func digits(n int64) int {
	return len(strconv.FormatInt(n, 10))
}

func (s Scale) logTicks(n int) Ticks {
	low, high := log10(s.Low), log10(s.High)
	labelled := func(stride int) float64 {
		return math.Floor(high/float64(stride)+1e-12) - math.Ceil(low/float64(stride)-1e-12) + 1
	}
	stride := 1
	for _, wider := range []int{2, 3, 4, 5, 10, 20, 50, 100, 200} {
		if high-low <= float64(stride*n) || labelled(wider) < 2 {
			break
		}
		stride = wider
	}
	few := labelled(1) < 2
	var ticks Ticks
	for exponent := int(math.Floor(low)); exponent <= int(math.Ceil(high)); exponent++ {
		for m := int64(1); m <= 9; m++ {
			tick := Tick{Value: decimal(m, exponent)}
			switch f := s.Fraction(tick.Value); {
			case !(f >= -1e-9 && f <= 1+1e-9):
				continue
			case few && (m == 1 || m == 2 || m == 5):
				tick.Label = Number(tick.Value, 1)
			case m == 1 && exponent%stride == 0:
				tick.Label = fmt.Sprintf("$10^{%d}$", exponent)
			case m > 1 && stride > 1, stride > 5:
				continue
			}
			ticks.Marks = append(ticks.Marks, tick)
		}
	}
	return ticks
}

// Number writes x to at most the given significant digits, with a true minus and a power of ten.
func Number(x float64, significant int) string {
	if !float.Finite(x) {
		return strings.NewReplacer("+Inf", "∞", "-Inf", "−∞").Replace(fmt.Sprint(x))
	}
	if x == 0 {
		return "0"
	}
	scientific := strconv.FormatFloat(x, 'e', significant-1, 64)
	mantissa, power, _ := strings.Cut(scientific, "e")
	exponent, _ := strconv.Atoi(power)
	if exponent >= -4 && exponent <= 5 {
		rounded, _ := strconv.ParseFloat(scientific, 64)
		return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return fmt.Sprintf("$%s×10^{%d}$", mantissa, exponent)
}
