package luavm

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf16"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/compile"
)

// Load compiles the contents of a file. Error messages call it by name.
func Load(L *lua.LState, source []byte, name string) (*lua.LFunction, error) {
	return compile.Compile(compile.Chunk{Text: decode(source), Name: name, Source: "@" + name}, &vmOf(L).runtime, L.Env)
}

// decode returns the text of a file in UTF-8, without a byte-order mark or the text of a #! line.
func decode(source []byte) string {
	text := string(source)
	if order := utf16Order(source); order != nil {
		units := make([]uint16, len(source)/2)
		for i := range units {
			units[i] = order.Uint16(source[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	if strings.HasPrefix(text, "#") {
		return text[strings.IndexAny(text+"\n", "\r\n"):]
	}
	return text
}

// utf16Order goes by the byte-order mark, or else by the zero half of a first ASCII character.
func utf16Order(source []byte) binary.ByteOrder {
	switch {
	case len(source) < 2:
		return nil
	case bytes.HasPrefix(source, []byte{0xff, 0xfe}), source[0] != 0 && source[1] == 0:
		return binary.LittleEndian
	case bytes.HasPrefix(source, []byte{0xfe, 0xff}), source[0] == 0 && source[1] != 0:
		return binary.BigEndian
	}
	return nil
}

// Session compiles the lines typed at a prompt, whose top-level locals last from one to the next.
type Session struct {
	vm    *VM
	cells []compile.Cell
}

// NewSession returns a session without locals.
func (vm *VM) NewSession() *Session { return &Session{vm: vm} }

// Load compiles a chunk that sees the locals which earlier chunks have set.
func (s *Session) Load(text, name string) (*lua.LFunction, error) {
	return s.compile(compile.Chunk{Text: text, Name: name, Source: "=" + name})
}

// LoadFile is Load for the contents of a file.
func (s *Session) LoadFile(source []byte, name string) (*lua.LFunction, error) {
	return s.compile(compile.Chunk{Text: decode(source), Name: name, Source: "@" + name})
}

func (s *Session) compile(chunk compile.Chunk) (*lua.LFunction, error) {
	s.prune()
	chunk.Session = &s.cells
	return compile.Compile(chunk, &s.vm.runtime, s.vm.L.Env)
}

// Locals returns the visible locals by name.
func (s *Session) Locals() map[string]lua.LValue {
	s.prune()
	locals := map[string]lua.LValue{}
	for _, cell := range s.cells {
		locals[cell.Name] = cell.Value.Value()
	}
	return locals
}

// prune forgets the locals that an error kept from being set, and those that later ones hide.
func (s *Session) prune() {
	seen := map[string]bool{}
	var kept []compile.Cell
	for _, cell := range slices.Backward(s.cells) {
		if cell.Value.Value() != nil && !seen[cell.Name] {
			seen[cell.Name] = true
			kept = append(kept, cell)
		}
	}
	s.cells = kept
}

// loadText compiles a string under a chunk name as Lua's load takes it.
func (vm *VM) loadText(L *lua.LState, text, source string) (*lua.LFunction, error) {
	const longest = 43
	var name string
	if strings.HasPrefix(source, "@") || strings.HasPrefix(source, "=") {
		name = source[1:]
	} else if end := min(strings.IndexAny(source+"\n", "\r\n"), longest); end < len(source) {
		name = `[string "` + source[:end] + `..."]`
	} else {
		name = `[string "` + source + `"]`
	}
	chunk := compile.Chunk{Text: strings.TrimPrefix(text, "\uFEFF"), Name: name, Source: source}
	return compile.Compile(chunk, &vm.runtime, L.Env)
}

func (vm *VM) loadPath(L *lua.LState, path string) (*lua.LFunction, error) {
	vm.streams.flush()
	source, err := os.ReadFile(path)
	if err != nil {
		reason, _ := systemError(err)
		return nil, fmt.Errorf("cannot open %s: %s", path, reason)
	}
	if err := vm.options.Files.Loaded(path, source); err != nil {
		panic(Fatal(err))
	}
	return Load(L, source, path)
}

// loadNamed compiles the file that the first argument names, or standard input.
func (vm *VM) loadNamed(L *lua.LState) (*lua.LFunction, error) {
	if L.Get(1) != lua.LNil {
		return vm.loadPath(L, vm.options.Files.ReadPath(checkString(L, 1)))
	}
	source, err := io.ReadAll(vm.streams.stdin.reader)
	if err != nil {
		return nil, err
	}
	return Load(L, source, "stdin")
}

func pushChunk(L *lua.LState, chunk *lua.LFunction, err error) int {
	if err != nil {
		return push(L, lua.LNil, lua.LString(err.Error()))
	}
	return push(L, chunk)
}

func (vm *VM) loadfile(L *lua.LState) int {
	chunk, err := vm.loadNamed(L)
	return pushChunk(L, chunk, err)
}

func (vm *VM) dofile(L *lua.LState) int {
	chunk, err := vm.loadNamed(L)
	if err != nil {
		throw(lua.LString(err.Error()))
	}
	L.SetTop(0)
	L.Push(chunk)
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

func (vm *VM) loadstring(L *lua.LState) int {
	text := checkString(L, 1)
	chunk, err := vm.loadText(L, text, optString(L, 2, text))
	return pushChunk(L, chunk, err)
}

// load takes a reader or, as in later versions of Lua, a string and an environment.
func (vm *VM) load(L *lua.LState) int {
	text, isText := asString(L.Get(1))
	source := optString(L, 2, text)
	if !isText {
		var failure lua.LValue
		if text, failure = readPieces(L, checkFunction(L, 1)); failure != nil {
			return push(L, lua.LNil, failure)
		}
		source = optString(L, 2, "=(load)")
	}
	chunk, err := vm.loadText(L, text, source)
	if err == nil && L.Get(4) != lua.LNil {
		chunk.Env = checkTable(L, 4)
	}
	return pushChunk(L, chunk, err)
}

func readPieces(L *lua.LState, reader *lua.LFunction) (text string, failure lua.LValue) {
	var whole strings.Builder
	for {
		results, err := Call(L, reader)
		if raised := catchable(err); raised != nil {
			return "", raised.Value
		} else if err != nil {
			Raise(L, err)
		}
		if len(results) == 0 || results[0] == lua.LNil || results[0] == lua.LString("") {
			return whole.String(), nil
		}
		piece, ok := asString(results[0])
		if !ok {
			return "", lua.LString(vmOf(L).where(L, 1) + "reader function must return a string")
		}
		checkLength(L, float64(whole.Len()+len(piece)))
		whole.WriteString(piece)
	}
}
