package text

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// table is the numbers of a file, before they are given a meaning.
type table struct {
	rows       [][]float64
	lines      []int      // The line of each row.
	headings   [][]string // The lines above the numbers, as cells, nearest first.
	labels     []float64  // A first row that is one cell short: the labels of a matrix's columns.
	skipped    int        // The last line that was taken for a title or header, if any.
	delimiter  rune
	hadRemarks bool // A column of text was left out.
}

func parseTable(data []byte, decimal string) (*table, error) {
	lines, err := decode(data)
	if err != nil {
		return nil, err
	}
	t := &table{}
	var above, body []string
	for i, line := range lines {
		content, comment := uncomment(line)
		switch {
		case isEmpty(content):
			if body == nil && !isEmpty(comment) {
				above = append(above, comment)
			}
		case body == nil && !isNumeric(content) && !startsColumns(above, content):
			above, t.skipped = append(above, content), i+1
		default:
			body, t.lines = append(body, content), append(t.lines, i+1)
		}
	}
	if body == nil {
		if t.skipped > 0 {
			return nil, fmt.Errorf("no line holds numbers alone: line %d is %.60q", t.skipped, lines[t.skipped-1])
		}
		return nil, errors.New("it holds no numbers")
	}
	t.delimiter = findDelimiter(body, decimal)
	for _, line := range slices.Backward(above) {
		t.headings = append(t.headings, splitHeading(line, t.delimiter))
	}
	return t, t.parseRows(body, decimal)
}

// startsColumns reports whether a line has a number under the x of the header above it,
// whatever its other cells hold.
func startsColumns(above []string, line string) bool {
	if len(above) == 0 {
		return false
	}
	names, cells := splitHeading(above[len(above)-1], blanks), splitHeading(line, blanks)
	x := findName(names, "x")
	return x >= 0 && len(cells) == len(names) && isNumeric(cells[x])
}

// dropRemarks removes the columns without a single number, if a header names them beside x.
func (t *table) dropRemarks(cells [][]string) {
	if len(t.headings) == 0 || findName(t.headings[0], "x") < 0 {
		return
	}
	for j := len(t.headings[0]) - 1; j >= 0; j-- {
		width := len(t.headings[0])
		if slices.ContainsFunc(cells, func(row []string) bool { return len(row) > width || j < len(row) && isNumeric(row[j]) }) {
			continue
		}
		t.headings[0], t.hadRemarks = slices.Delete(t.headings[0], j, j+1), true
		for i, row := range cells {
			if j < len(row) {
				cells[i] = slices.Delete(row, j, j+1)
			}
		}
	}
}

// splitHeading allows for a header that is delimited otherwise than its numbers, and for units
// that stand apart from their names.
func splitHeading(line string, delimiter rune) []string {
	if !strings.ContainsRune(line, delimiter) || delimiter == blanks {
		delimiter = blanks
		if i := strings.IndexAny(strings.TrimSpace(line), "\t,;"); i >= 0 {
			delimiter = rune(strings.TrimSpace(line)[i])
		}
	}
	cells, _ := split(line, delimiter)
	return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" || cell[0] == '(' || cell[0] == '[' })
}

func (t *table) parseRows(body []string, decimal string) error {
	reader := numbers{decimal: decimal}
	words, indents := make([][]string, len(body)), make([]int, len(body))
	for i, line := range body {
		words[i], indents[i] = split(line, t.delimiter)
	}
	t.dropRemarks(words)
	for i, cells := range words {
		row := make([]float64, len(cells))
		for j, cell := range cells {
			var err error
			if row[j], err = reader.parse(cell, t.lines[i]); err != nil {
				return err
			}
		}
		t.rows = append(t.rows, row)
	}
	if len(t.rows) > 1 && len(t.rows[0]) == len(t.rows[1])-1 && indents[0] > indents[1] {
		t.labels, t.rows, t.lines, indents = t.rows[0], t.rows[1:], t.lines[1:], indents[1:]
	}
	for i, row := range t.rows {
		if len(row) == 0 {
			return fmt.Errorf("line %d holds no numbers", t.lines[i])
		}
		if len(row) != t.width() {
			return fmt.Errorf("line %d has %d numbers, but line %d has %d%s", t.lines[i], len(row), t.lines[0], t.width(), t.commaHint())
		}
		if indents[i] != indents[0] {
			return fmt.Errorf("lines %d and %d start in different columns; give every point a value", t.lines[0], t.lines[i])
		}
	}
	return reader.check(t.delimiter)
}

func (t *table) width() int { return len(t.rows[0]) }

func (t *table) column(j int) []float64 {
	values := make([]float64, len(t.rows))
	for i, row := range t.rows {
		values[i] = row[j]
	}
	return values
}

// names returns the nearest heading with a name for each of width columns. One that names the
// column x is preferred, since a row of units may stand below it.
func (t *table) names(width int) []string {
	var nearest []string
	for _, heading := range t.headings {
		if len(heading) != width {
			continue
		}
		if findName(heading, "x") >= 0 {
			return heading
		}
		if nearest == nil {
			nearest = heading
		}
	}
	return nearest
}

// findName returns the column called name, ignoring case and a unit, or -1.
func findName(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(cell string) bool {
		if end := strings.IndexAny(cell, "([/"); end >= 0 {
			cell = cell[:end]
		}
		return strings.EqualFold(strings.TrimSpace(cell), name)
	})
}

// commaHint is for a file that may be one column with decimal commas.
func (t *table) commaHint() string {
	notPair := func(row []float64) bool { return len(row) > 2 || len(row) == 2 && row[0] != float64(int64(row[0])) }
	if t.delimiter != ',' || slices.ContainsFunc(t.rows, notPair) {
		return ""
	}
	return `; if its commas are decimal marks, pass { decimal = "," }`
}
