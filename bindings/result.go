package bindings

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/flow"
	"saddlelab/core/grid"
	"saddlelab/core/search"
	"saddlelab/internal/float"
	"saddlelab/internal/phrase"
)

var (
	resultType = api.Shaped("result")
	statusType = api.Enum(string(search.Converged), string(search.WrongIndex), string(search.MaxIterations),
		string(search.Diverged), string(search.Stalled), string(search.Stopped), string(flow.Finished))
)

// stateFields documents system.stateRecord.
func stateFields() []api.Param {
	return []api.Param{
		{Name: "field", Type: fieldType, Optional: true, Doc: "The state, for an energy of one field."},
		{Name: "fields", Type: api.List[*grid.Field](fieldType), Optional: true, Doc: "The state as a list, for any number of fields."},
		{Name: "point", Type: api.List[float64](api.Number), Optional: true, Doc: "The state, for a potential."},
	}
}

func resultClass() *api.Class {
	numbers := api.List[float64](api.Number)
	return &api.Class{
		Name: "result",
		Doc: "A state with the verdict on it. It is a plain table, and a valid start for any method. One that has not\n" +
			"converged holds the last finite state.",
		Summary: func(self any) string { return summarize(self.(*lua.LTable)) },
		Operators: append(refusedArithmetic("cannot do arithmetic on a result: take its .field or its .energy"),
			api.Operator{Event: "preview", Run: previewResult}),
		Fields: append(stateFields(), []api.Param{
			{Name: "status", Type: statusType, Doc: "How the method ended."},
			{Name: "converged", Type: api.Boolean, Doc: "The residual is within `tol` and the index is the one asked for."},
			{Name: "advice", Type: api.String, Optional: true, Doc: "If not, the cause and what to try."},
			{Name: "energy", Type: api.Number, Doc: "The energy of the state."},
			{Name: "residual", Type: api.Number, Doc: "‖δF‖, or ‖P δF‖ in a metric that conserves mass."},
			{Name: "tol", Type: api.Number, Doc: "The bound that the residual was held to."},
			{Name: "index", Type: api.Natural, Doc: "The number of negative eigenvalues, on the subspace that the metric allows."},
			{Name: "zero_modes", Type: api.Natural, Doc: "The number of neutral ones, such as those of translations."},
			{Name: "complete", Type: api.Boolean, Doc: "False if counting was cut short. Both counts are then lower bounds."},
			{Name: "zero_threshold", Type: api.Number, Doc: "The size up to which an eigenvalue of the L² Hessian counts as neutral."},
			{Name: "eigenvalues", Type: numbers,
				Doc: "In the metric, ascending, without the neutral ones: every negative one and at least the first positive."},
			{Name: "modes", Type: api.Table, Doc: "Their eigenvectors, of unit L² norm. Each is a field, a list of fields or a point, as the state is."},
			{Name: "neutral_eigenvalues", Type: numbers, Doc: "The eigenvalues of the L² Hessian that counted as neutral."},
			{Name: "neutral_modes", Type: api.Table, Doc: "Their eigenvectors."},
			{Name: "iterations", Type: api.Natural, Doc: "The number of outer cycles."},
			{Name: "history", Type: api.Table.Named("{ energy: number, residual: number, time: number? }[]"), Doc: "The start, then each cycle."},
			{Name: "time", Type: api.Number, Optional: true, Doc: "The time that a flow reached."},
			{Name: "snapshots", Type: api.Table.Named("saddlelab.step[]"), Optional: true,
				Doc: "The states of a flow at the multiples of `every`, each with its `time` and `energy`."},
			{Name: "work", Type: api.Table.Named("{ gradients: integer, hessians: integer, transforms: integer }"),
				Doc: "Counts of gradients, Hessian products and transforms. A round trip is two transforms."},
		}...),
	}
}

// result turns a search's result into a script's, with any extra entries at the end.
// It keeps r's vectors, which must never change afterwards.
func (s *system) result(L *lua.LState, r *search.Result, extra ...api.Pair) api.Instance {
	directions := func(vectors [][]float64) []any {
		decoded := make([]any, len(vectors))
		for i, v := range vectors {
			decoded[i] = s.decodeDirection(v)
		}
		return decoded
	}
	history := make([]api.Record, len(r.History))
	for i, cycle := range r.History {
		history[i] = api.Record{{Key: "energy", Value: cycle.Energy}, {Key: "residual", Value: cycle.Residual}}
	}
	record := append(s.stateRecord(L, r.X), api.Record{
		{Key: "status", Value: r.Status},
		{Key: "converged", Value: r.Converged()},
		{Key: "energy", Value: r.Energy},
		{Key: "residual", Value: r.Residual},
		{Key: "tol", Value: r.Tol},
		{Key: "index", Value: r.Index},
		{Key: "zero_modes", Value: r.ZeroModes},
		{Key: "complete", Value: r.Complete},
		{Key: "zero_threshold", Value: r.ZeroThreshold},
		{Key: "eigenvalues", Value: r.Eigenvalues},
		{Key: "modes", Value: directions(r.Modes)},
		{Key: "neutral_eigenvalues", Value: r.NeutralValues},
		{Key: "neutral_modes", Value: directions(r.Neutral)},
		{Key: "iterations", Value: r.Iterations},
		{Key: "history", Value: history},
		{Key: "work", Value: api.Record{
			{Key: "gradients", Value: r.Work.Gradients}, {Key: "hessians", Value: r.Work.Hessians}, {Key: "transforms", Value: r.Work.Transforms},
		}},
	}...)
	if r.Advice != "" {
		record = append(record, api.Pair{Key: "advice", Value: r.Advice})
	}
	return api.Instance{Class: "result", Record: append(record, extra...)}
}

// warnUnconverged prints the one warning of a result that has not converged.
func (lib *library) warnUnconverged(c *api.Call, r *search.Result) {
	if !r.Converged() {
		lib.host.warn(c, "not converged (%s): %s", r.Status, r.Advice)
	}
}

// summarize reads the table, which a file may have filled or a script changed, and leaves out what it lacks.
func summarize(result *lua.LTable) string {
	var parts []string
	add := func(key string, write func(x float64) string) {
		if x, ok := result.RawGetString(key).(lua.LNumber); ok {
			parts = append(parts, write(float64(x)))
		}
	}
	add("index", func(x float64) string {
		if result.RawGetString("complete") == lua.LFalse {
			return fmt.Sprintf("index at least %d", int(x))
		}
		return fmt.Sprintf("index %d", int(x))
	})
	add("zero_modes", func(x float64) string { return phrase.Counted(int(x), "zero mode") })
	add("time", func(x float64) string { return "time " + float.Format(x, 6) })
	add("energy", func(x float64) string { return "energy " + float.Format(x, 10) })
	add("residual", func(x float64) string { return "residual " + float.Format(x, 1) })
	add("iterations", func(x float64) string { return phrase.Counted(int(x), "cycle") })
	return result.RawGetString("status").String() + ": " + strings.Join(parts, ", ")
}

func previewResult(c *api.Call) (any, error) {
	var sketches []string
	fields, _ := api.Entries(c.Self.(*lua.LTable).RawGetString("fields"))
	for _, v := range fields {
		if u, ok := api.Unwrap[*grid.Field](v); ok {
			sketches = append(sketches, previewField(u))
		}
	}
	return strings.Join(sketches, "\n\n"), nil
}
