// Package manual writes declarations as help text, as Markdown and as LuaLS definitions.
package manual

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"saddlelab/bindings/internal/api"
	"saddlelab/internal/float"
)

// width is the length of a line of help.
const width = 80

// Help returns the text for one topic.
func Help(topic api.Topic) string {
	var b strings.Builder
	switch {
	case topic.Func != nil:
		f := topic.Func
		fmt.Fprintf(&b, "%s\n\n%s", hang("", f.Usage(topic.Name), 4), paragraphs(f.Doc))
		paramList(&b, "Arguments", f.Args)
		paramList(&b, "Options", f.Options)
		paramList(&b, "Returns", f.Returns)
		if f.Example != "" {
			fmt.Fprintf(&b, "\nExample:\n  %s\n", strings.ReplaceAll(strings.TrimSpace(f.Example), "\n", "\n  "))
		}
	case topic.Class != nil:
		fmt.Fprintf(&b, "%s\n\n%s", topic.Name, paragraphs(topic.Class.Doc))
		paramList(&b, "Fields", topic.Class.Fields)
		var rows [][2]string
		for _, f := range topic.Class.Methods {
			rows = append(rows, [2]string{f.Usage(":" + f.Name), summary(f.Doc)})
		}
		list(&b, "Methods", rows)
	default:
		m := topic.Module
		fmt.Fprintf(&b, "%s\n", m.Title)
		if m.Doc != "" {
			fmt.Fprintf(&b, "\n%s", paragraphs(m.Doc))
		}
		var rows [][2]string
		for _, f := range m.Funcs {
			rows = append(rows, [2]string{m.Path(&f), summary(f.Doc)})
		}
		list(&b, "Functions", rows)
	}
	return b.String()
}

// Overview lists every function and class, a few lines to a module.
func Overview(modules []api.Module) string {
	var b strings.Builder
	b.WriteString("saddlelab finds transition states of free energies: local sl = require \"saddlelab\"\n")
	var rows [][2]string
	var classes []string
	for _, m := range modules {
		var names []string
		for _, f := range m.Funcs {
			names = append(names, m.Path(&f))
		}
		for _, class := range m.Classes {
			classes = append(classes, class.Name)
		}
		if len(names) > 0 {
			rows = append(rows, [2]string{m.Title, strings.Join(names, " ")})
		}
	}
	list(&b, "Functions", append(rows, [2]string{"Kinds of value", strings.Join(classes, " ")}))
	b.WriteString("\nFor more: help(sl.saddle), help(\"saddle\"), help(\"result\"), or help(u) for a value u.\n")
	return b.String()
}

func paramList(b *strings.Builder, heading string, params []api.Param) {
	var rows [][2]string
	for _, p := range params {
		about := typeName(p.Type)
		if note := presence(p); note != "" {
			about += ", " + note
		}
		rows = append(rows, [2]string{p.Name, "(" + about + ") " + p.Doc})
	}
	list(b, heading, rows)
}

// list writes two columns under a heading, or nothing if there are no rows.
func list(b *strings.Builder, heading string, rows [][2]string) {
	if len(rows) == 0 {
		return
	}
	column := 0
	for _, row := range rows {
		column = max(column, utf8.RuneCountInString(row[0]))
	}
	fmt.Fprintf(b, "\n%s:\n", heading)
	for _, row := range rows {
		fmt.Fprintln(b, hang(fmt.Sprintf("  %-*s  ", column, row[0]), row[1], column+4))
	}
}

// hang fills lines with words, the first after a prefix and the others after an indent.
func hang(prefix, text string, indent int) string {
	var b strings.Builder
	b.WriteString(prefix)
	used := utf8.RuneCountInString(prefix)
	for i, word := range strings.Fields(strings.ReplaceAll(text, "`", "")) {
		length := utf8.RuneCountInString(word)
		if i > 0 && used+1+length > width {
			b.WriteString("\n" + strings.Repeat(" ", indent))
			used = indent
		} else if i > 0 {
			b.WriteByte(' ')
			used++
		}
		b.WriteString(word)
		used += length
	}
	return b.String()
}

// paragraphs fills running text. Indented blocks, lists and tables keep their lines.
func paragraphs(doc string) string {
	blocks := strings.Split(strings.TrimSpace(doc), "\n\n")
	for i, block := range blocks {
		if !strings.HasPrefix(block, "    ") && !strings.HasPrefix(block, "- ") && !strings.HasPrefix(block, "|") {
			blocks[i] = hang("", block, 0)
		}
	}
	return strings.Join(blocks, "\n\n") + "\n"
}

// summary returns the first sentence.
func summary(doc string) string {
	first, _, _ := strings.Cut(strings.TrimSpace(doc), "\n\n")
	first, _, _ = strings.Cut(oneLine(first), ". ")
	return strings.TrimRight(first, ".:") + "."
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

// typeName is a type as a reader wants it, without the prefix that LuaLS needs.
func typeName(t api.Type) string {
	return strings.ReplaceAll(t.Name, api.Qualified(""), "")
}

// presence says what happens when a parameter is left out.
func presence(p api.Param) string {
	switch {
	case p.Default != nil:
		return "default " + literal(p.Default)
	case p.Required:
		return "required"
	case p.Optional:
		return "optional"
	}
	return ""
}

func literal(value any) string {
	switch v := value.(type) {
	case string:
		return strconv.Quote(v)
	case float64:
		return float.Format(v, 14)
	}
	return fmt.Sprint(value)
}
