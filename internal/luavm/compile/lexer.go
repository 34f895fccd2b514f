package compile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"saddlelab/internal/luavm/number"
)

// The kinds of token other than keywords and symbols, whose kind is their text.
const (
	nameToken   = "<name>"
	numberToken = "<number>"
	stringToken = "<string>"
	endToken    = "<eof>"
)

type token struct {
	kind string
	// text is as written; value is a string's content.
	text, value string
	number      float64
	// offset is where it starts, and line where it ends.
	offset, line int
}

type lexer struct {
	name, text string
	at, line   int
}

func isKeyword(word string) bool {
	switch word {
	case "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "if", "in",
		"local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while":
		return true
	}
	return false
}

func isDigit(c byte) bool   { return '0' <= c && c <= '9' }
func isLetter(c byte) bool  { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }
func isNewline(c byte) bool { return c == '\n' || c == '\r' }

func (l *lexer) fail(message, near string) {
	panic(&SyntaxError{
		Message:    fmt.Sprintf("%s:%d: %s near '%s'", l.name, l.line, message, near),
		Incomplete: near == endToken,
	})
}

// peek returns the byte that lies ahead by the given distance, or 0 past the end.
func (l *lexer) peek(ahead int) byte {
	if l.at+ahead >= len(l.text) {
		return 0
	}
	return l.text[l.at+ahead]
}

func (l *lexer) done() bool { return l.at >= len(l.text) }

// newline passes LF, CR, CRLF or LFCR.
func (l *lexer) newline() {
	if isNewline(l.peek(1)) && l.peek(1) != l.peek(0) {
		l.at++
	}
	l.at++
	l.line++
}

func (l *lexer) skipSpace() {
	for strings.IndexByte(number.Space, l.peek(0)) >= 0 {
		if isNewline(l.peek(0)) {
			l.newline()
		} else {
			l.at++
		}
	}
}

func (l *lexer) skipComments() {
	for l.skipSpace(); l.peek(0) == '-' && l.peek(1) == '-'; l.skipSpace() {
		l.at += 2
		if level := l.bracketLevel(); level >= 0 {
			l.longString(level, "comment")
			continue
		}
		for !l.done() && !isNewline(l.peek(0)) {
			l.at++
		}
	}
}

func (l *lexer) next() token {
	l.skipComments()
	t := token{offset: l.at}
	switch c := l.peek(0); {
	case l.done():
		return token{kind: endToken, text: endToken, offset: l.at, line: l.line}
	case isLetter(c):
		l.skipWord()
		if t.kind = l.text[t.offset:l.at]; !isKeyword(t.kind) {
			t.kind = nameToken
		}
	case isDigit(c) || c == '.' && isDigit(l.peek(1)):
		t.kind, t.number = numberToken, l.numeral()
	case c == '"' || c == '\'':
		t.kind, t.value = stringToken, l.quotedString()
	case l.bracketLevel() >= 0:
		t.kind, t.value = stringToken, l.longString(l.bracketLevel(), "string")
	default:
		t.kind = l.symbol()
	}
	t.text, t.line = l.text[t.offset:l.at], l.line
	return t
}

func (l *lexer) skipWord() {
	for isLetter(l.peek(0)) || isDigit(l.peek(0)) {
		l.at++
	}
}

func (l *lexer) symbol() string {
	rest := l.text[l.at:]
	_, size := utf8.DecodeRuneInString(rest)
	for _, long := range [...]string{"...", "..", "==", "~=", "<=", ">=", "::"} {
		if strings.HasPrefix(rest, long) {
			size = len(long)
			break
		}
	}
	l.at += size
	return rest[:size]
}

func (l *lexer) numeral() float64 {
	start := l.at
	for isDigit(l.peek(0)) || l.peek(0) == '.' {
		l.at++
	}
	if l.peek(0)|0x20 == 'e' && (l.peek(1) == '+' || l.peek(1) == '-') {
		l.at += 2
	}
	l.skipWord()
	x, ok := number.Parse(l.text[start:l.at])
	if !ok {
		l.fail("malformed number", l.text[start:l.at])
	}
	return x
}

// bracketLevel returns the number of = in an opening long bracket here, or -1 if there is none.
func (l *lexer) bracketLevel() int {
	level := 0
	for l.peek(0) == '[' && l.peek(level+1) == '=' {
		level++
	}
	if l.peek(0) == '[' && l.peek(level+1) == '[' {
		return level
	}
	return -1
}

func (l *lexer) longString(level int, what string) string {
	closing := "]" + strings.Repeat("=", level) + "]"
	if l.at += len(closing); isNewline(l.peek(0)) {
		l.newline()
	}
	var content []byte
	for !strings.HasPrefix(l.text[l.at:], closing) {
		switch c := l.peek(0); {
		case l.done():
			l.fail("unfinished long "+what, endToken)
		case isNewline(c):
			l.newline()
			content = append(content, '\n')
		default:
			l.at++
			content = append(content, c)
		}
	}
	l.at += len(closing)
	return string(content)
}

func (l *lexer) quotedString() string {
	start, quote := l.at, l.peek(0)
	var content []byte
	for l.at++; l.peek(0) != quote; {
		switch c := l.peek(0); {
		case l.done():
			l.fail("unfinished string", endToken)
		case isNewline(c):
			l.fail("unfinished string", l.text[start:l.at])
		case c == '\\':
			l.at++
			content = l.escape(content, start)
		default:
			l.at++
			content = append(content, c)
		}
	}
	l.at++
	return string(content)
}

// escape appends the meaning of what follows a backslash in the string that opened at start.
func (l *lexer) escape(content []byte, start int) []byte {
	c, rest := l.peek(0), l.text[l.at:]
	switch {
	case l.done():
		return content
	case isNewline(c):
		l.newline()
		return append(content, '\n')
	case c == 'z':
		l.at++
		l.skipSpace()
		return content
	case isDigit(c):
		code := 0
		for n := 0; n < 3 && isDigit(l.peek(0)); n, l.at = n+1, l.at+1 {
			code = 10*code + int(l.peek(0)-'0')
		}
		if code > 255 {
			l.fail("escape sequence too large", l.text[start:l.at])
		}
		return append(content, byte(code))
	case c == 'x':
		code, err := strconv.ParseUint(string([]byte{l.peek(1), l.peek(2)}), 16, 8)
		if err != nil {
			l.fail(`\x needs two hexadecimal digits (write \\ for a backslash)`, l.text[start:l.at+1])
		}
		l.at += 3
		return append(content, byte(code))
	case strings.HasPrefix(rest, "u{"):
		digits, _, closed := strings.Cut(rest[2:], "}")
		code, err := strconv.ParseUint(digits, 16, 31)
		if !closed || err != nil || !utf8.ValidRune(rune(code)) {
			l.fail(`\u{} needs the hexadecimal code of a character`, l.text[start:l.at+2])
		}
		l.at += len(digits) + 3
		return utf8.AppendRune(content, rune(code))
	}
	l.at++
	if i := strings.IndexByte("abfnrtv", c); i >= 0 {
		c = "\a\b\f\n\r\t\v"[i]
	}
	return append(content, c)
}
