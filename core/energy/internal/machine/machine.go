package machine

import (
	"saddlelab/core/internal/lattice"
	"saddlelab/core/internal/vec"
)

// Machine runs programs. It is for one goroutine, and allocates its arrays when they are first needed.
type Machine struct {
	*lattice.Workspace
	size   int
	arrays [spaces][][]float64
	kernel kernel
}

// New returns a machine for programs of some fields on a lattice.
func New(l *lattice.Lattice, fields int) *Machine {
	m := &Machine{Workspace: l.NewWorkspace(), size: l.Size}
	m.arrays[input], m.arrays[output] = make([][]float64, fields), make([][]float64, fields)
	m.kernel.machine = m
	return m
}

// Run runs a program on the coefficients x, writes those of its outputs to dst, and returns
// its total. dst is nil for a program without fields.
func (m *Machine) Run(p *Program, dst, x []float64) float64 {
	for i := range m.arrays[input] {
		m.arrays[input][i] = x[i*m.size:][:m.size]
		if dst != nil {
			m.arrays[output][i] = dst[i*m.size:][:m.size]
		}
	}
	m.arrays[fixed] = p.fixed
	m.reserve(temporary, p.temporaries)
	m.reserve(stored, p.kept)
	m.kernel.start(p)
	for _, stage := range p.stages {
		if stage.kernel {
			m.kernel.run(stage.steps)
		} else {
			m.transform(&stage.steps[0])
		}
	}
	clear(m.arrays[input])
	clear(m.arrays[output])
	return m.kernel.totals[0].sum()
}

// Stored returns an array that a program kept.
func (m *Machine) Stored(i int) []float64 { return m.arrays[stored][i] }

// Watched returns the statistics of watched node i, until the next Run.
func (m *Machine) Watched(i int) Statistics { return m.kernel.totals[1+i].Statistics }

// Scratch returns an array that is the caller's until the next Run.
func (m *Machine) Scratch(i int) []float64 {
	m.reserve(temporary, i+1)
	return m.arrays[temporary][i]
}

func (m *Machine) reserve(where space, count int) {
	for len(m.arrays[where]) < count {
		m.arrays[where] = append(m.arrays[where], vec.New(m.size))
	}
}

func (m *Machine) array(o operand) []float64 {
	if o.space == absent {
		return nil
	}
	return m.arrays[o.space][o.index]
}

func (m *Machine) transform(s *step) {
	dst, x := m.array(s.dst), m.array(s.args[0])
	switch s.action {
	case forward:
		m.Forward(s.basis, dst, x)
	case inverse:
		m.Inverse(s.basis, dst, x)
	case apply:
		m.Apply(dst, 1, s.operator, x)
	case accumulate:
		m.Accumulate(dst, s.a, s.operator, x)
	case zero:
		vec.Zero(dst)
	default:
	}
}
