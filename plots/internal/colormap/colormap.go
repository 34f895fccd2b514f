// Package colormap holds the colour maps.
package colormap

import (
	_ "embed"
	"encoding/hex"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
)

//go:embed perceptual.txt
var perceptual string

// Map turns a fraction into a colour.
type Map struct {
	// Diverging maps have a neutral middle, which belongs at zero.
	Diverging bool
	colors    [256]color.RGBA
}

// Names lists the maps. Each is also known reversed, with the suffix "_r".
func Names() []string {
	return []string{"viridis", "magma", "inferno", "plasma", "gray", "coolwarm", "purple_orange"}
}

// Named returns a map, or nil if there is none of that name.
func Named(name string) *Map {
	name, reversed := strings.CutSuffix(name, "_r")
	var m *Map
	switch name {
	case "coolwarm":
		m = diverging(moreland.SmoothBlueRed())
	case "purple_orange":
		m = diverging(moreland.SmoothPurpleOrange())
	case "gray":
		m = new(Map)
		for i := range m.colors {
			m.colors[i] = color.RGBA{uint8(i), uint8(i), uint8(i), 255}
		}
	default:
		m = tabulated(name)
	}
	if m != nil && reversed {
		slices.Reverse(m.colors[:])
	}
	return m
}

func diverging(source palette.DivergingColorMap) *Map {
	source.SetMin(0)
	source.SetMax(255)
	m := &Map{Diverging: true}
	for i := range m.colors {
		c, err := source.At(float64(i))
		if err != nil {
			return nil
		}
		m.colors[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	return m
}

func tabulated(name string) *Map {
	for line := range strings.Lines(perceptual) {
		digits, found := strings.CutPrefix(line, name+" ")
		rgb, err := hex.DecodeString(strings.TrimSpace(digits))
		if !found || err != nil {
			continue
		}
		m := new(Map)
		for i := range m.colors {
			m.colors[i] = color.RGBA{rgb[3*i], rgb[3*i+1], rgb[3*i+2], 255}
		}
		return m
	}
	return nil
}

// At returns the colour at a fraction t of the map, clamped to its ends. NaN is a grey,
// or a rose where the map has greys of its own.
func (m *Map) At(t float64) color.RGBA {
	switch {
	case t >= 1:
		return m.colors[255]
	case t > 0:
		return m.colors[int(t*256)]
	case t <= 0:
		return m.colors[0]
	case m.Diverging:
		return color.RGBA{90, 90, 90, 255}
	case m.colors[128].R == m.colors[128].B && m.colors[128].R == m.colors[128].G:
		return color.RGBA{240, 150, 160, 255}
	}
	return color.RGBA{200, 200, 200, 255}
}
