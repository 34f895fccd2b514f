package plots

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/image/colornames"
	"gonum.org/v1/plot/vg"

	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/colormap"
)

// Style is how a series looks. Zero values are chosen so that series differ, in grey too.
type Style struct {
	// Line is one of LineStyles, and Marker one of Markers.
	Line, Marker string
	Color        *color.RGBA
	// Width is that of the line, in points.
	Width float64
}

// LineStyles lists the styles of line. "points" and "none" both draw markers alone.
func LineStyles() []string {
	return []string{"solid", "dashed", "dashdot", "dotted", "points", "none"}
}

// Markers lists the markers.
func Markers() []string {
	return []string{"none", "circle", "square", "triangle", "diamond", "star"}
}

const lineWidth = 1.3

// dashes returns pattern i, in line widths. The first four are those of LineStyles.
func dashes(i int) []vg.Length {
	patterns := [][]vg.Length{nil, {4, 2}, {5, 1.5, 1, 1.5}, {1, 1.5}, {5, 1.5, 1, 1.5, 1, 1.5}, {8, 2}}
	return patterns[i%len(patterns)]
}

// The colours of series, in order. They are Okabe and Ito's, which colour-blind readers tell apart.
const (
	blue = iota
	red
	green
	purple
	orange
	skyBlue
	black
	paletteSize
)

func paletteColor(i int) color.RGBA {
	rgb := [paletteSize]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}[i%paletteSize]
	return color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}

// ParseColor reads "#rrggbb", "#rgb" or the name of a colour in CSS. Blue, red, green, purple
// and orange are the shades that series have by default.
func ParseColor(text string) (color.RGBA, error) {
	name := strings.ToLower(text)
	if i := slices.Index([]string{blue: "blue", red: "red", green: "green", purple: "purple", orange: "orange"}, name); i >= 0 {
		return paletteColor(i), nil
	}
	if c, ok := colornames.Map[name]; ok {
		return c, nil
	}
	digits, isHex := strings.CutPrefix(name, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	if rgb, err := hex.DecodeString(digits); isHex && err == nil && len(rgb) == 3 {
		return color.RGBA{rgb[0], rgb[1], rgb[2], 255}, nil
	}
	return color.RGBA{}, fmt.Errorf(`unknown colour %q: write a name such as "red" or "gray", or "#rrggbb"`, text)
}

func (s Style) check() error {
	switch {
	case s.Line != "" && !slices.Contains(LineStyles(), s.Line):
		return fmt.Errorf("unknown line style %q", s.Line)
	case s.Marker != "" && !slices.Contains(Markers(), s.Marker):
		return fmt.Errorf("unknown marker %q", s.Marker)
	case !(s.Width >= 0 && s.Width <= 50):
		return fmt.Errorf("a line is up to 50 points wide, got %g", s.Width)
	}
	return nil
}

// styleOf styles series i. A few series differ in their dashes or markers, so that one drawn over
// another still shows; more than the palette holds are taken for a sequence.
func styleOf(series []Series, i int, marked bool) chart.Style {
	s, n := series[i].Style, len(series)
	style := chart.Style{Color: paletteColor(i), Width: vg.Length(max(0.1, cmp.Or(s.Width, lineWidth)))}
	if n > paletteSize {
		style.Color = colormap.Named("viridis").At(0.92 * float64(i) / float64(n-1))
	}
	if s.Color != nil {
		style.Color = *s.Color
	}
	switch s.Line {
	case "points", "none":
		style.Width, marked = 0, true
	case "":
		if n <= 4 && !marked {
			style.Dashes = dashes(freePattern(series, i))
		}
	default:
		style.Dashes = dashes(slices.Index(LineStyles(), s.Line))
	}
	if s.Marker != "" {
		style.Marker = chart.Marker(slices.Index(Markers(), s.Marker))
	} else if marked {
		style.Marker = chart.Circle + chart.Marker(i%4)
	}
	return style
}

// freePattern gives the series that chose no line the patterns that no other chose, in order.
func freePattern(series []Series, i int) int {
	free := []int{0, 1, 2, 3}
	for _, s := range series {
		free = slices.DeleteFunc(free, func(pattern int) bool { return LineStyles()[pattern] == s.Line })
	}
	for _, s := range series[:i] {
		if s.Line == "" {
			free = free[1:]
		}
	}
	return free[0]
}
