package pattern

import "strings"

// Matcher applies a pattern to one text.
type Matcher struct {
	// Captures describe the last match.
	Captures []Capture
	pattern  *Pattern
	text     string
	poll     func()
}

// On returns a matcher for text. It calls poll whenever it backtracks.
func (p *Pattern) On(text string, poll func()) *Matcher {
	return &Matcher{Captures: make([]Capture, p.captures), pattern: p, text: text, poll: poll}
}

// Find returns the first match that starts at from or later.
func (m *Matcher) Find(from int) (start, end int, found bool) {
	for start = from; start <= len(m.text); start++ {
		if end = m.match(m.pattern.items, start); end >= 0 || m.pattern.Anchored {
			return start, end, end >= 0
		}
	}
	return 0, 0, false
}

// match returns where items stop matching from at, or -1. It recurses once per repeated item.
func (m *Matcher) match(items []item, at int) int {
	for i := 0; i < len(items) && at >= 0; i++ {
		switch it := &items[i]; it.kind {
		case '?', '*', '+':
			return m.longest(it, items[i+1:], at)
		case '-':
			return m.shortest(it, items[i+1:], at)
		default:
			at = m.step(it, at)
		}
	}
	return at
}

func (m *Matcher) accepts(it *item, at int) bool {
	return at < len(m.text) && it.set.has(m.text[at])
}

func (m *Matcher) longest(it *item, rest []item, at int) int {
	count, least := 0, 0
	for m.accepts(it, at+count) && (it.kind != '?' || count == 0) {
		count++
	}
	if it.kind == '+' {
		least = 1
	}
	for ; count >= least; count-- {
		if end := m.match(rest, at+count); end >= 0 {
			return end
		}
		m.poll()
	}
	return -1
}

func (m *Matcher) shortest(it *item, rest []item, at int) int {
	for ; ; at++ {
		if end := m.match(rest, at); end >= 0 || !m.accepts(it, at) {
			return end
		}
		m.poll()
	}
}

// step matches an item that leaves no choice.
func (m *Matcher) step(it *item, at int) int {
	switch it.kind {
	case once:
		if m.accepts(it, at) {
			return at + 1
		}
	case opening, position:
		m.Captures[it.capture] = Capture{Start: at, End: at, Position: it.kind == position}
		return at
	case closing:
		m.Captures[it.capture].End = at
		return at
	case reference:
		if c := m.Captures[it.capture]; !c.Position && strings.HasPrefix(m.text[at:], m.text[c.Start:c.End]) {
			return at + c.End - c.Start
		}
	case balanced:
		return m.balance(it, at)
	case frontier:
		if !it.set.has(m.byteAt(at-1)) && it.set.has(m.byteAt(at)) {
			return at
		}
	case end:
		if at == len(m.text) {
			return at
		}
	}
	return -1
}

// byteAt returns 0 outside the text.
func (m *Matcher) byteAt(i int) byte {
	if i < 0 || i >= len(m.text) {
		return 0
	}
	return m.text[i]
}

func (m *Matcher) balance(it *item, at int) int {
	if at >= len(m.text) || m.text[at] != it.left {
		return -1
	}
	for depth, i := 1, at+1; i < len(m.text); i++ {
		switch m.text[i] {
		case it.right:
			if depth--; depth == 0 {
				return i + 1
			}
		case it.left:
			depth++
		}
	}
	return -1
}
