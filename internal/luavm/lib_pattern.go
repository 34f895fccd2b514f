package luavm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/pattern"
)

// search is a pattern on a text, with the bounds of the last match.
type search struct {
	*pattern.Matcher
	text       string
	start, end int
	anchored   bool
}

func (vm *VM) newSearch(L *lua.LState, text, source string) *search {
	const mostCached = 256
	p := vm.patterns[source]
	if p == nil {
		var err error
		if p, err = pattern.Parse(source); err != nil {
			fail(L, "%s", err)
		}
		if len(vm.patterns) == mostCached {
			clear(vm.patterns)
		}
		vm.patterns[source] = p
	}
	return &search{Matcher: p.On(text, vm.runtime.Poll), text: text, anchored: p.Anchored}
}

func (s *search) advance(from int) (found bool) {
	s.start, s.end, found = s.Find(from)
	return found
}

// following returns where to look for the next match, which must not repeat an empty one.
func (s *search) following() int { return max(s.end, s.start+1) }

// capture counts from 0. A pattern without captures has the whole match as its first.
func (s *search) capture(i int) lua.LValue {
	switch {
	case len(s.Captures) == 0:
		return lua.LString(s.text[s.start:s.end])
	case s.Captures[i].Position:
		return lua.LNumber(s.Captures[i].Start + 1)
	}
	return lua.LString(s.text[s.Captures[i].Start:s.Captures[i].End])
}

func (s *search) pushCaptures(L *lua.LState) int {
	return pushList(L, max(len(s.Captures), 1), s.capture)
}

func searchStart(L *lua.LState, text string) int {
	return min(max(fromStart(optInt(L, 3, 1), text)-1, 0), len(text))
}

func (vm *VM) find(L *lua.LState) int {
	text, source := checkString(L, 1), checkString(L, 2)
	from := searchStart(L, text)
	if lua.LVAsBool(L.Get(4)) || !strings.ContainsAny(source, "^$*+?.([%-") {
		if i := strings.Index(text[from:], source); i >= 0 {
			return pushNumber(L, from+i+1) + pushNumber(L, from+i+len(source))
		}
	} else if s := vm.newSearch(L, text, source); s.advance(from) {
		return pushNumber(L, s.start+1) + pushNumber(L, s.end) + pushList(L, len(s.Captures), s.capture)
	}
	return push(L, lua.LNil)
}

func (vm *VM) match(L *lua.LState) int {
	if s := vm.newSearch(L, checkString(L, 1), checkString(L, 2)); s.advance(searchStart(L, s.text)) {
		return s.pushCaptures(L)
	}
	return push(L, lua.LNil)
}

func (vm *VM) gmatch(L *lua.LState) int {
	text, source := checkString(L, 1), checkString(L, 2)
	if strings.HasPrefix(source, "^") { // not an anchor here
		source = "%" + source
	}
	s, from := vm.newSearch(L, text, source), 0
	return push(L, L.NewFunction(func(L *lua.LState) int {
		if !s.advance(from) {
			return 0
		}
		from = s.following()
		return s.pushCaptures(L)
	}))
}

func (vm *VM) gsub(L *lua.LState) int {
	s, with := vm.newSearch(L, checkString(L, 1), checkString(L, 2)), L.Get(3)
	most := optInt(L, 4, len(s.text)+1)
	if s.anchored {
		most = min(most, 1)
	}
	if !lua.LVCanConvToString(with) && with.Type() != lua.LTTable && with.Type() != lua.LTFunction {
		badArgument(L, 3, "string/function/table expected")
	}
	var result []byte
	count, copied := 0, 0
	for from := 0; count < most && s.advance(from); from = s.following() {
		result = s.appendReplacement(L, append(result, s.text[copied:s.start]...), with)
		checkLength(L, float64(len(result)))
		count, copied = count+1, s.end
	}
	return pushString(L, string(result)+s.text[copied:]) + pushNumber(L, count)
}

func (s *search) appendReplacement(L *lua.LState, result []byte, with lua.LValue) []byte {
	var value lua.LValue
	switch with.Type() {
	case lua.LTTable:
		value = L.GetTable(with, s.capture(0))
	case lua.LTFunction:
		L.Push(with)
		L.Call(s.pushCaptures(L), 1)
		value = L.Get(-1)
		L.Pop(1)
	default:
		template, _ := asString(with)
		return s.appendTemplate(L, result, template)
	}
	text, ok := asString(value)
	if lua.LVIsFalse(value) {
		text = s.text[s.start:s.end]
	} else if !ok {
		fail(L, "invalid replacement value (a %s)", typeName(L, value))
	}
	return append(result, text...)
}

func (s *search) appendTemplate(L *lua.LState, result []byte, template string) []byte {
	for {
		plain, rest, escaped := strings.Cut(template, "%")
		if result = append(result, plain...); !escaped {
			return result
		}
		switch {
		case rest == "":
			fail(L, "invalid use of '%%' in replacement string (write %%%% for a percent sign)")
		case rest[0] == '0':
			result = append(result, s.text[s.start:s.end]...)
		case rest[0] < '1' || rest[0] > '9':
			result = append(result, rest[0])
		case int(rest[0]-'0') > max(len(s.Captures), 1):
			fail(L, "invalid capture index")
		default:
			text, _ := asString(s.capture(int(rest[0] - '1')))
			result = append(result, text...)
		}
		template = rest[1:]
	}
}
