// Package typeset turns labels, in Unicode with a little TeX, into measured runs of text.
package typeset

import (
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansoblique"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Family is the name of the embedded typeface.
const Family = "DejaVu Sans"

// TTF returns the font file of the upright or the italic face.
func TTF(italic bool) []byte {
	if italic {
		return dejavusansoblique.TTF
	}
	return dejavusans.TTF
}

// The faces are parsed on first use, to keep start-up quick.
var (
	uprightFace = sync.OnceValue(func() *sfnt.Font { return parse(TTF(false)) })
	italicFace  = sync.OnceValue(func() *sfnt.Font { return parse(TTF(true)) })
)

func parse(ttf []byte) *sfnt.Font {
	f, err := sfnt.Parse(ttf)
	if err != nil {
		panic("typeset: the embedded font is damaged: " + err.Error())
	}
	return f
}

// unitsPerEm is the design grid of both faces. Glyphs are loaded at that size, so unrounded.
const unitsPerEm = 2048

type glyph struct {
	face  *sfnt.Font
	index sfnt.GlyphIndex
}

// lookUp returns the glyph of r, and whether the face has one. PDF text is limited to 16 bits.
func lookUp(r rune, italic bool) (glyph, bool) {
	face := uprightFace
	if italic {
		face = italicFace
	}
	index, err := face().GlyphIndex(nil, r)
	return glyph{face(), index}, err == nil && index != 0 && r <= 0xFFFD
}

func (g glyph) advance(size vg.Length) vg.Length {
	advance, _ := g.face.GlyphAdvance(nil, g.index, unitsPerEm, font.HintingNone)
	return vg.Length(advance) * size / unitsPerEm
}

// Outline returns the shapes of the run's glyphs, with y upward and the origin at the line's start.
func (r Run) Outline() vg.Path {
	var path vg.Path
	var buffer sfnt.Buffer
	x := r.X
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: x + vg.Length(p.X)*r.Size/unitsPerEm, Y: r.Rise - vg.Length(p.Y)*r.Size/unitsPerEm}
	}
	for _, char := range r.Text {
		g, _ := lookUp(char, r.Italic)
		segments, _ := g.face.LoadGlyph(&buffer, g.index, unitsPerEm, nil)
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(point(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(point(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(point(s.Args[0]), point(s.Args[1]))
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[2]))
			}
		}
		x += g.advance(r.Size)
	}
	return path
}
