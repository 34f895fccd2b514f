package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

func (p *parser) atBlockEnd() bool {
	switch p.token.kind {
	case "end", "else", "elseif", "until", endToken:
		return true
	}
	return false
}

// statements reads up to the end of a block and leaves its locals in scope.
func (p *parser) statements() []statement {
	p.nest()
	var body []statement
	for returned := false; !returned && !p.atBlockEnd(); {
		if p.accept(";") {
			continue
		}
		returned = p.token.kind == "return"
		line := p.token.line
		body = append(body, statement{line, p.statement()})
		p.accept(";")
	}
	for _, s := range slices.Backward(body) {
		l, ok := s.node.(*label)
		if !ok {
			break
		}
		l.last = p.token.kind != "until"
	}
	p.nesting--
	return body
}

// block reads statements in a scope that starts with the given variables.
func (p *parser) block(variables ...*variable) []statement {
	outer := len(p.scope)
	p.scope = append(p.scope, variables...)
	body := p.statements()
	p.scope = p.scope[:outer]
	return body
}

func (p *parser) loopBody(opening token, variables ...*variable) []statement {
	p.expect("do")
	p.loops++
	body := p.block(variables...)
	p.loops--
	p.expectClosing("end", opening)
	return body
}

func (p *parser) statement() any {
	first := p.token
	switch {
	case p.accept("if"):
		return p.branches(first)
	case p.accept("while"):
		return &loop{condition: p.expression(), body: p.loopBody(first)}
	case p.accept("repeat"):
		return p.repeat(first)
	case p.accept("for"):
		return p.forLoop(first)
	case p.accept("do"):
		body := p.block()
		p.expectClosing("end", first)
		return &doBlock{body}
	case p.accept("function"):
		return p.namedFunction(first)
	case p.accept("local"):
		return p.declaration()
	case p.accept("return"):
		if p.atBlockEnd() || p.token.kind == ";" {
			return &returning{}
		}
		return &returning{p.expressions()}
	case p.accept("break"):
		if p.loops == 0 {
			refuse(p.name, first.line, "no loop to break near '%s'", p.token.text)
		}
		return &jump{breakLabel}
	case p.accept("::"):
		name := p.expect(nameToken).text
		p.expect("::")
		return &label{name: name}
	case first.text == "goto" && p.lookahead().kind == nameToken:
		p.advance()
		return &jump{p.advance().text}
	}
	return p.callOrAssignment()
}

func (p *parser) branches(opening token) *branches {
	b := &branches{}
	for more := true; more; more = p.accept("elseif") {
		b.conditions = append(b.conditions, p.expression())
		p.expect("then")
		b.bodies = append(b.bodies, p.block())
	}
	if p.accept("else") {
		b.bodies = append(b.bodies, p.block())
	}
	p.expectClosing("end", opening)
	return b
}

func (p *parser) repeat(opening token) *loop {
	outer := len(p.scope)
	p.loops++
	body := p.statements()
	p.loops--
	p.expectClosing("until", opening)
	condition := p.expression()
	p.scope = p.scope[:outer]
	return &loop{condition: condition, body: body, testAfter: true}
}

func (p *parser) variables() []*variable {
	variables := []*variable{p.newVariable()}
	for p.accept(",") {
		variables = append(variables, p.newVariable())
	}
	return variables
}

func (p *parser) forLoop(opening token) *forLoop {
	f := &forLoop{variables: p.variables()}
	switch {
	case len(f.variables) == 1 && p.accept("="):
		f.numeric = true
		f.values = []expression{p.expression(), nil, literal{lua.LNumber(1)}}
		p.expect(",")
		f.values[1] = p.expression()
		if p.accept(",") {
			f.values[2] = p.expression()
		}
	case len(f.variables) == 1 && p.token.kind != "in":
		p.unexpected("'=' or 'in' expected")
	default:
		p.expect("in")
		f.values = p.expressions()
	}
	f.body = p.loopBody(opening, f.variables...)
	return f
}

func (p *parser) namedFunction(opening token) *assignment {
	target := p.resolve(p.expect(nameToken))
	method := false
	for !method && (p.accept(".") || p.accept(":")) {
		method = p.previous.kind == ":"
		target = &index{target, literal{lua.LString(p.expect(nameToken).text)}, opening.line}
	}
	return &assignment{[]expression{target}, []expression{p.functionBody(opening, method)}}
}

func (p *parser) declaration() any {
	d, opening := &declaration{}, p.token
	if d.recursive = p.accept("function"); d.recursive {
		d.variables = []*variable{p.newVariable()}
	} else if d.variables = p.variables(); p.accept("=") {
		d.values = p.expressions()
	}
	p.scope = append(p.scope, d.variables...)
	var cells []expression
	if p.lasting && p.nesting == 1 {
		cells = p.outlive(d.variables)
	}
	if d.recursive {
		d.values = []expression{p.functionBody(opening, false)}
	}
	if cells != nil {
		return &assignment{cells, d.values}
	}
	return d
}

func (p *parser) callOrAssignment() any {
	target := p.suffixed()
	if c, ok := target.(*call); ok {
		return c
	}
	a := &assignment{}
	for {
		switch target.(type) {
		case *variable, *global, *index:
		default:
			p.unexpected("syntax error")
		}
		if a.targets = append(a.targets, target); !p.accept(",") {
			break
		}
		target = p.suffixed()
	}
	p.expect("=")
	a.values = p.expressions()
	return a
}
