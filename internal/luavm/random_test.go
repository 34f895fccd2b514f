package luavm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// grammar expands each <:name> in a template to one of its rules. Of a recursive name, the first
// three rules must lead to an end.
type grammar map[string][]string

func (g grammar) expand(r *rand.Rand, template string, depth int) string {
	before, rest, found := strings.Cut(template, "<:")
	if !found {
		return template
	}
	name, after, _ := strings.Cut(rest, ">")
	rules := g[name]
	if depth <= 0 && (name == "any" || name == "num" || name == "do") {
		rules = rules[:3]
	}
	return before + g.expand(r, rules[r.IntN(len(rules))], depth-1) + g.expand(r, after, depth)
}

func compareWithReference(t *testing.T, count int, snippet func(*rand.Rand) string) {
	r, snippets := rand.New(rand.NewPCG(1, 2)), make([]string, count)
	for i := range snippets {
		snippets[i] = snippet(r)
	}
	path := filepath.Join(t.TempDir(), "snippets.txt")
	if err := os.WriteFile(path, []byte(strings.Join(snippets, "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	want, got, failures := referenceAnswers(t, path), ourAnswers(t, path), 0
	for i, snippet := range snippets {
		if got[i] != want[i] {
			t.Errorf("%s\n got %s\nwant %s", snippet, got[i], want[i])
			if failures++; failures == 5 {
				return
			}
		}
	}
}

func TestRandomProgramsAgreeWithLua51(t *testing.T) {
	g := grammar{
		"var":  {"a", "b", "c", "g", "t.x", "t[1]", "t[n]"},
		"nvar": {"n", "m"},
		"num": {"<:nvar>", "2", "7", "(<:num> + <:num>)", "<:num> * <:num> % 11", "(<:num> - <:num>)", "(<:num> % 5) ^ 3", "#{1, <:num>}",
			"(<:any> and <:num> or <:num>)", "select('#', <:list>)"},
		"any": {"<:var>", "<:atom>", "<:num>", "<:any> and <:any>", "<:any> or <:any>", "(<:any> or <:any>)", "not <:any>", "(<:any>) == (<:any>)",
			"(<:num> <:order> <:num>)", "id(<:list>)", "(id(<:list>))", "(...)", "...", "(<:num> .. 's' .. <:num>)", "({<:list>})[2]",
			"({k = <:any>, <:any>}).k", "(function(a, ...) return <:list> end)(<:list>)", "t:m(<:list>)"},
		"atom":  {"nil", "true", "false", "'s'"},
		"order": {"<", "<=", ">", ">=", "~="},
		"list":  {"<:any>", "<:any>", "<:any>, <:any>", "<:any>, <:any>, <:any>"},
		"do": {"<:var> = <:any>", "<:nvar> = <:num>", "<:var>, <:var> = <:list>", "<:var>, n, <:var> = <:any>, <:num>, <:any>", "<:do>; <:do>",
			"local a, b = <:list>; <:do>", "local c = <:any>; keep(function() c = not c; return c, a end); <:do>", "log(<:list>)",
			"if <:any> then <:do> end", "if <:any> then <:do> elseif <:any> then <:do> else <:do> end", "do <:do> end",
			"for m = 1, <:num> % 3 do <:do>; if <:any> then <:do>; break end; <:do> end", "for _, b in ipairs{<:list>} do <:do> end",
			"do local i = 0; while i < 2 and (<:any>) do i = i + 1; <:do> end end",
			"do local i = 0; repeat i = i + 1; <:do> until i > 2 or <:any> end",
			"log(pcall(function(...) <:do>; if <:any> then error('e') end; <:do> end, <:list>))",
			"local co = coroutine.wrap(function(...) <:do>; <:var>, <:var> = coroutine.yield(<:list>); return <:list> end); log(co(<:list>)); log(co(<:list>))"},
	}
	const program = `local s, kept = "", {}; local function id(...) return ... end; local function keep(f) kept[#kept + 1] = f end; ` +
		`local function log(...) for i = 1, select("#", ...) do s = s .. tostring((select(i, ...))) .. " " end end; ` +
		`local t = {m = function(_, ...) return ... end}; local function main(a, b, ...) local c, n, m = 3, 1, 2; ` +
		`<:do>; <:do>; <:do>; log(a, b, c, g, n, m, t.x, t[1], t[2]) end; main(1, false, 4, nil); for _, f in ipairs(kept) do log(f()) end; return s`
	compareWithReference(t, 3000, func(r *rand.Rand) string { return g.expand(r, program, 4) })
}

func TestRandomPatternsAgreeWithLua51(t *testing.T) {
	g := grammar{
		"c":       {"a", "a", "b", "1", " ", "(", ")", "-", ""},
		"text":    {"'<:c><:c><:c><:c><:c><:c><:c><:c>'"},
		"set":     {"a", "b", ".", "%a", "%d", "%S", "%p", "[ab]", "[^a]", "[%d-]", "[a-z]", "%("},
		"repeat":  {"", "", "?", "*", "+", "-"},
		"item":    {"<:set><:repeat>", "<:set><:repeat>", "<:set><:repeat>", "(<:set><:repeat>)", "()", "%b()", "%f[%w]", ""},
		"start":   {"", "", "^", "(.)%1"},
		"end":     {"", "", "$"},
		"pattern": {"'<:start><:item><:item><:item><:end>'"},
		"use": {"string.find(<:text>, <:pattern>)", "string.match(<:text>, <:pattern>, 3)", "string.gsub(<:text>, <:pattern>, '[%1|%0]')",
			"(function(f) return f(), f(), f() end)(string.gmatch(<:text>, <:pattern>))"},
	}
	compareWithReference(t, 5000, func(r *rand.Rand) string { return g.expand(r, "return <:use>", 0) })
}

func TestRandomNumbersAgreeWithLua51(t *testing.T) {
	g := grammar{
		"flag": {"", "", "-", "+", " ", "0"}, "width": {"", "3", "12"}, "precision": {"", ".", ".1", ".5", ".17"},
		"verb": {"d", "x", "e", "f", "g", "G"},
	}
	compareWithReference(t, 5000, func(r *rand.Rand) string {
		x, y := r.NormFloat64()*math.Pow(10, float64(r.IntN(24)-12)), r.NormFloat64()*8
		return fmt.Sprintf("local x, y = %v, %v; return x, x %% y, math.abs(x) ^ y, x ^ math.floor(y), ('%s'):format(x)",
			x, y, g.expand(r, "%<:flag><:flag><:width><:precision><:verb>", 0))
	})
}
