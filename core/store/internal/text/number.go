package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// parseNumber reads a number with a decimal point, as C, Python or Fortran prints it.
func parseNumber(cell string) (float64, bool) {
	if strings.ContainsAny(cell, "_xX") { // Go's own spellings.
		return 0, false
	}
	if value, err := strconv.ParseFloat(cell, 64); err == nil {
		return value, true
	}
	cell = strings.ToLower(cell)
	if cell == "-nan" || cell == "+nan" {
		return math.NaN(), true
	}
	// Fortran leaves the letter out of an exponent of three digits: 0.1-100.
	if sign := len(cell) - 4; sign > 0 && strings.IndexByte("+-", cell[sign]) >= 0 &&
		strings.Contains(cell, ".") && !strings.ContainsAny(cell, "de") {
		cell = cell[:sign] + "e" + cell[sign:]
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, "d", "e", 1), 64)
	return value, err == nil
}

// couldBeThousands reports whether a cell looks like 1,234 with the given mark.
func couldBeThousands(cell, mark string) bool {
	whole, rest, _ := strings.Cut(strings.TrimLeft(cell, "+-"), mark)
	return len(whole) <= 3 && isDigits(whole) && whole[0] != '0' && len(rest) == 3 && isDigits(rest)
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// markUse follows one of the two decimal marks through a file.
type markUse struct {
	line    int
	cell    string
	certain bool // Some use of it cannot be a separator of thousands.
}

// numbers reads the cells of one file, which must agree on the decimal mark.
type numbers struct {
	decimal      string // The user's choice, if any.
	point, comma markUse
}

func (n *numbers) parse(cell string, line int) (float64, error) {
	value, ok := parseNumber(strings.Replace(cell, ",", ".", 1))
	switch {
	case cell == "":
		return 0, fmt.Errorf("line %d has an empty cell; give every point a value", line)
	case !ok:
		return 0, fmt.Errorf("line %d: %.40q is not a number; write numbers like -1234.5e-6, and start remarks with #", line, cell)
	}
	use, mark := &n.point, "."
	if strings.Contains(cell, ",") {
		use, mark = &n.comma, ","
	} else if !strings.Contains(cell, ".") {
		return value, nil
	}
	if n.decimal != "" && n.decimal != mark {
		return 0, fmt.Errorf("line %d: %.40q does not have the decimal mark %q; remove any separators of thousands", line, cell, n.decimal)
	}
	if use.line == 0 {
		use.line, use.cell = line, cell
	}
	use.certain = use.certain || !couldBeThousands(cell, mark)
	return value, nil
}

// check refuses marks that may separate thousands. Semicolons go with decimal commas, and every
// other delimiter with points.
func (n *numbers) check(delimiter rune) error {
	if n.point.line > 0 && n.comma.line > 0 {
		return fmt.Errorf("line %d has %.40q and line %d has %.40q; use one decimal mark, and no separators of thousands",
			n.point.line, n.point.cell, n.comma.line, n.comma.cell)
	}
	unusual, mark := n.comma, ","
	if delimiter == ';' {
		unusual, mark = n.point, "."
	}
	if n.decimal == "" && unusual.line > 0 && !unusual.certain {
		return fmt.Errorf("line %d: %q is ambiguous; pass { decimal = %q } if that is a decimal mark, or remove the separators of thousands",
			unusual.line, unusual.cell, mark)
	}
	return nil
}
