package compile

import lua "github.com/yuin/gopher-lua"

// Info is the first constant of every compiled function. It keeps what error messages need.
// It is also how loops are interrupted at the cost of one instruction: comparing it with another
// constant makes the virtual machine ask for its type, which polls.
type Info struct {
	Source string
	poll   func()
	notes  []note
}

// note says which variable an instruction found in a register.
type note struct {
	pc, register int
	kind, name   string
}

// InfoOf returns the Info of a function that this package compiled.
func InfoOf(proto *lua.FunctionProto) *Info {
	if len(proto.Constants) > 0 {
		if info, ok := proto.Constants[0].(*Info); ok {
			return info
		}
	}
	return &Info{Source: proto.SourceName}
}

// Variable names the operand that the instruction at pc reads from a register. The kind is
// "local", "global", "upvalue", "field" or "method", or empty if the operand has no name.
func (i *Info) Variable(pc, register int) (kind, name string) {
	for _, n := range i.notes {
		if n.pc == pc && n.register == register {
			return n.kind, n.name
		}
	}
	return "", ""
}

// Type polls for an interruption.
func (i *Info) Type() lua.LValueType {
	i.poll()
	return lua.LTChannel
}

func (i *Info) String() string { return i.Source }

// Instruction is one word of code.
type Instruction uint32

// ConstantBit marks an operand B or C as the index of a constant rather than a register.
const ConstantBit = 1 << 8

// Op returns the opcode.
func (i Instruction) Op() int { return int(i >> 26) }

// A returns the first operand.
func (i Instruction) A() int { return int(i>>18) & 0xff }

// B returns the second operand.
func (i Instruction) B() int { return int(i) & 0x1ff }

// C returns the third operand.
func (i Instruction) C() int { return int(i>>9) & 0x1ff }
