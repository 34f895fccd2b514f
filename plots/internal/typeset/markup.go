package typeset

import (
	"slices"
	"strings"
	"unicode"
)

// char is a character with its style. Scale and rise are in units of the text's size.
type char struct {
	r           rune
	italic      bool
	scale, rise float64
}

// commands pairs each TeX command with the character that it stands for.
const commands = ` alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta ϑ
 iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ
 omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω nabla ∇ partial ∂
 infty ∞ int ∫ sum ∑ sqrt √ pm ± mp ∓ times × cdot · approx ≈ sim ∼ propto ∝ le ≤ leq ≤ ge ≥ geq ≥ ne ≠
 neq ≠ ll ≪ gg ≫ to → rightarrow → leftarrow ← in ∈ langle ⟨ rangle ⟩ ell ℓ hbar ℏ circ ∘ prime ′
 star ⋆ ast ∗ dagger † ddagger ‡ perp ⊥ parallel ∥ ldots … dots … Vert ‖ vert | `

func command(name string) (rune, bool) {
	words := strings.Fields(commands)
	if i := slices.Index(words, name); i >= 0 && i%2 == 0 {
		return []rune(words[i+1])[0], true
	}
	return 0, false
}

// Symbol returns a name as the Greek letter that it spells, or else as it is.
func Symbol(name string) string {
	if r, known := command(name); known && unicode.Is(unicode.Greek, r) {
		return "$" + string(r) + "$"
	}
	return name
}

// styled reads one line. Mathematics stands between dollar signs; as in Pandoc, a dollar that
// follows a space or precedes a digit closes nothing, so prices stay as they are.
func styled(line string) []char {
	text := []rune(line)
	var out []char
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' && i+1 < len(text) && text[i+1] == '$' {
			i++
		} else if end := closingDollar(text, i); end > 0 {
			f := formula{rest: text[i+1 : end], out: out}
			for len(f.rest) > 0 {
				f.atom(char{italic: true, scale: 1}, 0)
			}
			out, i = f.out, end
			continue
		}
		out = append(out, char{r: text[i], scale: 1})
	}
	return out
}

func closingDollar(text []rune, open int) int {
	if text[open] != '$' {
		return 0
	}
	end := open + 1 + slices.Index(text[open+1:], '$')
	if end <= open+1 || text[end-1] == ' ' || text[end-1] == '\\' || end+1 < len(text) && unicode.IsDigit(text[end+1]) {
		return 0
	}
	return end
}

// formula reads TeX. It never fails: what it does not know is shown as typed.
type formula struct {
	rest []rune
	out  []char
}

const maxNesting = 16

func (f *formula) emit(r rune, style char) {
	style.r = r
	style.italic = style.italic && (unicode.IsLower(r) || r < unicode.MaxASCII && unicode.IsLetter(r))
	f.out = append(f.out, style)
}

// atom reads one character, command, script or group.
func (f *formula) atom(style char, depth int) {
	if len(f.rest) == 0 {
		return
	}
	r := f.rest[0]
	f.rest = f.rest[1:]
	switch {
	case depth > maxNesting:
		f.emit(r, style)
	case r == '{':
		for len(f.rest) > 0 && f.rest[0] != '}' {
			f.atom(style, depth+1)
		}
		f.rest = f.rest[min(1, len(f.rest)):]
	case r == '^':
		f.atom(char{italic: style.italic, scale: max(0.5, 0.72*style.scale), rise: style.rise + 0.38*style.scale}, depth+1)
	case r == '_':
		f.atom(char{italic: style.italic, scale: max(0.5, 0.72*style.scale), rise: style.rise - 0.18*style.scale}, depth+1)
	case r == '-':
		f.emit('−', style)
	case r == '\\' && len(f.rest) > 0:
		f.command(style, depth+1)
	default:
		f.emit(r, style)
	}
}

func (f *formula) command(style char, depth int) {
	n := 0
	for n < len(f.rest) && f.rest[n] < unicode.MaxASCII && unicode.IsLetter(f.rest[n]) {
		n++
	}
	name := string(f.rest[:max(n, 1)])
	f.rest = f.rest[max(n, 1):]
	if r, known := command(name); known {
		f.emit(r, style)
		if len(f.rest) > 1 && f.rest[0] == ' ' && unicode.IsLetter(f.rest[1]) {
			f.rest = f.rest[1:] // the space only ended the command's name
		}
		return
	}
	upright := char{scale: style.scale, rise: style.rise}
	switch name {
	case "left", "right", "!":
	case "|":
		f.emit('‖', style)
	case ",", ";", "quad":
		f.emit(' ', style)
	case "mathrm", "text", "textrm", "operatorname":
		f.atom(upright, depth)
	case "mathit", "mathbf", "mathcal", "boldsymbol":
		f.atom(style, depth)
	case "frac":
		f.operand(style, depth)
		f.emit('/', style)
		f.operand(style, depth)
	case "bar", "overline", "hat", "tilde", "dot":
		for len(f.rest) > 0 && f.rest[0] == ' ' {
			f.rest = f.rest[1:]
		}
		f.atom(style, depth)
		accent := map[string]rune{"bar": '\u0304', "overline": '\u0304', "hat": '\u0302', "tilde": '\u0303', "dot": '\u0307'}
		style.r = accent[name]
		f.out = append(f.out, style)
	default:
		if n > 0 && !slices.Contains(strings.Fields("sin cos tan tanh exp log ln min max det"), name) {
			name = `\` + name
		}
		for _, r := range name {
			f.emit(r, upright)
		}
	}
}

// operand reads half of a fraction, which is set on one line, and so may need brackets.
func (f *formula) operand(style char, depth int) {
	start := len(f.out)
	f.atom(style, depth)
	if slices.ContainsFunc(f.out[start:], func(c char) bool { return c.rise == style.rise && strings.ContainsRune("+− /", c.r) }) {
		f.out = slices.Insert(f.out, start, char{r: '(', scale: style.scale, rise: style.rise})
		f.emit(')', style)
	}
}
