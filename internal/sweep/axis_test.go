package sweep

import (
	"reflect"
	"strings"
	"testing"

	"saddlelab/internal/params"
)

func declared() []params.Param {
	return []params.Param{{Name: "mass", Value: 0.0}, {Name: "label", Value: ""}, {Name: "n", Value: []float64{}}}
}

func TestAxisValues(t *testing.T) {
	for flag, want := range map[string][]any{
		"mass=1, 2.5":          {1.0, 2.5},
		"mass=0:0.5:6":         {0.0, 0.1, 0.2, 0.3, 0.4, 0.5},
		"mass=3e-9:-3e-9:4":    {3e-9, 1e-9, -1e-9, -3e-9},
		"mass=2:2:1":           {2.0},
		`label=1:2:3,"a,b",=x`: {"1:2:3", "a,b", "=x"},
		"n={8,8},{16}":         {[]float64{8, 8}, []float64{16}},
	} {
		name, text, _ := strings.Cut(flag, "=")
		p, err := newProduct([]Axis{{Name: name, Text: text}}, declared(), nil)
		if err != nil || !reflect.DeepEqual(p.values[0], want) {
			t.Errorf("%s: got %v, %v", flag, p, err)
		}
	}
}

func TestBadAxes(t *testing.T) {
	mass := func(text string) Axis { return Axis{Name: "mass", Text: text} }
	for want, axes := range map[string][]Axis{
		"to vary":       nil,
		"did you mean":  {{Name: "mas", Text: "1"}},
		"no values":     {mass("")},
		`got "x"`:       {mass("1,x")},
		`got "0:1"`:     {mass("0:1")},
		`got "0:1:0.1"`: {mass("0:1:0.1")},
		`got "0:1:1"`:   {mass("0:1:1")},
		`got "0:inf:3"`: {mass("0:inf:3")},
		"limit":         {mass("0:1:99999999999")},
		"split it":      {mass("0:1:1001"), {Name: "label", Text: strings.Repeat("a,", 1000)}},
		"twice":         {mass("1"), mass("2")},
		"which is text": {{Name: "mass", Values: []any{"1"}}},
		"set and swept": {{Name: "n", Text: "{1}"}},
	} {
		if _, err := newProduct(axes, declared(), []params.Setting{{Name: "n"}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzAxis(f *testing.F) {
	for _, text := range []string{"1,2", "0:1:3", `"a,b",c`, "{1,2},{3}", "1e308:-1e308:3"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, p := range declared() {
			values, err := Axis{Name: p.Name, Text: text}.resolve(p)
			if err == nil && len(values) == 0 {
				t.Fatal("no values and no error")
			}
			for _, value := range values {
				if again, err := p.Parse(params.Format(value)); !reflect.DeepEqual(again, value) {
					t.Fatalf("%v reaches its case as %v, %v", value, again, err)
				}
			}
		}
	})
}
