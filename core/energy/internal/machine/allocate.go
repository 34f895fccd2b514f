package machine

import "saddlelab/core/internal/pointwise"

// registerFloats bounds the registers of one thread. A huge kernel gets shorter blocks.
const registerFloats = 1 << 20

// lifetime is what allocation knows of a virtual value.
type lifetime struct {
	stage, lastUse int
	// whole marks a value that outlives its block, and so needs an array.
	whole bool
	home  operand
}

// pool hands out the slots of one space, reusing the one that was freed last.
type pool struct {
	size int
	free []int32
}

func (p *pool) take() int32 {
	if last := len(p.free) - 1; last >= 0 {
		slot := p.free[last]
		p.free = p.free[:last]
		return slot
	}
	p.size++
	return int32(p.size - 1)
}

// allocate gives each virtual value a register or an array. An array that ends up holding a kept
// value is the stored array itself; with inPlace, the one behind the last transform is the output.
func (p *Program) allocate(virtuals int, kept []operand, inPlace bool) {
	p.group()
	lives := p.lifetimes(virtuals)
	for _, value := range kept {
		lives[value.index].whole, lives[value.index].lastUse = true, len(p.steps)
	}
	registers, arrays := p.assign(lives)

	homes := make([]operand, arrays)
	for i, value := range kept {
		homes[lives[value.index].home.index] = operand{stored, int32(i)}
	}
	if inPlace {
		if source := p.steps[len(p.steps)-1].args[0]; source.space == temporary {
			homes[source.index] = operand{output, 0}
		}
	}
	for i := range homes {
		if homes[i].space == absent {
			homes[i] = operand{temporary, int32(p.temporaries)}
			p.temporaries++
		}
	}
	for i := range p.steps {
		s := &p.steps[i]
		for _, o := range [...]*operand{&s.dst, &s.args[0], &s.args[1], &s.args[2]} {
			if o.space == temporary {
				*o = homes[o.index]
			}
		}
	}
	// The last register is scratch.
	p.registers, p.block = registers+1, pointwise.BlockSize
	for p.block > 8 && p.block*p.registers > registerFloats {
		p.block /= 2
	}
}

// group splits the steps into stages.
func (p *Program) group() {
	for start := 0; start < len(p.steps); {
		kernel, end := p.steps[start].action.onBlocks(), start+1
		for kernel && end < len(p.steps) && p.steps[end].action.onBlocks() {
			end++
		}
		p.stages = append(p.stages, stage{p.steps[start:end], kernel})
		start = end
	}
}

func (p *Program) lifetimes(virtuals int) []lifetime {
	lives, position := make([]lifetime, virtuals), 0
	for number, stage := range p.stages {
		for _, s := range stage.steps {
			for _, arg := range s.args {
				if arg.space == virtual {
					life := &lives[arg.index]
					life.lastUse, life.whole = position, life.whole || life.stage != number
				}
			}
			if s.dst.space == virtual {
				lives[s.dst.index] = lifetime{stage: number, lastUse: position, whole: !stage.kernel}
			}
			position++
		}
	}
	return lives
}

// assign rewrites the virtual operands by a linear scan, and counts the slots that it used.
func (p *Program) assign(lives []lifetime) (registers, arrays int) {
	var pools [spaces]pool
	for i := range p.steps {
		s := &p.steps[i]
		// An operator may move entries, so that its result cannot overwrite its argument.
		if s.action == apply {
			place(s, lives, &pools)
		}
		for j, arg := range s.args {
			if arg.space != virtual {
				continue
			}
			life := &lives[arg.index]
			s.args[j] = life.home
			if life.lastUse == i {
				pools[life.home.space].free = append(pools[life.home.space].free, life.home.index)
				life.lastUse = -1
			}
		}
		place(s, lives, &pools)
	}
	return pools[register].size, pools[temporary].size
}

func place(s *step, lives []lifetime, pools *[spaces]pool) {
	if s.dst.space != virtual {
		return
	}
	life, where := &lives[s.dst.index], register
	if life.whole {
		where = temporary
	}
	life.home = operand{where, pools[where].take()}
	s.dst = life.home
}
