package luavm

import (
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/float"
	"saddlelab/internal/luavm/number"
)

// directive is one conversion of C's printf. A missing precision is -1.
type directive struct {
	flags            string
	width, precision int
	verb             byte
}

func format(L *lua.LState) int {
	var result strings.Builder
	for template, n := checkString(L, 1), 1; ; {
		plain, rest, found := strings.Cut(template, "%")
		if result.WriteString(plain); !found {
			return pushString(L, result.String())
		}
		if template, found = strings.CutPrefix(rest, "%"); found {
			result.WriteByte('%')
			continue
		}
		if n++; n > L.GetTop() {
			badArgument(L, n, "no value")
		}
		var d directive
		d, template = parseDirective(L, rest)
		result.WriteString(d.convert(L, n))
	}
}

func parseDirective(L *lua.LState, text string) (d directive, rest string) {
	rest = strings.TrimLeft(text, "-+ #0")
	if d.flags = text[:len(text)-len(rest)]; len(d.flags) > 5 {
		fail(L, "invalid format (repeated flags)")
	}
	readNumber := func() int {
		digits := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
		if rest = rest[len(digits):]; len(digits) > 2 {
			fail(L, "invalid format (width or precision too long)")
		}
		n, _ := strconv.Atoi("0" + digits)
		return n
	}
	d.width, d.precision = readNumber(), -1
	if strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		d.precision = readNumber()
	}
	if rest == "" {
		fail(L, "invalid option '%%' to 'format'")
	}
	d.verb = rest[0]
	return d, rest[1:]
}

func (d directive) has(flag string) bool { return strings.Contains(d.flags, flag) }

func (d directive) convert(L *lua.LState, n int) string {
	switch d.verb {
	case 'c':
		return d.pad("", string([]byte{byte(checkInt(L, n))}), false)
	case 'd', 'i', 'u', 'o', 'x', 'X':
		return d.integer(L, n)
	case 'e', 'E', 'f', 'g', 'G':
		return d.float(checkNumber(L, n))
	case 'q':
		escape := strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`)
		return `"` + escape.Replace(checkString(L, n)) + `"`
	case 's':
		text := ToString(L, L.Get(n))
		if d.precision >= 0 {
			text = text[:min(d.precision, len(text))]
		}
		return d.pad("", text, false)
	}
	fail(L, "invalid option '%%%c' to 'format'", d.verb)
	return ""
}

// pad fills the width, with zeros between the prefix and the body if they are asked for and allowed.
func (d directive) pad(prefix, body string, zeros bool) string {
	if d.verb == 'X' || d.verb == 'E' || d.verb == 'G' {
		prefix, body = strings.ToUpper(prefix), strings.ToUpper(body)
	}
	switch gap := max(d.width-len(prefix)-len(body), 0); {
	case d.has("-"):
		return prefix + body + strings.Repeat(" ", gap)
	case d.has("0") && zeros:
		return prefix + strings.Repeat("0", gap) + body
	default:
		return strings.Repeat(" ", gap) + prefix + body
	}
}

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has("+"):
		return "+"
	case d.has(" "):
		return " "
	}
	return ""
}

func (d directive) integer(L *lua.LState, n int) string {
	x := math.Trunc(checkNumber(L, n))
	if !(x >= -(1<<63) && x < 1<<64) {
		badArgument(L, n, number.Format(x)+" has no integer representation; use %g")
	}
	size, prefix, base := uint64(math.Abs(x)), "", 10
	if d.verb == 'd' || d.verb == 'i' {
		prefix = d.sign(x < 0)
	} else if x < 0 {
		size = -size
	}
	switch d.verb {
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; d.has("#") && size != 0 {
			prefix = "0x"
		}
	}
	digits := strconv.FormatUint(size, base)
	if size == 0 && d.precision == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(d.precision-len(digits), 0)) + digits
	if d.verb == 'o' && d.has("#") && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	return d.pad(prefix, digits, d.precision < 0)
}

func (d directive) float(x float64) string {
	size, sign := math.Abs(x), d.sign(math.Signbit(x) && !math.IsNaN(x))
	if !float.Finite(x) {
		return d.pad(sign, number.Format(size), false)
	}
	style, precision := d.verb|0x20, d.precision
	if precision < 0 {
		precision = 6
	}
	general := style == 'g'
	if general {
		style, precision = 'e', max(precision, 1)-1
		_, tail, _ := strings.Cut(strconv.FormatFloat(size, 'e', precision, 64), "e")
		if exponent, _ := strconv.Atoi(tail); exponent >= -4 && exponent <= precision {
			style, precision = 'f', precision-exponent
		}
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(size, style, precision, 64), "e")
	if d.has("#") && precision == 0 {
		digits += "."
	} else if general && !d.has("#") && precision > 0 {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if scientific {
		digits += "e" + exponent
	}
	return d.pad(sign, digits, true)
}
