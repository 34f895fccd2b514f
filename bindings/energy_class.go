package bindings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/energy"
	"saddlelab/core/grid"
	"saddlelab/internal/phrase"
)

func energyClass() *api.Class {
	state := api.Param{Name: "u", Type: stateType}
	variation := api.Type{Name: fieldType.Name + "|" + fieldType.Name + "[]|number[]"}
	value := api.Func{Args: []api.Param{state}, Run: energyValue}
	callEnergy := func(c *api.Call) (any, error) {
		if s := c.Self.(*system); s.unknowns > 1 && c.L.GetTop() > 2 {
			return nil, errors.New("an energy takes one state: put its fields or coordinates in a list, as in F{ u, v }")
		}
		return value.AsOperator("F")(c)
	}
	get := func(read func(*system) any) func(any) any { return func(self any) any { return read(self.(*system)) } }
	return &api.Class{
		Name: "energy", Is: api.Is[*system],
		Doc: "An energy of fields, or a potential. `F(u)` is its value at a field, a list of fields, a point or a result.\n" +
			"Outside the density's domain that value is not finite.",
		Summary: func(self any) string { return self.(*system).String() },
		Fields: []api.Param{
			{Name: "grid", Type: gridType, Optional: true, Doc: "Its grid. A potential has none.", Get: get(func(s *system) any { return s.grid })},
			{Name: "metric", Type: metricsType, Doc: "Its metric, or a list if the fields' metrics differ.", Get: get((*system).metric)},
			{Name: "params", Type: energyParamsType, Doc: "A copy of its parameters. To change one, use `F:with`.",
				Get: get(func(s *system) any { return s.params.copy() })},
			{Name: "fields", Type: api.Count, Optional: true, Doc: "The number of unknown fields.",
				Get: get(func(s *system) any { return onlyIf(s.functional != nil, s.unknowns) })},
			{Name: "dim", Type: api.Count, Optional: true, Doc: "The number of a potential's coordinates.",
				Get: get(func(s *system) any { return onlyIf(s.potential != nil, s.unknowns) })},
		},
		Operators: []api.Operator{{Event: "call", Signature: "(" + stateType.Name + "): number", Run: callEnergy}},
		Methods: []api.Func{{
			Name: "gradient", Doc: "Returns δF at u. It is the plain L² variation in every metric, and is not projected.",
			Args: []api.Param{state}, Returns: []api.Param{{Name: "gradient", Type: variation}},
			Run: energyGradient,
		}, {
			Name: "hessian", Doc: "Returns the plain L² second variation at u, applied to v.",
			Args: []api.Param{state, {Name: "v", Type: stateType}}, Returns: []api.Param{{Name: "product", Type: variation}},
			Run: energyHessian,
		}, {
			Name: "with", Doc: "Returns a variant. New params or a new grid call the density again, so it must not read variables that\n" +
				"have changed since.",
			Options: []api.Param{
				{Name: "metric", Type: metricsType, Doc: "Another metric."},
				{Name: "params", Type: energyParamsType, Doc: "New values for some parameters. A name that the energy lacks is an error."},
				{Name: "grid", Type: gridType, Doc: "Another grid. Fixed fields must then be replaced too, through `params`."},
			},
			Advice:  paramsAdvice,
			Returns: []api.Param{{Name: "F", Type: energyType}},
			Example: `local G = F:with{ metric = "H-1", params = { kappa = 0.02 } }`,
			Run:     energyWith,
		}},
	}
}

func onlyIf(condition bool, value any) any {
	if condition {
		return value
	}
	return nil
}

// metric returns the name of the metric, or the list of names if they differ.
func (s *system) metric() any {
	switch distinct := slices.Compact(slices.Clone(s.metrics)); len(distinct) {
	case 0:
		return energy.L2
	case 1:
		return distinct[0]
	}
	return s.metrics
}

func (s *system) String() string {
	text := "potential of " + phrase.Counted(s.unknowns, "coordinate")
	if s.functional != nil {
		text = fmt.Sprintf("energy of %s in the metric %v, on %v", phrase.Counted(s.unknowns, "field"), s.metric(), s.grid)
	}
	var params []string
	for _, p := range s.params {
		params = append(params, p.Key+" = "+api.Describe(p.Value.(lua.LValue)))
	}
	if params == nil {
		return text
	}
	return text + "; " + strings.Join(params, ", ")
}

func energyValue(c *api.Call) (any, error) {
	s := c.Self.(*system)
	if s.potential != nil {
		x, err := s.pointOf("u", c.Raw("u"))
		if err != nil {
			return nil, err
		}
		return s.problem().Value(x), nil
	}
	u, err := s.fieldsOf("u", c.Raw("u"))
	if err != nil {
		return nil, err
	}
	return s.functional.Value(u)
}

func energyGradient(c *api.Call) (any, error) {
	s := c.Self.(*system)
	if s.potential != nil {
		x, err := s.pointOf("u", c.Raw("u"))
		if err != nil {
			return nil, err
		}
		gradient := make([]float64, len(x))
		s.problem().Gradient(gradient, x)
		return gradient, nil
	}
	u, err := s.fieldsOf("u", c.Raw("u"))
	if err != nil {
		return nil, err
	}
	return fieldOrList(s.functional.Gradient(u))
}

func energyHessian(c *api.Call) (any, error) {
	s := c.Self.(*system)
	if s.potential != nil {
		x, errX := s.pointOf("u", c.Raw("u"))
		v, errV := s.pointOf("v", c.Raw("v"))
		if err := cmp.Or(errX, errV); err != nil {
			return nil, err
		}
		p, product := s.problem(), make([]float64, len(x))
		p.Linearize(x)
		p.Hessian(product, v)
		return product, nil
	}
	u, errU := s.fieldsOf("u", c.Raw("u"))
	v, errV := s.fieldsOf("v", c.Raw("v"))
	if err := cmp.Or(errU, errV); err != nil {
		return nil, err
	}
	return fieldOrList(s.functional.Hessian(u, v))
}

func fieldOrList(fields []*grid.Field, err error) (any, error) {
	if len(fields) == 1 {
		return fields[0], err
	}
	return fields, err
}

func energyWith(c *api.Call) (_ any, err error) {
	variant := *c.Self.(*system)
	if variant.potential != nil && (c.Has("grid") || (c.Has("metric") && c.Raw("metric") != lua.LString(energy.L2))) {
		return nil, errors.New("a potential has no grid, and no metric but L2: only its params can change")
	}
	if c.Has("grid") {
		variant.grid = api.Get[*grid.Grid](c, "grid")
	}
	if c.Has("metric") {
		variant.metrics = metricsOption(c)
	}
	if variant.params, err = variant.params.merged(api.Get[energyParams](c, "params")); err != nil {
		return nil, err
	}
	if c.Has("grid") || c.Has("params") {
		return variant.build(c)
	}
	if variant.functional != nil {
		variant.functional, err = variant.functional.WithMetrics(variant.metrics)
	}
	return &variant, err
}
