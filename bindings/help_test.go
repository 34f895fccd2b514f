package bindings

import (
	"slices"
	"strings"
	"testing"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/luavm"
)

func TestHelp(t *testing.T) {
	s := newSession(t)
	s.mustRun(t, nucleusScript)
	for call, wants := range map[string][]string{
		`help()`:                        {"sl.saddle", "sl.models.ohta_kawasaki", "result"},
		`help(sl)`:                      {"sl.saddle"},
		`help(sl.imf)`:                  {"sl.imf(F, start, options)", "default 2", "max_iterations"},
		`help("imf")`:                   {"sl.imf(F, start, options)"},
		`help("sl.projection.mass")`:    {"u - mean u"},
		`help(sl.models)`:               {"sl.models.flory_huggins"},
		`help("ginzburg_landau")`:       {"κ²/2 |∇u|²", "default 0.04", `default "L2"`},
		`help(sl.models.ohta_kawasaki)`: {"sigma", "default 2"},
		`help("grid")`:                  {"sl.grid{ n,", ":coords()"},
		`help(start)`:                   {":with_mean(mean)"},
		`help(start.at)`:                {"field:at(i, j, k)"},
		`help("with_mean")`:             {"field:with_mean(mean)"},
		`help(F)`:                       {":gradient(u)"},
		`help(sl.saddle(F, start))`:     {"zero_modes"},
		`help("pointwise")`:             {"sl.where"},
	} {
		s.stdout.Reset()
		s.mustRun(t, call)
		for _, want := range wants {
			if got := strings.Join(strings.Fields(s.stdout.String()), " "); !strings.Contains(got, want) {
				t.Errorf("%s lacks %q:\n%s", call, want, &s.stdout)
			}
		}
	}
	for call, want := range map[string]string{
		`help("sadle")`: `did you mean "saddle"?`, `help(sl.sadle)`: "check its spelling", `help(print)`: "help() lists",
	} {
		if _, err := s.RunString(call, "test"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", call, err, want)
		}
	}
}

// TestDeclarations checks what the compiler cannot: help is there, names are distinct, defaults
// have their option's type, and examples are Lua.
func TestDeclarations(t *testing.T) {
	s := newSession(t)
	_, topics := api.Install(s.L, (&library{host: &s.host}).modules())
	seen := map[string]bool{}
	for _, topic := range topics {
		f := topic.Func
		if f == nil {
			continue
		}
		if seen[topic.Name] || f.Doc == "" {
			t.Errorf("%s is declared twice or has no help", topic.Name)
		}
		seen[topic.Name] = true
		if _, err := luavm.Load(s.L, []byte(f.Example), topic.Name); err != nil {
			t.Errorf("an example is not Lua: %v", err)
		}
		for _, p := range slices.Concat(f.Args, f.Options) {
			if seen[topic.Name+" "+p.Name] {
				t.Errorf("%s takes %s twice", topic.Name, p.Name)
			}
			seen[topic.Name+" "+p.Name] = true
			if p.Default != nil {
				if _, err := p.Type.Check(p.Name, api.ToLua(nil, p.Default)); err != nil {
					t.Errorf("%s: the default of %v", topic.Name, err)
				}
			}
		}
	}
}
