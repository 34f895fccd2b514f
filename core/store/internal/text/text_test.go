package text

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// axesOf has its points at 0, 0.5, 1, ...
func axesOf(sizes ...int) []Axis {
	axes := make([]Axis, len(sizes))
	for a, n := range sizes {
		axes[a].Spacing = 0.5
		for i := range n {
			axes[a].Points = append(axes[a].Points, 0.5*float64(i))
		}
	}
	return axes
}

func encoded(e encoding.Encoding, text string) string {
	text, _ = e.NewEncoder().String(text)
	return text
}

const plainMatrix = "1.5,-2,0.003\n4,5.25,600\n"

var matrixForms = map[string]string{
	"plain":                 plainMatrix,
	"no last line end":      strings.TrimSpace(plainMatrix),
	"comments":              "# a, b\n% c\n1.5,-2,0.003 # d\n! e\n4,5.25,600\n# f\n",
	"title and header":      "Run 3, t = 0.5\n\na,b,c\n" + plainMatrix,
	"legacy code page":      "Temp\xe9rature\n" + plainMatrix,
	"byte-order mark":       "\ufeff" + plainMatrix,
	"UTF-16LE":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "φ\r\n"+plainMatrix),
	"UTF-16BE":              encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plainMatrix),
	"UTF-16LE without mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plainMatrix),
	"UTF-16BE without mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plainMatrix),
	"UTF-32":                encoded(utf32.UTF32(utf32.BigEndian, utf32.UseBOM), plainMatrix),
	"CRLF":                  "1.5,-2,0.003\r\n4,5.25,600\r\n\x1a",
	"CR":                    "1.5,-2,0.003\r4,5.25,600\r",
	"blank lines":           "\n \n1.5,-2,0.003\n,,\n\n4,5.25,600\n\n",
	"tabs":                  "1.5\t-2\t0.003\t\n4\t5.25\t600\t\n",
	"runs of spaces":        "  1.5   -2    0.003\n  4      5.25 600\n",
	"comma and space":       "1.5, -2, 0.003,\n4 , 5.25,\u00a0600,\n",
	"semicolons":            "sep=;\n1,5;-2;0,003\n4;5,25;600\n",
	"semicolons and points": "1.5;-2;0.003\n4;5.25;600\n",
	"tabs, decimal commas":  "1,5\t-2\t3,0E-3\n4\t5,25\t600\n",
	"quoted":                "\"1.5\",\"-2\",\"0.003\"\n\"4\",\"5.25\",\"600\"\n",
	"quoted decimal commas": "\"1,5\",-2,\"0,003\"\n4,\"5,25\",600\n",
	"Fortran":               " 0.15D+01 -2.d0 3.0D-03\n +4. 0.525+001 6.0d2\n",
	"Unicode minus":         "1.5 \u22122 3e\u22123\n4 5.25 600\n",
	"empty first column":    ",1.5,-2,0.003\n,4,5.25,600\n",
	"pandas":                ",0,1,2\n0,1.5,-2,0.003\n1,4,5.25,600\n",
	"pandas without index":  "0,1,2\n" + plainMatrix,
	"size in a comment":     "# 2 x 3\n" + plainMatrix,
	"R":                     "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0.003\n\"2\",4,5.25,600\n",
	"labelled by x and y":   "\t0\t0.5\t1\n0\t1.5\t-2\t0.003\n0.5\t4\t5.25\t600\n",
	"columns":               "0 0 1.5\n0 .5 -2\n0 1 .003\n\n.5 0 4\n.5 .5 5.25\n.5 1 600\n",
	"columns, x fastest":    "0 0 1.5\n.5 0 4\n0 .5 -2\n.5 .5 5.25\n0 1 .003\n.5 1 600\n",
	"columns named":         "# u Y (m) x (m)\n1.5 0 0\n-2 .5 0\n.003 1 0\n4 0 .5\n5.25 .5 .5\n600 1 .5\n",
	"columns from pandas":   ",x,y,u\n0,0,0,1.5\n1,0,.5,-2\n2,0,1,.003\n3,.5,0,4\n4,.5,.5,5.25\n5,.5,1,600\n",
}

func TestFormsOfAMatrix(t *testing.T) {
	for name, file := range matrixForms {
		got, err := Read([]byte(file), axesOf(2, 3), Options{})
		if !slices.Equal(got, []float64{1.5, -2, 0.003, 4, 5.25, 600}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestFormsOfALine(t *testing.T) {
	for file, options := range map[string]Options{
		"1.5\n2.05\n3\n":                         {},
		"x,note,u\n0,a b,1.5\n.5,,2.05\n1,c,3\n": {},
		"1.5 2.05 3":                             {},
		"x,u\n1,3\n0,1.5\n0.5,2.05\n":            {},
		"0 0.5 1\n1.5 2.05 3\n":                  {},
		"1,5\n2,05\n3\n":                         {},
		"1,50\n2,050\n3,0\n":                     {Decimal: ","},
		"x u v\n0 9 1.5\n.5 9 2.05\n1 9 3\n":     {Column: "v"},
		",u\n0,1.5\n1,2.05\n2,3\n":               {},
		",0\n0,1.5\n1,2.05\n2,3\n":               {},
		"u,x\nK,m\n1.5,0\n2.05,0.501\n3,1\n":     {},
		"a title\n0,1.5\n0.5,2.05\n1.00,3.\n":    {},
	} {
		if got, err := Read([]byte(file), axesOf(3), options); !slices.Equal(got, []float64{1.5, 2.05, 3}) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		file  string
		sizes []int
		want  string
	}{
		{"", []int{2}, "no numbers"},
		{"\x93NUMPY\x01\x00", []int{2}, "binary"},
		{"1 2\n3 4\n5 6\n", []int{2, 3}, "transposed"},
		{"1\n2\n3\n4\n", []int{2, 2}, "ambiguous"},
		{"1 2 3 4\n5 6 7 8\n", []int{2, 2, 2}, "ambiguous"},
		{"1 2 3\n4 5\n", []int{2, 3}, "line 2 has 2 numbers"},
		{"1,2,3\n4,,6\n", []int{2, 3}, "line 2 has an empty cell"},
		{"1,2,\n,5,6\n", []int{2, 2}, "different columns"},
		{"1\t2\t\n\t5\t6\n", []int{2, 2}, "different columns"},
		{"1\t\t3\n4\t5\t\n", []int{2, 2}, "empty cell"},
		{"1,2,3\n4,#N/A,6\n", []int{2, 3}, `line 2: "#N/A"`},
		{",2,3\n4,5,6\n", []int{2, 3}, "starts with an empty cell"},
		{"1,2,x\n4,5,6\n", []int{2, 3}, "line 1 is not all numbers"},
		{"x,u\n0,NA\n.5,1\n", []int{2}, `line 2: "NA"`},
		{"x,u\n0,NA\n.5,NA\n", []int{2}, "none is left"},
		{"# x,value\n0,1\n.5,2\n", []int{2, 2}, "4 rows"},
		{"1\n1e999\n", []int{2}, "1e999"},
		{"1\n1_0\n", []int{2}, "1_0"},
		{"1,234\t5\n", []int{2}, `"1,234" is ambiguous`},
		{"1.234;5\n", []int{2}, `"1.234" is ambiguous`},
		{"1.234;5,5\n", []int{2}, "one decimal mark"},
		{"1,5\n2,5\n", []int{2}, "decimal"},
		{"0 1\n0.25 2\n", []int{2}, "x = 0.25 is not on the grid"},
		{"0 1\n0 2\n", []int{2}, "same point"},
		{"1\n2\n1\n", []int{2}, "end point"},
		{"x u v\n0 1 2\n.5 3 4\n", []int{2}, "name ="},
		{"x,y,u\n0,0,1\n0,.5,2\n", []int{2, 3}, "6 rows"},
		{",7,8\n0,1,2\n.5,3,4\n", []int{2, 2}, "labels"},
	} {
		if got, err := Read([]byte(c.file), axesOf(c.sizes...), Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, %v; want %q", c.file, got, err, c.want)
		}
	}
}

// FuzzRead checks that whatever is accepted has the grid's size, and survives being written.
func FuzzRead(f *testing.F) {
	for _, file := range matrixForms {
		f.Add([]byte(file), uint8(1))
	}
	f.Add([]byte("x,u\n1,3\n0,1.5\n0.5,2.05\n"), uint8(0))
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		shapes := [][]int{{3}, {2, 3}, {1}, {2}, {1, 1}, {2, 1}, {1, 2, 1}}
		axes := axesOf(shapes[int(choice&15)%len(shapes)]...)
		values, err := Read(data, axes, []Options{{}, {Decimal: ","}, {Decimal: "."}, {Column: "u"}}[choice>>6])
		if err != nil {
			return
		}
		if len(values) != size(axes) {
			t.Fatalf("got %d values for %d points", len(values), size(axes))
		}
		var file bytes.Buffer
		if err := Write(&file, axes, values, ","); err != nil {
			t.Fatal(err)
		}
		again, err := Read(file.Bytes(), axes, Options{})
		if !slices.EqualFunc(values, again, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
			t.Fatalf("wrote %v, read %v, %v", values, again, err)
		}
	})
}
