// Package pattern matches Lua 5.1's string patterns, byte by byte.
package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	maxCaptures = 32
	maxItems    = 100_000 // bounds the recursion of a match
)

// Capture is the text from Start up to End, or for "()" only the position Start.
type Capture struct {
	Start, End int
	Position   bool
}

type byteSet [4]uint64

func (s *byteSet) add(c byte)      { s[c/64] |= 1 << (c % 64) }
func (s *byteSet) has(c byte) bool { return s[c/64]&(1<<(c%64)) != 0 }

// The kinds of item, besides a set with one of the repetitions "?*+-".
const (
	once      = '1'
	opening   = '('
	closing   = ')'
	position  = 'p'
	reference = 'r'
	balanced  = 'b'
	frontier  = 'f'
	end       = '$'
)

type item struct {
	kind        byte
	set         byteSet
	capture     int
	left, right byte
}

// Pattern is a parsed pattern. It is immutable.
type Pattern struct {
	// Anchored is set if it starts with ^, and so may match only where the search starts.
	Anchored bool
	items    []item
	captures int
}

// Parse reads a pattern.
func Parse(text string) (*Pattern, error) {
	p := &Pattern{}
	text, p.Anchored = strings.CutPrefix(text, "^")
	var open []int
	for text != "" {
		var it item
		var err error
		if it, text, err = parseItem(text); err != nil {
			return nil, err
		}
		switch it.kind {
		case opening, position:
			if it.capture = p.captures; it.kind == opening {
				open = append(open, it.capture)
			}
			if p.captures++; p.captures > maxCaptures {
				return nil, errors.New("too many captures")
			}
		case closing:
			if len(open) == 0 {
				return nil, errors.New("invalid pattern capture")
			}
			it.capture, open = open[len(open)-1], open[:len(open)-1]
		case reference:
			if it.capture < 0 || it.capture >= p.captures || slices.Contains(open, it.capture) {
				return nil, errors.New("invalid capture index")
			}
		}
		if p.items = append(p.items, it); len(p.items) > maxItems {
			return nil, fmt.Errorf("pattern too complex (the limit is %d items)", maxItems)
		}
	}
	if len(open) > 0 {
		return nil, errors.New("unfinished capture")
	}
	return p, nil
}

func parseItem(text string) (it item, rest string, err error) {
	switch {
	case strings.HasPrefix(text, "()"):
		return item{kind: position}, text[2:], nil
	case text[0] == opening, text[0] == closing, text == "$":
		return item{kind: text[0]}, text[1:], nil
	case strings.HasPrefix(text, "%b"):
		if len(text) < 4 {
			return it, "", errors.New("unbalanced pattern")
		}
		return item{kind: balanced, left: text[2], right: text[3]}, text[4:], nil
	case strings.HasPrefix(text, "%f"):
		if !strings.HasPrefix(text, "%f[") {
			return it, "", errors.New("missing '[' after '%f' in pattern")
		}
		it.kind = frontier
		it.set, rest, err = parseSet(text[2:])
		return it, rest, err
	case len(text) > 1 && text[0] == '%' && '0' <= text[1] && text[1] <= '9':
		return item{kind: reference, capture: int(text[1]) - '1'}, text[2:], nil
	}
	it.kind = once
	if it.set, rest, err = parseSet(text); rest != "" && strings.IndexByte("?*+-", rest[0]) >= 0 {
		it.kind, rest = rest[0], rest[1:]
	}
	return it, rest, err
}

// parseSet reads a character, a class or a set in brackets.
func parseSet(text string) (set byteSet, rest string, err error) {
	switch text[0] {
	case '.':
		return set.complement(), text[1:], nil
	case '%':
		if len(text) == 1 {
			return set, "", errors.New("malformed pattern (ends with '%')")
		}
		set.addClass(text[1])
		return set, text[2:], nil
	case '[':
		return parseBrackets(text[1:])
	}
	set.add(text[0])
	return set, text[1:], nil
}

func parseBrackets(text string) (set byteSet, rest string, err error) {
	text, negated := strings.CutPrefix(text, "^")
	last := 0
	for ; last < len(text) && (last == 0 || text[last] != ']'); last++ {
		if text[last] == '%' {
			last++
		}
	}
	if last >= len(text) {
		return set, "", errors.New("malformed pattern (missing ']')")
	}
	for i := 0; i < last; i++ {
		switch {
		case text[i] == '%':
			i++
			set.addClass(text[i])
		case i+2 < last && text[i+1] == '-':
			set.addRange(text[i], text[i+2])
			i += 2
		default:
			set.add(text[i])
		}
	}
	if negated {
		set = set.complement()
	}
	return set, text[last+1:], nil
}

func (s *byteSet) complement() byteSet { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

func (s *byteSet) addRange(first, last byte) {
	for c := int(first); c <= int(last); c++ {
		s.add(byte(c))
	}
}

// addClass adds what %name stands for.
func (s *byteSet) addClass(name byte) {
	i := strings.IndexByte("acdlpsuwxzACDLPSUWXZ", name)
	if i < 0 {
		s.add(name)
		return
	}
	var class byteSet
	ranges := [...]string{"azAZ", "\x00\x1f\x7f\x7f", "09", "az", "!/:@[`{~", "\t\r  ", "AZ", "azAZ09", "09afAF", "\x00\x00"}[i%10]
	for ; ranges != ""; ranges = ranges[2:] {
		class.addRange(ranges[0], ranges[1])
	}
	if i >= 10 {
		class = class.complement()
	}
	for k := range s {
		s[k] |= class[k]
	}
}
