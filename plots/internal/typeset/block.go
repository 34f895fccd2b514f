package typeset

import (
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// Run is text in one style. X and Rise place its origin relative to that of its line.
type Run struct {
	Text          string
	Italic        bool
	Size, X, Rise vg.Length
}

// Line is a row of runs.
type Line struct {
	Runs  []Run
	Width vg.Length
}

// Block is text of any number of lines.
type Block struct {
	Lines []Line
	Size  vg.Length
}

// The distance between baselines, and from the top of a line to its baseline, in units of the size.
const (
	leading = 1.25
	ascent  = 0.98
)

// Set lays text out at a size, breaking lines only at newlines.
func Set(text string, size vg.Length) Block {
	return Wrap(text, size, vg.Length(math.Inf(1)))
}

// Wrap also breaks lines that are wider than width, at a space where there is one.
func Wrap(text string, size, width vg.Length) Block {
	block := Block{Size: size}
	if text == "" {
		return block
	}
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		for chars := drawable(styled(line)); ; {
			n := fitting(chars, size, width)
			block.Lines = append(block.Lines, join(chars[:n], size))
			if chars = chars[n:]; len(chars) > 0 && chars[0].r == ' ' {
				chars = chars[1:]
			}
			if len(chars) == 0 {
				break
			}
		}
	}
	return block
}

// drawable replaces the characters that the font lacks.
func drawable(chars []char) []char {
	for i := range chars {
		c := &chars[i]
		if unicode.IsControl(c.r) {
			c.r = ' '
		}
		if c.italic {
			_, c.italic = lookUp(c.r, true)
		}
		if _, ok := lookUp(c.r, c.italic); !ok {
			c.r = unicode.ReplacementChar
		}
	}
	return chars
}

func (c char) advance(size vg.Length) vg.Length {
	g, _ := lookUp(c.r, c.italic)
	return g.advance(size * vg.Length(c.scale))
}

// fitting counts the characters that go on the next line.
func fitting(chars []char, size, width vg.Length) int {
	space := 0
	for i, c := range chars {
		if c.r == ' ' {
			space = i
		}
		if width -= c.advance(size); width < 0 && i > 0 {
			if space > 0 {
				return space
			}
			return i
		}
	}
	return len(chars)
}

func join(chars []char, size vg.Length) Line {
	var line Line
	for _, c := range chars {
		run := Run{Italic: c.italic, Size: size * vg.Length(c.scale), Rise: size * vg.Length(c.rise), X: line.Width}
		n := len(line.Runs)
		if n == 0 || line.Runs[n-1].Italic != run.Italic || line.Runs[n-1].Size != run.Size || line.Runs[n-1].Rise != run.Rise {
			line.Runs = append(line.Runs, run)
		}
		line.Runs[len(line.Runs)-1].Text += string(c.r)
		line.Width += c.advance(size)
	}
	return line
}

// Width is that of the widest line.
func (b Block) Width() vg.Length {
	var width vg.Length
	for _, line := range b.Lines {
		width = max(width, line.Width)
	}
	return width
}

// Height is zero for empty text.
func (b Block) Height() vg.Length {
	return vg.Length(len(b.Lines)) * leading * b.Size
}

// Baseline is the distance from the top of the block down to the baseline of line i.
func (b Block) Baseline(i int) vg.Length {
	return (vg.Length(i)*leading + ascent) * b.Size
}
