package compile

import lua "github.com/yuin/gopher-lua"

const unaryPriority = 8

// priorities returns how tightly a binary operator binds on each side, or zeros for another token.
func priorities(op string) (left, right int) {
	switch op {
	case "or":
		return 1, 1
	case "and":
		return 2, 2
	case "<", ">", "<=", ">=", "==", "~=":
		return 3, 3
	case "..":
		return 5, 4
	case "+", "-":
		return 6, 6
	case "*", "/", "%":
		return 7, 7
	case "^":
		return 10, 9
	}
	return 0, 0
}

func (p *parser) expression() expression { return p.operation(0) }

func (p *parser) expressions() []expression {
	list := []expression{p.expression()}
	for p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

// operation reads an expression whose operators bind more tightly than limit.
func (p *parser) operation(limit int) expression {
	p.nest()
	var e expression
	if op := p.token; p.accept("not") || p.accept("-") || p.accept("#") {
		operand := p.operation(unaryPriority)
		if x, ok := numberIn(operand); ok && op.kind == "-" {
			e = literal{-x}
		} else {
			e = &unary{op.kind, operand, op.line}
		}
	} else {
		e = p.operand()
	}
	for left, right := priorities(p.token.kind); left > limit; left, right = priorities(p.token.kind) {
		op := p.advance()
		e = &binary{op.kind, e, p.operation(right), op.line}
	}
	p.nesting--
	return e
}

func numberIn(e expression) (lua.LNumber, bool) {
	l, _ := e.(literal)
	x, ok := l.value.(lua.LNumber)
	return x, ok
}

func (p *parser) operand() expression {
	t := p.token
	switch {
	case p.accept(numberToken):
		return literal{lua.LNumber(t.number)}
	case p.accept(stringToken):
		return literal{lua.LString(t.value)}
	case p.accept("nil"):
		return literal{lua.LNil}
	case p.accept("true"), p.accept("false"):
		return literal{lua.LBool(t.kind == "true")}
	case t.kind == "...":
		if !p.function.vararg {
			p.unexpected("cannot use '...' outside a vararg function")
		}
		p.advance()
		return varargs{}
	case t.kind == "{":
		return p.constructor()
	case p.accept("function"):
		return p.functionBody(t, false)
	}
	return p.suffixed()
}

// suffixed reads a name or parentheses, and the indexing and calls that follow.
func (p *parser) suffixed() expression {
	var e expression
	switch t := p.token; {
	case p.accept(nameToken):
		e = p.resolve(t)
	case p.accept("("):
		e = single{p.expression()}
		p.expectClosing(")", t)
	default:
		p.unexpected("unexpected symbol")
	}
	for {
		switch t := p.token; {
		case p.accept("."):
			e = &index{e, literal{lua.LString(p.expect(nameToken).text)}, t.line}
		case p.accept("["):
			e = &index{e, p.expression(), t.line}
			p.expect("]")
		case p.accept(":"):
			e = p.call(e, p.expect(nameToken).text)
		case t.kind == "(" || t.kind == "{" || t.kind == stringToken:
			e = p.call(e, "")
		default:
			return e
		}
	}
}

func (p *parser) call(callee expression, method string) *call {
	opening := p.token
	c := &call{callee: callee, method: method, line: opening.line}
	p.function.calls = true
	switch opening.kind {
	case "{", stringToken:
		c.args = []expression{p.operand()}
	case "(":
		if opening.line != p.previous.line {
			p.unexpected("ambiguous syntax (function call x new statement)")
		}
		if p.advance(); p.token.kind != ")" {
			c.args = p.expressions()
		}
		p.expectClosing(")", opening)
	default:
		p.unexpected("function arguments expected")
	}
	return c
}

func (p *parser) constructor() *constructor {
	opening := p.advance()
	c := &constructor{line: opening.line}
	for more := true; more && p.token.kind != "}"; more = p.accept(",") || p.accept(";") {
		var key expression
		switch {
		case p.accept("["):
			key = p.expression()
			p.expect("]")
			p.expect("=")
		case p.token.kind == nameToken && p.lookahead().kind == "=":
			key = literal{lua.LString(p.advance().text)}
			p.advance()
		}
		c.keys, c.values = append(c.keys, key), append(c.values, p.expression())
	}
	p.expectClosing("}", opening)
	return c
}

func (p *parser) functionBody(opening token, method bool) *function {
	f := &function{parent: p.function, line: opening.line}
	loops := p.loops
	p.function, p.loops = f, 0
	if method {
		f.parameters = []*variable{{name: "self", owner: f}}
	}
	p.expect("(")
	for more := p.token.kind != ")"; more; more = !f.vararg && p.accept(",") {
		if p.token.kind == nameToken {
			f.parameters = append(f.parameters, p.newVariable())
		} else if f.vararg = p.accept("..."); !f.vararg {
			p.unexpected("<name> or '...' expected")
		}
	}
	p.expect(")")
	f.body = p.block(f.parameters...)
	f.lastLine = p.token.line
	p.expectClosing("end", opening)
	p.function, p.loops = f.parent, loops
	return f
}
