package chart

import (
	"context"
	"image"
	"math"

	"gonum.org/v1/plot/vg"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/contour"
	"saddlelab/plots/internal/scale"
	"saddlelab/plots/internal/surface"
)

// Samples are N evenly spaced points, from First, in the domain from Low to High.
type Samples struct {
	N                      int
	First, Step, Low, High float64
}

// Image is a function of x and y, shown in colour.
type Image struct {
	X, Y Samples
	// Values are in C order: y is contiguous.
	Values []float64
	// Smooth interpolates between points, instead of drawing cells.
	Smooth bool
	// Levels are those of the contours. Otherwise, about LevelCount round ones are chosen.
	Levels     []float64
	LevelCount int
}

// footprint is the weighted run of samples that makes one pixel along an axis.
// It has no weights outside the domain.
type footprint struct {
	start, nearest int
	weights        []float64
}

// footprints averages where a pixel covers several samples, so that fine patterns do not alias.
func (s Samples) footprints(window scale.Scale, pixels int, smooth bool) []footprint {
	out := make([]footprint, pixels)
	pixel := window.High/float64(pixels) - window.Low/float64(pixels)
	index := func(u float64) int { return int(min(max(u, 0), float64(s.N-1))) }
	for i := range out {
		x := window.Low + (float64(i)+0.5)*pixel
		u, reach := (x-s.First)/s.Step, pixel/s.Step
		if x < s.Low || x > s.High || !float.Finite(u) {
			continue
		}
		f := footprint{start: index(u + 0.5), nearest: index(u + 0.5), weights: []float64{1}}
		switch {
		case reach > 1:
			f.start, f.weights = index(math.Ceil(u-reach)), nil
			total := 0.0
			for k := f.start; k <= index(u+reach); k++ {
				weight := max(1e-9, 1-math.Abs(float64(k)-u)/reach)
				f.weights, total = append(f.weights, weight), total+weight
			}
			for k := range f.weights {
				f.weights[k] /= total
			}
		case smooth && u > 0 && u < float64(s.N-1):
			f.start, f.weights = int(u), []float64{1 - (u - math.Floor(u)), u - math.Floor(u)}
		}
		out[i] = f
	}
	return out
}

func (v *view) paint(width, height int) *image.RGBA {
	m, colors, values := v.Image, v.Colors.Map, v.Colors.scale()
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	rows := m.Y.footprints(v.y, height, m.Smooth)
	blended := make([]float64, m.Y.N)
	for i, column := range m.X.footprints(v.x, width, m.Smooth) {
		clear(blended)
		for k, weight := range column.weights {
			for j, value := range m.Values[(column.start+k)*m.Y.N:][:m.Y.N] {
				blended[j] += weight * value
			}
		}
		for j, row := range rows {
			value := 0.0
			for k, weight := range row.weights {
				value += weight * blended[row.start+k]
			}
			if !float.Finite(value) && len(row.weights) <= 2 && len(column.weights) <= 2 {
				value = m.Values[column.nearest*m.Y.N+row.nearest] // a hole is no larger than its cell
			}
			switch {
			case row.weights == nil || column.weights == nil:
				img.SetRGBA(i, height-1-j, Gray(255))
			case float.Finite(value):
				// The nudge keeps a constant field, which lies between two colours, to one of them.
				img.SetRGBA(i, height-1-j, colors.At(values.Fraction(value)+1e-9))
			default:
				img.SetRGBA(i, height-1-j, colors.At(math.NaN()))
			}
		}
	}
	return img
}

func (v *view) levels() []float64 {
	if v.Image == nil {
		return nil
	}
	data := v.Colors.Data
	if v.Image.LevelCount == 0 || scale.Constant(data.Min, data.Max) {
		return v.Image.Levels
	}
	var levels []float64
	values := v.Colors.scale()
	for _, tick := range values.Ticks(v.Image.LevelCount*3/2+1, false).Marks {
		// At the ends of the scale lie plateaus, where a contour would trace their noise.
		if tick.Label != "" && math.Abs(values.Fraction(tick.Value)-0.5) < 0.48 {
			levels = append(levels, tick.Value)
		}
	}
	return levels
}

func (v *view) drawImage(ctx context.Context, s surface.Surface) {
	s.Image(v.frame, v.paint)
	m := v.Image
	for _, level := range v.levels() {
		if ctx.Err() != nil {
			return
		}
		var lines [][]vg.Point
		for _, curve := range contour.Lines(m.Values, m.X.N, m.Y.N, level) {
			line := make([]vg.Point, len(curve))
			for i, p := range curve {
				line[i] = v.at(m.X.First+p.I*m.X.Step, m.Y.First+p.J*m.Y.Step)
			}
			lines = append(lines, line)
		}
		s.Stroke(v.Colors.contourPen(level), clip(grow(v.frame, 1e-3), lines...)...)
	}
}
