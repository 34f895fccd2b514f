// Package number reads, writes and raises numbers as the C library does for the reference Lua.
package number

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"saddlelab/internal/float"
)

// Format writes x as "%.14g" does.
func Format(x float64) string {
	if x != 0 && math.Abs(x) < 1e14 && x == math.Trunc(x) {
		return strconv.FormatInt(int64(x), 10)
	}
	return float.Format(x, 14)
}

// Space lists the characters that C counts as white space.
const Space = " \t\n\v\f\r"

// Parse reads a decimal or hexadecimal number, "inf" or "nan", with white space around it.
func Parse(text string) (float64, bool) {
	text = strings.Trim(text, Space)
	if strings.Contains(text, "_") {
		return 0, false
	}
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	if strings.EqualFold(text, "-nan") || strings.EqualFold(text, "+nan") {
		return math.NaN(), true
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}
