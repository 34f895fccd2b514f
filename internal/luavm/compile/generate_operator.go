package compile

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (g *generator) unary(e *unary, target int) {
	op := lua.OP_NOT
	switch e.op {
	case "-":
		op = lua.OP_UNM
	case "#":
		op = lua.OP_LEN
	}
	operand := g.inRegister(e.operand)
	g.line = e.line
	g.note(operand, e.operand)
	g.emit(op, target, operand, 0)
}

func (g *generator) binary(e *binary, target int) int {
	switch e.op {
	case "+", "-", "*", "/":
		g.arithmetic(lua.OP_ADD+strings.Index("+-*/", e.op), e, target)
	case "^":
		if exponent, _ := numberIn(e.right); exponent != 2 {
			return g.helper(g.runtime.Pow, []expression{e.left, e.right}, e.line, 1)
		}
		g.arithmetic(lua.OP_POW, e, target)
	case "%":
		return g.helper(g.runtime.Mod, []expression{e.left, e.right}, e.line, 1)
	case "..":
		return g.helper(g.runtime.Concat, concatenated(e), e.line, 1)
	case "and", "or":
		result := g.push(e.left)
		g.emit(lua.OP_TEST, result, 0, bit(e.op == "or"))
		decided := g.jump()
		g.free = result
		g.push(e.right)
		g.patch(g.pc(), decided)
		return result
	default:
		holds := g.compare(e, true)
		g.emit(lua.OP_LOADBOOL, target, 0, 1)
		g.patch(g.emit(lua.OP_LOADBOOL, target, 1, 0), holds)
	}
	return target
}

// concatenated lists the operands of a .. b .. c.
func concatenated(e expression) []expression {
	var operands []expression
	for {
		b, ok := e.(*binary)
		if !ok || b.op != ".." {
			return append(operands, e)
		}
		operands, e = append(operands, b.left), b.right
	}
}

func (g *generator) arithmetic(op int, e *binary, target int) {
	left, right := g.operand(e.left), g.operand(e.right)
	g.line = e.line
	g.note(left, e.left)
	g.note(right, e.right)
	g.emit(op, target, left, right)
}

// compare returns a jump that is taken if the comparison gives the wanted answer.
func (g *generator) compare(e *binary, wanted bool) int {
	op, left, right := lua.OP_EQ, g.operand(e.left), g.operand(e.right)
	switch e.op {
	case "~=":
		wanted = !wanted
	case "<", ">":
		op = lua.OP_LT
	case "<=", ">=":
		op = lua.OP_LE
	}
	if e.op[0] == '>' {
		left, right = right, left
	}
	g.line = e.line
	g.emit(op, bit(wanted), left, right)
	return g.jump()
}

// jumpIf returns jumps, one of which is taken if the truth of e is the wanted one.
func (g *generator) jumpIf(e expression, wanted bool) []int {
	g.descend()
	defer func(free int) { g.free, g.depth = free, g.depth-1 }(g.free)
	switch e := bare(e).(type) {
	case literal:
		if lua.LVAsBool(e.value) != wanted {
			return nil
		}
		return []int{g.jump()}
	case *unary:
		if e.op == "not" {
			return g.jumpIf(e.operand, !wanted)
		}
	case *binary:
		switch e.op {
		case "and", "or":
			decisive := e.op == "or"
			early, late := g.jumpIf(e.left, decisive), g.jumpIf(e.right, wanted)
			if decisive == wanted {
				return append(early, late...)
			}
			g.patch(g.pc(), early...)
			return late
		case "==", "~=", "<", "<=", ">", ">=":
			return []int{g.compare(e, wanted)}
		}
	}
	g.emit(lua.OP_TEST, g.inRegister(e), 0, bit(wanted))
	return []int{g.jump()}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
