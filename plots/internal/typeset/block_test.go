package typeset

import (
	"strings"
	"testing"
)

// describe marks italics with slashes, and scripts with ^ and _.
func describe(b Block) string {
	var lines []string
	for _, line := range b.Lines {
		text := ""
		for _, run := range line.Runs {
			if run.Italic {
				run.Text = "/" + run.Text + "/"
			}
			if run.Rise > 0 {
				run.Text = "^(" + run.Text + ")"
			} else if run.Rise < 0 {
				run.Text = "_(" + run.Text + ")"
			}
			text += run.Text
		}
		lines = append(lines, text)
	}
	return strings.Join(lines, "|")
}

func TestMarkup(t *testing.T) {
	for text, want := range map[string]string{
		`$x^2$`:                     "/x/^(2)",
		`$H^{-1}$ metric`:           "/H/^(−1) metric",
		`$\kappa_c \nabla u$`:       "/κ/_(/c/) ∇/u/",
		`$F_\mathrm{min}$`:          "/F/_(min)",
		`$\frac{a+b}{2}$`:           "(/a/+/b/)/2",
		`$\unknown{1$`:              `\unknown1`,
		`from $5 to $6, a_b^c, \$x`: "from $5 to $6, a_b^c, $x",
		"∇φ ‖Δ⁻¹‖ ∂²ξ":              "∇φ ‖Δ⁻¹‖ ∂²ξ",
		"a\tb\r\n漢\xff😀":            "a b|���",
	} {
		if got := describe(Set(text, 10)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestEveryCommandHasAGlyph(t *testing.T) {
	for _, r := range commands {
		if _, ok := lookUp(r, false); !ok && r != '\n' {
			t.Errorf("no glyph for %c", r)
		}
	}
}

func TestWrap(t *testing.T) {
	width := Set("one two", 10).Width() + 1
	if got := describe(Wrap("one two one mmmmmm", 10, width)); got != "one two|one|mmmm|mm" {
		t.Errorf("got %q", got)
	}
}
