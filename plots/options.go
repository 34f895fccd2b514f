package plots

import (
	"cmp"
	"fmt"
	"slices"

	"saddlelab/internal/float"
	"saddlelab/plots/internal/chart"
	"saddlelab/plots/internal/colormap"
)

// Switch is a choice that has a default.
type Switch int

// The positions of a Switch.
const (
	Auto Switch = iota
	On
	Off
)

func (s Switch) or(fallback bool) bool {
	return s == On || s == Auto && fallback
}

// AxisOptions adjust one axis, or the colour scale.
type AxisOptions struct {
	// Label, if not nil, replaces the usual one.
	Label *string
	// Limits, if not nil, fix each end for which they are finite.
	Limits *[2]float64
	Log    Switch
}

// Options adjust a figure. Zero values are the defaults, and a figure ignores what it has no use for.
type Options struct {
	Title string
	X, Y  AxisOptions
	// Value is the colour scale of images, and the y axis of fields that are curves.
	Value AxisOptions
	// Legend is one of LegendPlaces. By default it goes where it covers no data.
	Legend string
	Grid   bool
	// Equal draws a unit as long on x as on y. It is the default for images that are not slivers.
	Equal Switch
	// Colormap is one of Colormaps.
	Colormap string
	ColorBar Switch
	// Smooth interpolates images. It is the default from 16 points along each axis.
	Smooth Switch
	// Levels are those of the contours of images. Otherwise, about LevelCount are chosen.
	Levels     []float64
	LevelCount int
	// Slices choose the planes of a 3D field.
	Slices []Slice
	// Component, counted from 1, picks one of several coupled fields.
	Component int
	// Shared gives images one colour scale. It is the default, except among coupled fields.
	Shared  Switch
	Columns int
	// Letters marks the parts of Panels with (a), (b) and so on. It is the default.
	Letters Switch
	// Thumbnails, if not nil, is the most states or modes shown above a path or a spectrum.
	Thumbnails *int
	// AllEdges keeps the edges of a landscape that a chain of others implies.
	AllEdges bool
}

// Colormaps lists the colour maps. The suffix "_r" reverses one.
func Colormaps() []string {
	names := colormap.Names()
	for _, name := range colormap.Names() {
		names = append(names, name+"_r")
	}
	return names
}

// LegendPlaces lists the places of a legend.
func LegendPlaces() []string {
	return chart.LegendPlaces()
}

const maxLevels = 200

func (o Options) check() error {
	switch {
	case o.Colormap != "" && !slices.Contains(Colormaps(), o.Colormap):
		return fmt.Errorf("unknown colour map %q", o.Colormap)
	case o.Legend != "" && !slices.Contains(LegendPlaces(), o.Legend):
		return fmt.Errorf("unknown place for the legend: %q", o.Legend)
	case o.LevelCount < 0 || max(o.LevelCount, len(o.Levels)) > maxLevels:
		return fmt.Errorf("at most %d contours can be drawn", maxLevels)
	}
	for _, axis := range []AxisOptions{o.X, o.Y, o.Value} {
		if limits := axis.Limits; limits == nil {
			continue
		} else if limits[0] >= limits[1] {
			return fmt.Errorf("limits must rise, got %g and %g: write the lower one first", limits[0], limits[1])
		} else if axis.Log == On && (float.Finite(limits[0]) && limits[0] <= 0 || limits[1] <= 0) {
			return fmt.Errorf("the limits of a logarithmic scale must be positive, got %g and %g", limits[0], limits[1])
		}
	}
	return nil
}

// dataMargin keeps curves clear of the frame.
const dataMargin = 0.05

// over applies the options to an axis that holds the defaults.
func (o AxisOptions) over(axis chart.Axis) chart.Axis {
	if o.Label != nil {
		axis.Label = *o.Label
	}
	axis.Limits, axis.Log = cmp.Or(o.Limits, axis.Limits), o.Log.or(axis.Log)
	return axis
}

// padded is the default axis of curves.
func padded(label string) chart.Axis {
	return chart.Axis{Label: label, Margin: dataMargin}
}

// panel returns an empty panel, given the defaults of its axes.
func (o Options) panel(x, y chart.Axis) chart.Panel {
	p := chart.Panel{X: o.X.over(x), Y: o.Y.over(y), Legend: o.Legend, Grid: o.Grid}
	if o.Equal == On && !p.X.Log && !p.Y.Log {
		p.Aspect = chart.Equal
	}
	return p
}

// colors returns a colour scale that holds no data yet.
func (o Options) colors() *chart.Colors {
	return &chart.Colors{
		Axis:  o.Value.over(chart.Axis{}),
		Map:   colormap.Named(cmp.Or(o.Colormap, "viridis")),
		NoBar: o.ColorBar == Off,
	}
}

func (o Options) thumbnails(fallback int) int {
	if o.Thumbnails == nil {
		return fallback
	}
	return *o.Thumbnails
}
