package compile

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"
)

const (
	maxNesting  = 200
	maxUpvalues = 255
)

// parser holds the position in the source and the names in scope.
type parser struct {
	lexer
	token, previous token
	function        *function
	scope           []*variable
	nesting, loops  int
	// lasting makes top-level locals cells of a session.
	lasting bool
	cells   []Cell
}

func parse(chunk Chunk) (*function, []Cell) {
	main := &function{vararg: true}
	p := &parser{lexer: lexer{name: chunk.Name, text: chunk.Text, line: 1}, function: main}
	if chunk.Session != nil {
		p.lasting = true
		for _, cell := range *chunk.Session {
			p.scope = append(p.scope, &variable{name: cell.Name, cell: cell.Value})
		}
	}
	p.advance()
	main.body = p.statements()
	p.expect(endToken)
	return main, p.cells
}

func (p *parser) advance() token {
	p.previous, p.token = p.token, p.next()
	return p.previous
}

func (p *parser) lookahead() token {
	ahead := p.lexer
	return ahead.next()
}

func (p *parser) accept(kind string) bool {
	if p.token.kind != kind {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(kind string) token {
	if p.token.kind != kind {
		p.unexpected(fmt.Sprintf("'%s' expected", kind))
	}
	return p.advance()
}

// expectClosing names the opening token if that is on another line.
func (p *parser) expectClosing(kind string, opening token) {
	if p.token.kind != kind && opening.line != p.token.line {
		p.unexpected(fmt.Sprintf("'%s' expected (to close '%s' at line %d)", kind, opening.kind, opening.line))
	}
	p.expect(kind)
}

// unexpected fails at the current token, with the cure if it is a habit from another language.
func (p *parser) unexpected(message string) {
	for _, habit := range [...][2]string{
		{"!=", "~="}, {"**", "^"}, {"&&", "and"}, {"||", "or"}, {"//", "math.floor(a / b), or -- for a comment"},
		{"+=", "a = a + b"}, {"-=", "a = a - b"}, {"*=", "a = a * b"}, {"/=", "a = a / b"},
	} {
		if strings.HasPrefix(p.text[p.token.offset:], habit[0]) || strings.HasPrefix(p.text[max(p.token.offset-1, 0):], habit[0]) {
			refuse(p.name, p.line, "%s near '%s' (Lua has no %s: write %s)", message, p.token.text, habit[0], habit[1])
		}
	}
	if r, _ := utf8.DecodeRuneInString(p.token.text); r >= utf8.RuneSelf {
		refuse(p.name, p.line, "%s near %#U (outside strings and comments, write only ASCII)", message, r)
	}
	p.fail(message, p.token.text)
}

func (p *parser) nest() {
	if p.nesting++; p.nesting > maxNesting {
		refuse(p.name, p.line, "chunk has too many syntax levels (the limit is %d)", maxNesting)
	}
}

func (p *parser) newVariable() *variable {
	return &variable{name: p.expect(nameToken).text, owner: p.function}
}

// resolve returns the variable or global that a name means here, and captures it if need be.
func (p *parser) resolve(name token) expression {
	for _, v := range slices.Backward(p.scope) {
		if v.name == name.text {
			p.capture(v)
			return v
		}
	}
	return &global{name.text, name.line}
}

func (p *parser) capture(v *variable) {
	for f := p.function; f != v.owner && !slices.Contains(f.upvalues, v); f = f.parent {
		v.captured = true
		if f.upvalues = append(f.upvalues, v); len(f.upvalues) > maxUpvalues {
			refuse(p.name, p.line, "function at line %d has more than %d upvalues", f.line, maxUpvalues)
		}
	}
}

// outlive turns a declaration at the top level of a session into an assignment to new cells.
func (p *parser) outlive(variables []*variable) []expression {
	var targets []expression
	for _, v := range variables {
		v.owner, v.cell = nil, &lua.Upvalue{}
		p.cells = append(p.cells, Cell{v.name, v.cell})
		p.capture(v)
		targets = append(targets, v)
	}
	return targets
}
