package bindings

import (
	"errors"
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/float"
	"saddlelab/plots"
)

// plotText takes numbers too, as the labels of a sweep often are.
var plotText = api.Type{Name: "string", Want: "a string", Convert: func(v lua.LValue) (any, error) {
	if n, ok := v.(lua.LNumber); ok {
		return float.Format(float64(n), 14), nil
	}
	return api.String.Convert(v)
}}

// plotLimits converts to *[2]float64, with NaN for an end that is left out.
var plotLimits = api.Type{Name: "number[]", Want: "a pair { low, high }", Convert: func(v lua.LValue) (any, error) {
	ends, ok := plotNumbers(v)
	if !ok || len(ends) == 0 || len(ends) > 2 {
		return nil, api.ErrMismatch
	}
	return (*[2]float64)(append(ends, math.NaN())), nil
}}

func plotTitleParam() api.Param {
	return api.Param{Name: "title", Type: plotText, Doc: "Stands above the picture."}
}

func plotPageParams() []api.Param {
	return []api.Param{
		{Name: "width", Type: api.Positive, Doc: "In inches. The default suits the contents."},
		{Name: "height", Type: api.Positive, Doc: "In inches. The default suits the contents and the width."},
		{Name: "size", Type: api.List[float64](api.Positive), Doc: "`{ width, height }` at once."},
		{Name: "dpi", Type: api.Positive, Doc: "Pixels per inch of a PNG file, and of the images in SVG and PDF. The default is 300."},
		{Name: "font_size", Type: api.Positive, Default: 9, Doc: "Of the axis labels, in points. Other text and lines scale with it."},
	}
}

func plotAxisParams() []api.Param {
	return []api.Param{
		{Name: "xlabel", Type: plotText, Doc: "Names the horizontal axis."},
		{Name: "ylabel", Type: plotText, Doc: "Names the vertical axis."},
		{Name: "xlim", Type: plotLimits, Doc: "`{ low, high }`; either may be `nil`."},
		{Name: "ylim", Type: plotLimits, Doc: "Likewise."},
		{Name: "logx", Type: api.Boolean, Doc: "Makes the horizontal axis of curves logarithmic."},
		{Name: "logy", Type: api.Boolean, Doc: "Likewise for the vertical axis."},
		{Name: "aspect", Type: api.Enum("equal", "auto"), Doc: "`\"equal\"` draws x and y to one scale, as images are unless one side is over 12 times the other."},
		{Name: "grid", Type: api.Boolean, Doc: "Draws lines at the ticks."},
		{Name: "legend", Type: api.OneOf(api.Boolean, api.Enum(plots.LegendPlaces()...)), Doc: "By default it goes where it covers no data."},
	}
}

func plotThumbnailParams() []api.Param {
	return []api.Param{
		{Name: "colormap", Type: api.Enum(plots.Colormaps()...).Named("string"),
			Doc: "`viridis`, `magma`, `inferno`, `plasma`, `gray`, or the diverging `coolwarm` and `purple_orange`. `_r` after the name reverses it."},
		{Name: "contours", Type: api.OneOf(api.Boolean, api.Count, api.List[float64](api.Number)), Doc: "`true`, roughly how many, or a list of levels."},
		{Name: "smooth", Type: api.Boolean, Doc: "Interpolates between grid points. The default is to, from 16 points along each axis."},
		{Name: "slice", Type: plotSlices, Doc: "The planes of a 3D field: an axis such as `\"z\"`, coordinates such as `{ z = 0.5 }`, or a list of these."},
		{Name: "component", Type: api.Count, Doc: "Picks one of several coupled fields."},
	}
}

func plotImageParams() []api.Param {
	return append([]api.Param{
		{Name: "label", Type: plotText, Doc: "Names the field's values, on the colour bar or the vertical axis."},
		{Name: "limits", Type: plotLimits, Doc: "`{ low, high }` of the field's values."},
		{Name: "log", Type: api.Boolean, Doc: "Puts the field's values on a logarithmic scale."},
		{Name: "colorbar", Type: api.Boolean, Doc: "`false` leaves the colour bar out."},
	}, plotThumbnailParams()...)
}

func plotTilingParams() []api.Param {
	return []api.Param{
		{Name: "columns", Type: api.Count, Doc: "The number of panels in a row."},
		{Name: "shared", Type: api.Boolean, Doc: "Gives the images one colour scale and bar. The default is to, except among coupled fields, and among panels of very unlike ranges."},
	}
}

var plotSlices = api.Type{Name: "string|table", Want: `an axis such as "z", or a table such as { z = 0.5 }`,
	Convert: func(v lua.LValue) (any, error) {
		entries, isList := api.Entries(v)
		if !isList {
			entries = []lua.LValue{v}
		}
		var planes []plots.Slice
		for _, entry := range entries {
			more, err := toPlotSlices(entry)
			if err != nil {
				return nil, err
			}
			planes = append(planes, more...)
		}
		return planes, nil
	}}

func toPlotSlices(v lua.LValue) ([]plots.Slice, error) {
	if name, err := api.Enum("x", "y", "z").Convert(v); err == nil {
		return []plots.Slice{{Axis: strings.Index("xyz", name.(string)), At: math.NaN()}}, nil
	}
	places := api.OneOrList[float64](api.Number)
	axes := []api.Param{{Name: "x", Type: places}, {Name: "y", Type: places}, {Name: "z", Type: places}}
	given, err := api.Struct(axes...).Convert(v)
	if err != nil {
		return nil, err
	}
	var planes []plots.Slice
	for axis, p := range axes {
		for _, at := range api.Get[[]float64](given.(*api.Values), p.Name) {
			planes = append(planes, plots.Slice{Axis: axis, At: at})
		}
	}
	return planes, nil
}

// plotOptions are the checked options of a picture or of a panel.
type plotOptions struct {
	values   *api.Values
	declared []api.Param
}

func declaresParam(params []api.Param, name string) bool {
	return slices.ContainsFunc(params, func(p api.Param) bool { return p.Name == name })
}

// Value is nil for an option that this kind of picture does not have.
func (o plotOptions) Value(name string) any {
	if !declaresParam(o.declared, name) {
		return nil
	}
	return o.values.Value(name)
}

func (o plotOptions) toggle(name string) plots.Switch {
	switch o.Value(name) {
	case true, "equal":
		return plots.On
	case false, "auto":
		return plots.Off
	}
	return plots.Auto
}

func (o plotOptions) axis(label, limits, log string) plots.AxisOptions {
	axis := plots.AxisOptions{Limits: api.Get[*[2]float64](o, limits), Log: o.toggle(log)}
	if text, ok := o.Value(label).(string); ok {
		axis.Label = &text
	}
	return axis
}

func (o plotOptions) figure() plots.Options {
	options := plots.Options{
		Title: api.Get[string](o, "title"),
		X:     o.axis("xlabel", "xlim", "logx"), Y: o.axis("ylabel", "ylim", "logy"), Value: o.axis("label", "limits", "log"),
		Grid: api.Get[bool](o, "grid"), Equal: o.toggle("aspect"),
		Colormap: api.Get[string](o, "colormap"), ColorBar: o.toggle("colorbar"), Smooth: o.toggle("smooth"),
		Slices: api.Get[[]plots.Slice](o, "slice"), Component: api.Get[int](o, "component"),
		Shared: o.toggle("shared"), Columns: api.Get[int](o, "columns"), Letters: o.toggle("letters"),
		AllEdges: api.Get[bool](o, "all_edges"),
	}
	if options.Legend, _ = o.Value("legend").(string); o.toggle("legend") == plots.Off {
		options.Legend = "none"
	}
	options.Levels, _ = o.Value("contours").([]float64)
	if options.LevelCount, _ = o.Value("contours").(int); o.toggle("contours") == plots.On {
		options.LevelCount = 7
	}
	if n, ok := o.Value("thumbnails").(int); ok || o.toggle("thumbnails") == plots.Off {
		options.Thumbnails = &n
	}
	return options
}

func (o plotOptions) page() (plots.Page, error) {
	v := o.values
	page := plots.Page{Width: v.Float("width"), Height: v.Float("height"), DPI: v.Float("dpi"), FontSize: v.Float("font_size")}
	if v.Has("size") {
		size := api.Get[[]float64](v, "size")
		if len(size) != 2 || v.Has("width") || v.Has("height") {
			return page, errors.New("size is { width, height } in inches: give both there, or else use width and height")
		}
		page.Width, page.Height = size[0], size[1]
	}
	return page, nil
}
