package luavm

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/number"
)

// read takes its formats from the stack, from index first up.
func (s *streams) read(L *lua.LState, f *file, first int) int {
	if f.reader == nil {
		return pushFailure(L, "", syscall.EBADF)
	}
	if err := s.drain(f); err != nil {
		return pushFailure(L, "", err)
	}
	if L.GetTop() < first {
		L.Push(lua.LString("*l"))
	}
	last := L.GetTop()
	for n := first; n <= last; n++ {
		value, err := readFormat(L, f.reader, n)
		if err != nil && !errors.Is(err, io.EOF) {
			return pushFailure(L, "", err)
		}
		if L.Push(value); value == lua.LNil {
			break
		}
	}
	return L.GetTop() - last
}

func readFormat(L *lua.LState, r *bufio.Reader, n int) (lua.LValue, error) {
	if L.Get(n).Type() == lua.LTNumber {
		if _, err := r.Peek(1); err != nil {
			return lua.LNil, err
		}
		return readUpTo(L, r, checkInt(L, n))
	}
	switch format := strings.TrimPrefix(checkString(L, n), "*") + " "; format[0] {
	case 'a':
		return readUpTo(L, r, maxString+1)
	case 'n':
		return readNumber(r)
	case 'l', 'L':
		line, err := r.ReadString('\n')
		if line == "" {
			return lua.LNil, err
		}
		if format[0] == 'l' {
			line = strings.TrimSuffix(line, "\n")
		}
		return lua.LString(line), err
	}
	badArgument(L, n, "invalid format")
	return nil, nil
}

func readUpTo(L *lua.LState, r io.Reader, size int) (lua.LValue, error) {
	var text strings.Builder
	_, err := io.CopyN(&text, r, int64(min(size, maxString+1)))
	checkLength(L, float64(text.Len()))
	return lua.LString(text.String()), err
}

// readNumber passes white space, and then takes bytes for as long as they could become a number.
func readNumber(r *bufio.Reader) (lua.LValue, error) {
	const longest = 1024
	text := ""
	ahead, err := r.Peek(1)
	for ; err == nil && len(text) < longest; ahead, err = r.Peek(1) {
		if text != "" || !strings.Contains(number.Space, string(ahead)) {
			if !startsNumber(text + string(ahead)) {
				break
			}
			text += string(ahead)
		}
		_, _ = r.Discard(1) // it is in the buffer
	}
	if x, ok := number.Parse(text); ok {
		return lua.LNumber(x), err
	}
	return lua.LNil, err
}

func startsNumber(text string) bool {
	if last := text[len(text)-1]; '0' <= last && last <= '9' || strings.IndexByte(number.Space, last) >= 0 {
		return last > ' '
	}
	word := strings.ToLower(text)
	if word[0] == '+' || word[0] == '-' {
		word = word[1:]
	}
	_, ok := number.Parse(text + "0")
	return ok || strings.HasPrefix("infinity", word) || strings.HasPrefix("nan", word)
}

// lines takes its formats from the stack, from index 2 up.
func (s *streams) lines(L *lua.LState, f *file, closeAtEnd bool) int {
	formats := arguments(L, 2)
	return push(L, L.NewFunction(func(L *lua.LState) int {
		if f.closed {
			fail(L, "file is already closed")
		}
		L.SetTop(0)
		push(L, formats...)
		n := s.read(L, f, 1)
		switch {
		case L.Get(-n) != lua.LNil:
			return n
		case n > 1:
			fail(L, "%s", L.Get(-2))
		case closeAtEnd:
			_ = s.closeFile(f) // it was only read
		}
		return 0
	}))
}
