package sweep

import (
	"os"
	"strings"
	"testing"

	"saddlelab/internal/params"
)

func TestVersion1IsResumedOnlyUnchanged(t *testing.T) {
	const folder = "testdata/version1"
	if r, found := readReport(folder); !found || r.Value.String() != "{square = 2.25}" {
		t.Errorf("the report reads %v", r)
	}
	for want, change := range map[string]func(*plan){
		"":           func(*plan) {},
		"script has": func(p *plan) { p.Source = nil },
		"arguments":  func(p *plan) { p.Args = []string{"a"} },
		"seed was 0": func(p *plan) { p.Seed = 1 },
		"{1.5, 2}":   func(p *plan) { p.cases.values[0][1] = 3.0 },
		"parameters": func(p *plan) { p.declared = []params.Param{{Name: "y", Value: true}} },
	} {
		p := &plan{
			Spec:   &Spec{Resume: true, Source: []byte("return { square = require(\"saddlelab\").params{ x = 0 }.x ^ 2 }\n")},
			folder: folder, cases: &product{names: []string{"x"}, values: [][]any{{1.5, 2.0}}},
		}
		change(p)
		if err := p.openFolder(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestForeignCasesFolderIsLeftAlone(t *testing.T) {
	p := &plan{Spec: &Spec{}, folder: t.TempDir(), cases: &product{}}
	if err := os.MkdirAll(p.folder+"/cases/0001", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := p.openFolder(); err == nil || !strings.Contains(err.Error(), "not from a sweep") {
		t.Errorf("got %v", err)
	}
}
