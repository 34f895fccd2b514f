package plots

import (
	"errors"
	"fmt"
	"slices"

	"saddlelab/plots/internal/chart"
)

// Panels puts figures side by side, in rows. Their images share one colour scale, which the
// options describe, except in figures that set their own or that show coupled fields.
func Panels(figures []Figure, o Options) (Figure, error) {
	if err := o.check(); err != nil {
		return Figure{}, err
	}
	if len(figures) == 0 {
		return Figure{}, errors.New("there are no panels to draw")
	}
	var panels []chart.Panel
	shared, widest := o.colors(), 0
	for i, figure := range figures {
		parts := slices.Clone(figure.sheet.Panels)
		if len(parts) == 0 {
			return Figure{}, errors.New("a figure is empty")
		}
		parts[0].Title = joined(figure.sheet.Title, parts[0].Title)
		if o.Letters.or(len(figures) > 1) {
			parts[0].Letter = "(" + letters(i) + ")"
		}
		if o.Shared == Off {
			shared = o.colors()
		}
		for k := range parts {
			if own := parts[k].Colors; parts[k].Image != nil && figure.coloring.yieldsTo(o, shared.Label) {
				if own.Data.Seen {
					shared.Data.Add(own.Data.Min, own.Data.Max, max(own.Data.Min, own.Data.MinPositive))
				}
				if shared.Label == "" {
					shared.Label = own.Label
				}
				parts[k].Colors = shared
			}
		}
		panels, widest = append(panels, parts...), max(widest, min(len(parts), figure.sheet.Columns))
	}
	if o.Columns == 0 && widest > 1 && len(panels) > 4 {
		o.Columns = widest
	}
	return newFigure(o.Title, o.Columns, panels...), nil
}

// yieldsTo reports whether a figure asks for nothing that the shared colour scale lacks.
func (o *Options) yieldsTo(shared Options, label string) bool {
	if o == nil {
		return false
	}
	own := o.Value
	return agrees(o.Colormap, shared.Colormap) && agrees(o.ColorBar, shared.ColorBar) && agrees(own.Log, shared.Value.Log) &&
		(own.Limits == nil || fmt.Sprint(own.Limits) == fmt.Sprint(shared.Value.Limits)) &&
		(own.Label == nil || label == "" || *own.Label == label)
}

func agrees[T comparable](own, shared T) bool {
	var unset T
	return own == unset || own == shared
}

// letters counts a, b, ..., z, aa, ab.
func letters(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letters(i/26-1) + letters(i%26)
}
