package bindings

import (
	"bytes"
	"errors"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/atomicfile"
	"saddlelab/plots"
)

// plotKind is a kind of picture: a function of sl.plot, and a kind of panel.
type plotKind struct {
	name, doc, example string
	// thing and luaType describe the first argument, which build checks.
	thing, luaType string
	options        []api.Param
	build          func(c *api.Call, thing lua.LValue, o plotOptions) (plots.Figure, error)
}

func plotKinds() []plotKind {
	labels := api.Param{Name: "labels", Type: api.OneOrList[string](plotText), Doc: "A name for each thing drawn, in order."}
	thumbnails := api.Param{Name: "thumbnails", Type: api.OneOf(api.Natural, api.Boolean), Doc: "The most thumbnails to draw, or `false` for none."}
	return []plotKind{{
		name: "field", build: buildFieldPlot, luaType: "saddlelab.field|table",
		doc:     "Draws a field: a curve in 1D, an image in 2D, three slices in 3D. Several fields get a panel each, or share the axes in 1D.",
		example: `sl.plot.field(saddle, "nucleus.png", { title = "κ = 0.04", label = "φ", contours = { 0 } })`,
		thing:   "A field, a result, or a list of them.",
		options: slices.Concat(plotAxisParams(), plotImageParams(), plotTilingParams(), []api.Param{labels}),
	}, {
		name: "lines", build: buildLinesPlot, luaType: "saddlelab.field|table",
		doc: "Draws curves on one pair of axes. A series is a 1D field, a result, a list of numbers, a list of `{ x, y }` pairs, or a\n" +
			"table `{ x = ..., y = ... }` or `{ thing }`, which may add `label`, `style`, `marker`, `color` and `line_width`.",
		example: `sl.plot.lines({ { start, label = "start", style = "dashed" }, { saddle, label = "saddle" } }, "profiles.pdf")`,
		thing:   "A series, a list of series, or a table of series by name.",
		options: slices.Concat(plotAxisParams(), []api.Param{labels}, plotStyleParams()),
	}, {
		name: "convergence", build: buildConvergencePlot, luaType: "table",
		doc:     "Draws the residual at each cycle, on a logarithmic axis. A triangle on the floor marks an exact zero.",
		example: `sl.plot.convergence({ imf, gad }, "convergence.svg", { labels = { "IMF", "GAD" } })`,
		thing:   "A result, a history, or a list of them, styled as the series of `sl.plot.lines` are.",
		options: slices.Concat(plotAxisParams(), []api.Param{labels,
			{Name: "y", Type: api.Enum("residual", "energy"), Doc: "What to draw. The default is the residual, or the energy for a flow."},
		}, plotStyleParams()),
	}, {
		name: "spectrum", build: buildSpectrumPlot, luaType: "table",
		doc:     "Draws the eigenvalues of a result, with its modes above them.",
		example: `sl.plot.spectrum(sl.classify(F, saddle, { count = 6 }), "modes.png")`,
		thing:   "A result, or a list of eigenvalues.",
		options: slices.Concat(plotAxisParams(), plotThumbnailParams(), []api.Param{thumbnails}),
	}, {
		name: "path", build: buildPathPlot, luaType: "table",
		doc:     "Draws the energy along a path, with thumbnails of its ends, saddles, minima and some images between.",
		example: `sl.plot.path(sl.path(F, stripes, spots), "path.png")`,
		thing:   "What `sl.path` returned.",
		options: slices.Concat(plotAxisParams(), plotImageParams(), []api.Param{thumbnails}),
	}, {
		name: "landscape", build: buildLandscapePlot, luaType: "table",
		doc:     "Draws states as thumbnails, in a row for each index with energy rising to the right, joined by arrows that lead downhill.",
		example: `sl.plot.landscape(sl.landscape(F, start), "landscape.pdf")`,
		thing:   "What `sl.landscape` returned, or a list of results.",
		options: append(plotImageParams(), api.Param{Name: "all_edges", Type: api.Boolean, Doc: "Also draws the arrows that a chain of others implies."}),
	}, {
		name: "branch", build: buildBranchPlot, luaType: "table",
		doc:     "Draws a branch against its parameter, with a style of line for each index and the folds marked.",
		example: `sl.plot.branch(sl.follow(F, saddle, { param = "mean", to = 0.9 }), "branch.png", { y = "min" })`,
		thing:   "What `sl.follow` returned, or a list of such.",
		options: append(plotAxisParams(), api.Param{
			Name: "y", Default: "energy", Doc: "What to draw: the energy, a measure of the (first) field, or a function of a point of the branch.",
			Type: api.OneOf(api.Enum("energy", "min", "max", "mean", "norm", "amplitude"), api.Function),
		}),
	}}
}

func (lib *library) plotModule() api.Module {
	module := api.Module{
		Name: "plot", Title: "Pictures", Nested: true,
		Doc: "The extension of the file picks PNG, SVG or PDF. Text is Unicode, with simple TeX between dollar signs.",
	}
	for _, kind := range append(plotKinds(), panelsKind()) {
		options := slices.Concat([]api.Param{plotTitleParam()}, kind.options, plotPageParams())
		module.Funcs = append(module.Funcs, api.Func{
			Name: kind.name, Doc: kind.doc, Example: kind.example, Options: options,
			Advice: "; help(sl.plot." + kind.name + ") lists the options",
			Args: []api.Param{
				{Name: "thing", Doc: kind.thing, Type: api.Type{Name: kind.luaType, Want: "something to draw", Convert: plotThing}},
				{Name: "file", Type: plotFile, Doc: "Ends in `.png`, `.svg` or `.pdf`."},
			},
			Run: func(c *api.Call) (any, error) { return nil, lib.plot(c, kind, plotOptions{&c.Values, options}) },
		})
	}
	return module
}

var plotFile = api.Type{Name: "string", Want: `a file name such as "figure.png"`, Convert: api.String.Convert}

func plotThing(v lua.LValue) (any, error) {
	if v.Type() == lua.LTString {
		return nil, errors.New("the thing to draw comes first, and the file name second")
	}
	return v, nil
}

// plot draws in memory first, so that a mistake in the options touches no file.
func (lib *library) plot(c *api.Call, kind plotKind, o plotOptions) error {
	format, err := plots.FormatOf(c.String("file"))
	if err != nil {
		return err
	}
	page, err := o.page()
	if err != nil {
		return err
	}
	figure, err := kind.build(c, c.Raw("thing"), o)
	if err != nil {
		return err
	}
	var picture bytes.Buffer
	if err := figure.Write(lib.host.context(), &picture, format, page); err != nil {
		return err
	}
	path, err := lib.host.writePath(c.String("file"))
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, picture.Bytes())
}
