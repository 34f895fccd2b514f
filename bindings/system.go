package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/energy"
	"saddlelab/core/grid"
	"saddlelab/core/potential"
	"saddlelab/core/problem"
	"saddlelab/internal/phrase"
)

// system is what a script calls an energy: a functional of fields or a potential, with the
// recipe from which variants of it are traced.
type system struct {
	recipe
	// One of these is set.
	functional *energy.Energy
	potential  *potential.Potential
}

var (
	energyType = api.Object[*system]("energy")
	// stateType is checked against an energy by system.encode.
	stateType = api.Type{
		Name: fieldType.Name + "|" + fieldType.Name + "[]|number[]|" + api.Qualified("result"),
		Want: "a field, a list of fields, a point or an earlier result",
		Convert: func(v lua.LValue) (any, error) {
			if _, ok := api.Unwrap[*grid.Field](v); ok || v.Type() == lua.LTTable || v.Type() == lua.LTNumber {
				return v, nil
			}
			return nil, api.ErrMismatch
		},
	}
	directionType = stateType.Named(fieldType.Name + "|table")
	energyArg     = api.Param{Name: "F", Type: energyType}
	startArg      = api.Param{Name: "start", Type: stateType}
)

// problem returns a new workspace.
func (s *system) problem() problem.Problem {
	if s.potential != nil {
		return s.potential.Problem()
	}
	return s.functional.Problem()
}

// stateIn returns the state that a result or a step holds, and any other value as it is.
func stateIn(v lua.LValue) lua.LValue {
	if table, ok := v.(*lua.LTable); ok {
		for _, key := range []string{"fields", "field", "point"} {
			if state := table.RawGetString(key); state != lua.LNil {
				return state
			}
		}
	}
	return v
}

// fieldsOf reads a state as one field for each unknown, on the energy's grid.
func (s *system) fieldsOf(name string, v lua.LValue) ([]*grid.Field, error) {
	if v = stateIn(v); v.Type() == lua.LTNumber {
		return nil, fmt.Errorf("%s must be a field, not a number: write grid:field(%s)", name, api.Describe(v))
	}
	value, err := api.OneOrList[*grid.Field](fieldType).Check(name, v)
	if err != nil {
		return nil, err
	}
	fields := value.([]*grid.Field)
	if len(fields) != s.unknowns {
		return nil, fmt.Errorf("%s has %s, but the energy has %d: give one for each unknown, in a list if there are several",
			name, phrase.Counted(len(fields), "field"), s.unknowns)
	}
	for _, u := range fields {
		if err := s.grid.Match(u.Grid()); err != nil {
			return nil, fmt.Errorf("%s is not on the energy's grid: %w", name, err)
		}
	}
	return fields, nil
}

// pointOf reads a state of a potential.
func (s *system) pointOf(name string, v lua.LValue) ([]float64, error) {
	coordinates := api.OneOrList[float64](api.Number)
	coordinates.Want = fmt.Sprintf("a point, as a list of %s", phrase.Counted(s.unknowns, "number"))
	value, err := coordinates.Check(name, stateIn(v))
	if err != nil {
		return nil, err
	}
	point := value.([]float64)
	if len(point) != s.unknowns {
		return nil, fmt.Errorf("%s has %s, but the potential has dim = %d", name, phrase.Counted(len(point), "coordinate"), s.unknowns)
	}
	return point, nil
}

// encode turns a value of stateType into coordinates, for a method to start from. It refuses a
// state that is not finite or lies outside the density's domain. Errors call it by name.
func (s *system) encode(name string, v lua.LValue) ([]float64, error) {
	x, err := s.coordinates(name, v, (*energy.Energy).Encode)
	switch {
	case err != nil:
		return nil, err
	case s.potential != nil:
		err = s.potential.Check(x)
	default:
		err = s.functional.Check(x)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return x, nil
}

// encodeDirection is encode for a change of state, such as a mode.
func (s *system) encodeDirection(name string, v lua.LValue) ([]float64, error) {
	return s.coordinates(name, v, (*energy.Energy).EncodeDirection)
}

func (s *system) coordinates(name string, v lua.LValue, encode func(*energy.Energy, []*grid.Field) ([]float64, error)) ([]float64, error) {
	if s.potential != nil {
		return s.pointOf(name, v)
	}
	fields, err := s.fieldsOf(name, v)
	if err != nil {
		return nil, err
	}
	x, err := encode(s.functional, fields)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return x, nil
}

// decode turns coordinates into a field, a list of fields or a point, ready for api.ToLua.
// Fields are transformed when they are first used, so x must never change afterwards.
func (s *system) decode(x []float64) any {
	return s.shaped(func() []float64 { return x }, (*energy.Energy).Decode)
}

// decodeDirection is decode for a change of state.
func (s *system) decodeDirection(v []float64) any {
	return s.shaped(func() []float64 { return v }, (*energy.Energy).DecodeDirection)
}

func (s *system) shaped(x func() []float64, decode func(*energy.Energy, []float64) []*grid.Field) any {
	if s.potential != nil {
		return x()
	}
	var decoded []*grid.Field
	lazy := make([]api.Lazy, s.unknowns)
	for i := range lazy {
		lazy[i] = api.Lazy{Class: "field", Make: func() any {
			if decoded == nil {
				decoded, x = decode(s.functional, x()), nil
			}
			return decoded[i]
		}}
	}
	if len(lazy) == 1 {
		return lazy[0]
	}
	return lazy
}

// stateRecord returns the entries by which a result or a step holds a state: field and fields,
// fields alone, or point. x must never change afterwards.
func (s *system) stateRecord(L *lua.LState, x []float64) api.Record {
	return s.recordOf(api.ToLua(L, s.decode(x)))
}

func (s *system) recordOf(state lua.LValue) api.Record {
	switch {
	case s.potential != nil:
		return api.Record{{Key: "point", Value: state}}
	case s.unknowns == 1:
		return api.Record{{Key: "field", Value: state}, {Key: "fields", Value: []lua.LValue{state}}}
	}
	return api.Record{{Key: "fields", Value: state}}
}

// stepRecord returns what on_step gets. It copies the step's state, which is decoded only if read.
func (s *system) stepRecord(L *lua.LState, step problem.Step) api.Record {
	record := api.Record{{Key: "iteration", Value: step.Iteration}, {Key: "energy", Value: step.Energy}, {Key: "residual", Value: step.Residual}}
	if step.X == nil {
		return record
	}
	return append(record, s.recordOf(api.ToLua(L, s.shaped(holdState(L), (*energy.Energy).Decode)))...)
}
