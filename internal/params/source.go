package params

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"
)

// MayDeclare reports, without running it, whether a script could call sl.params: it uses the
// word other than as a key, or it loads other code.
func MayDeclare(source string) bool {
	source = regexp.MustCompile(`require\s*\(?\s*["']saddlelab|\bparams\s*=[^=]`).ReplaceAllString(source, "")
	return regexp.MustCompile(`\b(params|require|dofile|load|loadfile|loadstring)\b`).MatchString(strings.ReplaceAll(source, "sl.load", ""))
}

// WriteHelp describes a script by its opening comment, its parameters and the comments beside them.
func WriteHelp(w io.Writer, script, source string, values []Param) error {
	var text strings.Builder
	fmt.Fprintf(&text, "usage: saddlelab [--set name=value ...] %s\n\n", script)
	if about := openingComment(source); about != "" {
		text.WriteString(about + "\n")
	}
	if len(values) == 0 {
		text.WriteString("The script declares no parameters; see sl.params.\n")
	} else {
		text.WriteString("Parameters:\n")
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, p := range values {
		value := Format(p.Value)
		if _, isText := p.Value.(string); isText {
			value = strconv.Quote(value)
		}
		fmt.Fprintf(table, "  %s\t= %s\t%s\n", p.Name, value, remark(source, p))
	}
	_ = table.Flush() // A strings.Builder takes everything.
	_, err := io.WriteString(w, text.String())
	return err
}

func openingComment(source string) string {
	var about strings.Builder
	for line := range strings.Lines(strings.TrimPrefix(source, "\ufeff")) {
		if strings.HasPrefix(line, "#!") {
			continue
		}
		if !strings.HasPrefix(line, "--") || strings.HasPrefix(line, "--[") {
			break
		}
		about.WriteString(strings.TrimSpace(strings.TrimLeft(line, "-")) + "\n")
	}
	return about.String()
}

// remark returns the comment on the parameter's own line, or else its type.
func remark(source string, p Param) string {
	if start := regexp.MustCompile(`\bparams\s*[({]`).FindStringIndex(source); start != nil {
		name := regexp.QuoteMeta(p.Name)
		entry := regexp.MustCompile(`\b` + name + `\s*=(?:[^=\n"]|"[^"\n]*")*?(?:\s--+ *([^\r\n]*)|[=\n])`)
		if match := entry.FindStringSubmatch(source[start[1]:]); match != nil && match[1] != "" {
			return match[1]
		}
	}
	return Kind(p.Value)
}
