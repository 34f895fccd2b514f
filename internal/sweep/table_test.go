package sweep

import (
	"math"
	"strings"
	"testing"
)

func record(pairs ...any) Table {
	table := Table{}
	for i := 0; i < len(pairs); i += 2 {
		table = append(table, Entry{Value{pairs[i]}, Value{pairs[i+1]}})
	}
	return table
}

func TestCSV(t *testing.T) {
	rows := []Row{
		{Params: record("a", -1.0, "b", "=1+1"), Value: Value{record("a", -1.0, "b", 2.0, "error", 1e-9, "z", 1.0/3)}},
		{Params: record("a", 1e6, "b", "x,\"y\""), Error: "-bad\nline"},
		{Params: record("a", 0.0, "b", " @x"), Value: Value{record("=k", record(1.0, "s", "n", math.Inf(-1), 5.0, true))}},
		{Params: record("a", 0.0, "b", ""), Value: Value{math.NaN()}},
	}
	const want = `a,b,value.b,value.error,z,'=k,value,error
-1,'=1+1,2,1e-09,0.3333333333333333,,,
1000000,"x,""y""",,,,,,"'-bad
line"
0,' @x,,,,"{""s"", n = -inf, [5] = true}",,
0,,,,,,nan,
`
	var got strings.Builder
	if err := WriteCSV(&got, rows); err != nil || got.String() != want {
		t.Errorf("got %v\n%s", err, &got)
	}
}

func TestReportIsExact(t *testing.T) {
	value := Value{record("", record(), 1.0, "\xff\x00", true, false, "x", math.Copysign(0, -1), "y", math.NaN(), "z", "")}
	c := Case{Folder: t.TempDir()}
	if err := c.Report(value, nil); err != nil {
		t.Fatal(err)
	}
	if got, found := readReport(c.Folder); !found || got.Value.String() != value.String() {
		t.Errorf("got %s, want %s", got.Value, value)
	}
}
