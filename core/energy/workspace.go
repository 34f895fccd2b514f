package energy

import (
	"saddlelab/core/energy/internal/curvature"
	"saddlelab/core/energy/internal/machine"
	"saddlelab/core/internal/vec"
	"saddlelab/core/problem"
)

// workspace is an energy as a problem.Problem.
type workspace struct {
	energy  *Energy
	machine *machine.Machine
	// curvature is nil before the first Linearize.
	curvature           *curvature.State
	gradients, hessians int
}

func (e *Energy) newWorkspace() *workspace {
	return &workspace{energy: e, machine: machine.New(e.model.Lattice, e.Fields())}
}

func (w *workspace) Space() *problem.Space { return w.energy.space }

func (w *workspace) Clone() problem.Problem { return w.energy.newWorkspace() }

func (w *workspace) Work() problem.Work {
	return problem.Work{Gradients: w.gradients, Hessians: w.hessians, Transforms: w.machine.Transforms}
}

func (w *workspace) Value(x []float64) float64 {
	model := w.energy.model
	return model.Lattice.Cell*w.machine.Run(model.Value, nil, x) + model.Quadratic.Value(w.machine, x)
}

func (w *workspace) Gradient(dst, x []float64) {
	w.gradient(w.energy.model.Gradient, dst, x)
}

func (w *workspace) ValueGradient(dst, x []float64) float64 {
	model := w.energy.model
	return model.Lattice.Cell*w.gradient(model.ValueGradient, dst, x) + model.Quadratic.Value(w.machine, x)
}

func (w *workspace) gradient(program *machine.Program, dst, x []float64) float64 {
	w.gradients++
	total := w.machine.Run(program, dst, x)
	w.energy.model.Quadratic.AddGradient(w.machine, dst, x)
	return total
}

func (w *workspace) Linearize(x []float64) problem.Curvature {
	if w.curvature == nil {
		w.curvature = w.energy.summary.NewState(w.machine)
	}
	w.machine.Run(w.energy.model.Linearize, nil, x)
	return w.curvature.Update()
}

func (w *workspace) Hessian(dst, v []float64) {
	model := w.energy.model
	w.hessians++
	if model.Multiplies {
		w.machine.Multiply(model.Lattice.Native(), dst, v, w.machine.Stored(0), model.Quadratic.Blocks[0].Symbol)
		return
	}
	w.machine.Run(model.Hessian, dst, v)
	model.Quadratic.AddHessian(w.machine, dst, v)
}

func (w *workspace) Precondition(dst, r []float64, shift float64) {
	w.curvature.Precondition(dst, r, shift)
}

func (w *workspace) Translation(dst, x []float64, i int) {
	e := w.energy
	for field := range e.metrics {
		e.model.Lattice.Generator(e.part(dst, field), e.part(x, field), e.space.Axes[i].Index)
	}
}

func (w *workspace) Rounded(dst, x []float64) {
	e, basis := w.energy, w.energy.model.Lattice.Native()
	for field := range e.metrics {
		part := e.part(dst, field)
		w.machine.Inverse(basis, part, e.part(x, field))
		if e.lift != nil {
			vec.Axpy(part, 1, e.lift)
			vec.Axpy(part, -1, e.lift)
		}
		w.machine.Forward(basis, part, part)
	}
}
