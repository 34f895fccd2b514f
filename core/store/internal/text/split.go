package text

import (
	"slices"
	"strings"
	"unicode"
)

// blanks is the delimiter that stands for tabs and runs of spaces.
const blanks = ' '

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }

// uncomment cuts a line where its comment starts. Spreadsheets' errors, like #N/A, are cells.
func uncomment(line string) (content, comment string) {
	trimmed := strings.TrimSpace(line)
	for _, mark := range []string{"%", "!", "//"} {
		if rest, found := strings.CutPrefix(trimmed, mark); found {
			return "", rest
		}
	}
	content, comment, _ = strings.Cut(line, "#")
	for _, failure := range []string{"N/A", "DIV/0!", "VALUE!", "NUM!", "REF!", "NAME?"} {
		if strings.HasPrefix(comment, failure) {
			return line, ""
		}
	}
	return content, comment
}

func isEmpty(line string) bool { return strings.TrimFunc(line, isSeparator) == "" }

// isNumeric reports whether a line holds numbers alone, whatever separates them.
func isNumeric(line string) bool {
	for word := range strings.FieldsFuncSeq(line, isSeparator) {
		if _, ok := parseNumber(word); !ok {
			return false
		}
	}
	return !isEmpty(line)
}

// findDelimiter looks at the lines of numbers.
func findDelimiter(lines []string, decimal string) rune {
	for _, delimiter := range ";|" {
		if strings.ContainsRune(lines[0], delimiter) {
			return delimiter
		}
	}
	hasComma := slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, ",") })
	switch {
	case hasComma && slices.ContainsFunc(lines, hasDelimitingComma),
		hasComma && decimal != "," && !slices.ContainsFunc(lines, hasDecimalComma):
		return ','
	case isTabSeparated(lines):
		return '\t'
	}
	return blanks
}

// isTabSeparated tells a spreadsheet's tabs, between which a cell may be missing, from tabs
// that only align: every line has as many, and no other gaps.
func isTabSeparated(lines []string) bool {
	tabs := strings.Count(lines[0], "\t")
	return tabs > 0 && !slices.ContainsFunc(lines, func(line string) bool {
		line = strings.Trim(line, " ")
		return strings.Count(line, "\t") != tabs || strings.Contains(line, " ")
	}) && slices.ContainsFunc(lines, func(line string) bool { return !sameGaps(line, lines[0]) })
}

// sameGaps reports whether two lines leave the same cells between tabs empty.
func sameGaps(a, b string) bool {
	return slices.EqualFunc(strings.Split(a, "\t"), strings.Split(b, "\t"), func(x, y string) bool { return (x == "") == (y == "") })
}

// hasDelimitingComma reports whether a line has a comma that cannot be a decimal mark.
func hasDelimitingComma(line string) bool {
	for word := range strings.FieldsSeq(line) {
		if len(word) > 2 && word[0] == '"' && strings.IndexByte(word[1:], '"') == len(word)-2 {
			word = word[1 : len(word)-1]
		}
		if !strings.Contains(word, ",") {
			continue
		}
		_, ok := parseNumber(strings.Replace(word, ",", ".", 1))
		if !ok || word[0] == ',' || word[len(word)-1] == ',' {
			return true
		}
	}
	return false
}

// hasDecimalComma reports whether a line shows that its commas do not delimit: something else
// does, or it is like 1,05, whose second half nobody writes as a number.
func hasDecimalComma(line string) bool {
	_, fraction, _ := strings.Cut(line, ",")
	return len(strings.Fields(line)) > 1 || strings.Contains(line, `"`) ||
		len(fraction) > 1 && fraction[0] == '0' && isDigits(fraction[1:2])
}

// split returns the cells of a line, without quotes, from the first to the last that is not
// empty, and the number of empty ones before them.
func split(line string, delimiter rune) (cells []string, indent int) {
	quoted := false
	start := 0
	add := func(end int) {
		cell := strings.TrimFunc(line[start:end], func(r rune) bool { return r == '"' || unicode.IsSpace(r) })
		switch {
		case delimiter == blanks && start >= end:
		case cell == "" && len(cells) == 0:
			indent++
		default:
			cells = append(cells, cell)
		}
	}
	for i, r := range line {
		if r == '"' {
			quoted = !quoted
		} else if !quoted && (r == delimiter || delimiter == blanks && unicode.IsSpace(r)) {
			add(i)
			start = i + len(string(r))
		}
	}
	add(len(line))
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, indent
}
