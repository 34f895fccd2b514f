package bindings

import (
	"errors"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/params"
	"saddlelab/internal/sweep"
)

func (lib *library) sweepModule() api.Module {
	words := api.OneOrList[string](api.String)
	return api.Module{Name: "sweep", Title: "Sweeps", Funcs: []api.Func{{
		Name: "sweep",
		Doc: "Runs a script for every combination of parameter values, each case in its own process and folder, " +
			"and writes results.csv. A case that fails costs only its row, and a warning.",
		Example: `local rows = sl.sweep{ script = "barrier.lua", over = { mass = { 0.6, 0.65, 0.7 } } }`,
		Options: []api.Param{
			{Name: "script", Type: api.String, Required: true, Doc: "A script that calls `sl.params`, in the working folder or beside this one."},
			{Name: "over", Type: namedType(api.OneOf(api.List[any](paramValueType), api.String)), Required: true,
				Doc: "The values of each parameter: a list, or text as for `--sweep`. The first one written varies slowest."},
			{Name: "params", Type: namedType(paramValueType), Doc: "Values for other parameters, the same in every case."},
			{Name: "args", Type: words, Doc: "The script's arguments."},
			{Name: "out", Type: api.String, Doc: "The sweep's folder. By default it follows `--out`."},
			{Name: "jobs", Type: api.Count, Doc: "Cases at a time; by default as `--jobs`."},
			{Name: "cluster", Type: api.Enum("local", "slurm"), Doc: "Where the cases run; by default as `--cluster`."},
			{Name: "sbatch", Type: words, Doc: "Options for sbatch, such as `\"--time=30\"`. Those of `--sbatch` take precedence."},
		},
		Returns: []api.Param{{Name: "rows", Type: api.Table.Named("{ params: table, value?: any, error?: string, folder: string }[]"),
			Doc: "For each case, in order: its parameters, what the script returned or else the error, and the folder with its files."}},
		Run: lib.sweep,
	}}}
}

func (lib *library) sweep(c *api.Call) (any, error) {
	if lib.host.Sweep == nil {
		return nil, errors.New("sweeps need the saddlelab command")
	}
	request := sweep.Request{
		Script: c.String("script"), Args: api.Get[[]string](c, "args"), Out: c.String("out"),
		Jobs: c.Int("jobs"), Cluster: c.String("cluster"), Sbatch: api.Get[[]string](c, "sbatch"),
	}
	for _, p := range api.Get[[]params.Param](c, "over") {
		axis := sweep.Axis{Name: p.Name}
		axis.Values, _ = p.Value.([]any)
		axis.Text, _ = p.Value.(string)
		request.Axes = append(request.Axes, axis)
	}
	for _, p := range api.Get[[]params.Param](c, "params") {
		request.Settings = append(request.Settings, params.Setting{Name: p.Name, Text: params.Format(p.Value)})
	}
	rows, err := lib.host.Sweep(lib.host.context(), request)
	if err != nil {
		return nil, err
	}
	for _, warning := range []string{sweep.Failed(rows), sweep.Warned(rows)} {
		if warning != "" {
			lib.host.warn(c, "%s", warning)
		}
	}
	records := make([]api.Record, len(rows))
	for i, row := range rows {
		records[i] = api.Record{
			{Key: "params", Value: fromReturned(c.L, row.Params)},
			{Key: "value", Value: fromReturned(c.L, row.Value.Data)},
			{Key: "folder", Value: row.Folder},
		}
		if row.Error != "" {
			records[i] = append(records[i], api.Pair{Key: "error", Value: row.Error})
		}
	}
	return records, nil
}
