package bindings

import (
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/luavm"
	embedded "saddlelab/lua"
)

const modelFolder = "stdlib/models"

// modelsModule has a function for each file in lua/stdlib/models.
func (lib *library) modelsModule() api.Module {
	module := api.Module{
		Name: "models", Title: "Models", Nested: true,
		Doc: "Each model returns an energy, whose density is the formula shown. Its parameters become the energy's\n" +
			"`params`, so `F:with` and `sl.follow` can vary them, and a field makes one vary in space.\n\n" +
			"The models are ordinary Lua, a file each in lua/stdlib/models. To alter one, copy its file beside your\n" +
			"script and `require` it.",
	}
	files, err := fs.ReadDir(embedded.Stdlib, modelFolder)
	if err != nil {
		panic(err)
	}
	for _, file := range files {
		source, err := embedded.Stdlib.ReadFile(path.Join(modelFolder, file.Name()))
		if err != nil {
			panic(err)
		}
		module.Funcs = append(module.Funcs, declareModel(file.Name(), string(source)))
	}
	return module
}

// declareModel reads a model's help from its "---" comments, its options from its @field lines,
// and their defaults from "options.NAME or DEFAULT," in its code. The code is compiled on first use.
func declareModel(file, source string) api.Func {
	f := api.Func{
		Name:    strings.TrimSuffix(file, ".lua"),
		Options: []api.Param{},
		Returns: []api.Param{{Name: "F", Type: energyType}},
	}
	for line := range strings.Lines(source) {
		if field, ok := strings.CutPrefix(line, "---@field "); ok {
			f.Options = append(f.Options, modelOption(field, source))
		} else if text, ok := strings.CutPrefix(line, "---"); ok && !strings.HasPrefix(text, "@") {
			f.Doc += strings.TrimRight(text, "\r\n") + "\n"
		}
	}
	var model lua.LValue
	f.Run = func(c *api.Call) (any, error) {
		if model == nil {
			chunk, err := luavm.Load(c.L, []byte(source), api.StdlibPrefix+file)
			if err != nil {
				return nil, err
			}
			results, err := c.Invoke(chunk)
			if err != nil {
				return nil, err
			}
			model = results[0]
		}
		results, err := c.Invoke(model, c.L.Get(1))
		if err != nil {
			return nil, err
		}
		return results[0], nil
	}
	return f
}

// modelOption reads "NAME? TYPE # DOC".
func modelOption(annotation, source string) api.Param {
	head, doc, _ := strings.Cut(annotation, " # ")
	name, typeName, _ := strings.Cut(head, " ")
	name, optional := strings.CutSuffix(name, "?")
	p := api.Param{Name: name, Doc: strings.TrimSpace(doc), Required: !optional}
	if _, rest, ok := strings.Cut(source, "options."+name+" or "); ok {
		literal, _, _ := strings.Cut(rest, ",")
		if number, err := strconv.ParseFloat(literal, 64); err == nil {
			p.Default = number
		} else if text, err := strconv.Unquote(literal); err == nil {
			p.Default = text
		}
	}
	for _, t := range []api.Type{gridType, metricType, api.Number, api.OneOf(api.Number, fieldType)} {
		if t.Name == typeName {
			p.Type = t
			return p
		}
	}
	panic(fmt.Sprintf("a model's option %s has the unknown type %s", name, typeName))
}
