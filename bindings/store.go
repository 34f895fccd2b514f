package bindings

import (
	"saddlelab/bindings/internal/api"
	"saddlelab/core/grid"
	"saddlelab/core/store"
)

func (lib *library) filesModule() api.Module {
	return api.Module{Name: "files", Title: "Files", Funcs: []api.Func{{
		Name: "save",
		Doc: "Writes a file, exact to the last bit, in the format that its extension names. " +
			"`.npz` holds a field, a point, a result or any table of such, with the grid. " +
			"`.npy`, `.csv`, `.tsv`, `.txt` and `.dat` hold one field or a table of numbers, and `.vti` any fields, for ParaView. " +
			"An earlier file is replaced only when the new one is complete.",
		Example: `sl.save("saddle.npz", result)`,
		Args: []api.Param{
			{Name: "path", Type: api.String, Doc: "the file's name"},
			{Name: "thing", Type: api.Any, Doc: "what to save; where only a field fits, a result stands for its field"},
		},
		Run: lib.save,
	}, {
		Name: "load",
		Doc: "Reads a field, or whatever `sl.save` put in an `.npz`. " +
			"The first index of an array, and the row of a text matrix, is x. A file that does not fit the grid is an error.",
		Example: `local start = sl.load("start.csv", grid)`,
		Args: []api.Param{
			{Name: "path", Type: api.String, Doc: "the file's name"},
			{Name: "grid", Type: gridType, Optional: true, Doc: "the field's grid; an `.npz` from `sl.save` has its own"},
		},
		Options: []api.Param{
			{Name: "name", Type: api.String, Doc: "the array of an `.npz`, or the column of a text file, where there are several"},
			{Name: "decimal", Type: api.Enum(".", ","), Doc: "the decimal mark, for a text file that leaves it in doubt"},
		},
		Returns: []api.Param{{Name: "thing", Type: api.Any, Doc: "a field, or what was saved"}},
		Run:     lib.load,
	}}}
}

func (lib *library) save(c *api.Call) (any, error) {
	data, err := toStored(c.Raw("thing"), "thing", 0)
	if err != nil {
		return nil, err
	}
	path, err := lib.host.writePath(c.String("path"))
	if err != nil {
		return nil, err
	}
	return nil, store.Save(path, data)
}

func (lib *library) load(c *api.Call) (any, error) {
	options := store.Options{Name: c.String("name"), Decimal: c.String("decimal")}
	data, err := store.Load(lib.host.readPath(c.String("path")), api.Get[*grid.Grid](c, "grid"), options)
	if err != nil {
		return nil, err
	}
	return lib.fromStored(data), nil
}
