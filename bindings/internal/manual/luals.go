package manual

import (
	"fmt"
	"slices"
	"strings"

	"saddlelab/bindings/internal/api"
)

// Definitions returns the file from which the Lua language server learns the library.
// globals are the functions that need no require.
func Definitions(modules []api.Module, globals ...api.Func) string {
	var b strings.Builder
	fmt.Fprintf(&b, "---@meta saddlelab\n-- %s\n-- luacheck: ignore\n\n---@class saddlelab\nlocal sl = {}\n", Notice)
	for _, m := range modules {
		if m.Nested {
			fmt.Fprintf(&b, "\n%ssl.%s = {}\n", comment(m.Title), m.Name)
		}
		for _, class := range m.Classes {
			defineClass(&b, class)
		}
		for _, f := range m.Funcs {
			defineFunction(&b, &f, m.Path(&f))
		}
	}
	for _, f := range globals {
		defineFunction(&b, &f, f.Name)
	}
	b.WriteString("\nreturn sl\n")
	return b.String()
}

func comment(doc string) string {
	return "---" + strings.ReplaceAll(strings.TrimSpace(doc), "\n", "\n---") + "\n"
}

// annotate writes the tag of a parameter or a field.
func annotate(b *strings.Builder, tag string, p api.Param, optional bool) {
	name, doc := p.Name, oneLine(p.Doc)
	if optional && name != "..." {
		name += "?"
	}
	if p.Default != nil {
		doc += " Default: " + literal(p.Default) + "."
	}
	if doc != "" {
		doc = " # " + strings.TrimSpace(doc)
	}
	fmt.Fprintf(b, "---@%s %s %s%s\n", tag, name, p.Type.Name, doc)
}

func defineClass(b *strings.Builder, class *api.Class) {
	fmt.Fprintf(b, "\n%s---@class %s\n", comment(class.Doc), api.Qualified(class.Name))
	for _, p := range class.Fields {
		annotate(b, "field", p, p.Optional)
	}
	for _, operator := range class.Operators {
		if operator.Signature != "" {
			fmt.Fprintf(b, "---@operator %s%s\n", operator.Event, operator.Signature)
		}
	}
	if len(class.Methods) > 0 {
		fmt.Fprintf(b, "local %s = {}\n", class.Name)
	}
	for _, f := range class.Methods {
		defineFunction(b, &f, class.Name+":"+f.Name)
	}
}

func defineFunction(b *strings.Builder, f *api.Func, name string) {
	options := api.Qualified(strings.ReplaceAll(strings.TrimPrefix(name, "sl."), ":", ".") + ".options")
	if len(f.Options) > 0 {
		fmt.Fprintf(b, "\n---@class %s\n", options)
		for _, p := range f.Options {
			annotate(b, "field", p, !p.Required)
		}
	}
	b.WriteString("\n" + comment(f.Doc))
	args := api.Names(f.Args)
	for _, p := range f.Args {
		annotate(b, "param", p, p.Optional || p.Default != nil)
	}
	if len(f.Options) > 0 {
		required := slices.ContainsFunc(f.Options, func(p api.Param) bool { return p.Required })
		annotate(b, "param", api.Param{Name: "options", Type: api.Type{Name: options}}, !required)
		args = append(args, "options")
	}
	for _, p := range f.Returns {
		fmt.Fprintln(b, strings.TrimSpace("---@return "+p.Type.Name+" "+p.Name))
	}
	fmt.Fprintf(b, "function %s(%s) end\n", name, strings.Join(args, ", "))
}
