package compile

import lua "github.com/yuin/gopher-lua"

// The syntax tree. The parser has already resolved every name.

type variable struct {
	name string
	// owner is nil for a session's cell.
	owner    *function
	cell     *lua.Upvalue
	captured bool
	register int
	debug    *lua.DbgLocalInfo
}

type function struct {
	parent         *function
	parameters     []*variable
	upvalues       []*variable
	vararg, calls  bool
	body           []statement
	line, lastLine int
}

type expression any

type (
	// literal is nil, a boolean, a number or a string.
	literal struct{ value lua.LValue }
	varargs struct{}
	global  struct {
		name string
		line int
	}
	index struct {
		object, key expression
		line        int
	}
	// call is a method call if method is not empty.
	call struct {
		callee expression
		method string
		args   []expression
		line   int
	}
	// single is an expression in parentheses.
	single struct{ inner expression }
	unary  struct {
		op      string
		operand expression
		line    int
	}
	binary struct {
		op          string
		left, right expression
		line        int
	}
	// constructor has a nil key for each list item.
	constructor struct {
		keys, values []expression
		line         int
	}
)

type statement struct {
	line int
	node any
}

type (
	assignment  struct{ targets, values []expression }
	declaration struct {
		variables []*variable
		values    []expression
		// recursive is set for "local function", whose body sees the variable.
		recursive bool
	}
	doBlock struct{ body []statement }
	// branches has one more body than conditions if there is an else.
	branches struct {
		conditions []expression
		bodies     [][]statement
	}
	// loop is a while, or with testAfter a repeat.
	loop struct {
		condition expression
		body      []statement
		testAfter bool
	}
	forLoop struct {
		variables []*variable
		values    []expression
		body      []statement
		numeric   bool
	}
	returning struct{ values []expression }
	// jump is a goto. A break is a jump to breakLabel, which follows every loop.
	jump  struct{ label string }
	label struct {
		name string
		// last is set if only labels follow in its block, whose locals are then out of scope.
		last bool
	}
)

const breakLabel = "break"
