package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"text/tabwriter"

	"saddlelab/internal/run"
	"saddlelab/scripts/examples"
)

const usage = `Usage: saddlelab [flags] script.lua [args]
       saddlelab [flags] --example NAME [args]
       saddlelab [flags]                          (the prompt; there, try help())

Finds transition states of free energies. The script - is standard input.

Flags, which go before the script:
`

const exitCodes = "\nExit codes: 0 success, 1 error in the script or failed case of a sweep, 2 usage, 130 interrupted.\n"

// inform answers the flags that only print something, and reports whether there was one.
func inform(w io.Writer, o *options) (answered bool, err error) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	switch {
	case o.help:
		text.WriteString(usage)
		o.flags.VisitAll(func(f *flag.Flag) {
			value, meaning := flag.UnquoteUsage(f)
			_, _ = fmt.Fprintf(table, "  %s %s\t%s\n", dashed(f.Name), value, meaning)
		})
		_, _ = io.WriteString(table, exitCodes)
	case o.version:
		text.WriteString(version())
	case o.examples:
		for _, name := range examples.Names() {
			source, _ := examples.Source(name)
			_, _ = fmt.Fprintf(table, "%s\t%s\n", name, firstSentence(string(source)))
		}
	case o.showExample != "":
		example, err := findExample(o.showExample)
		if err != nil {
			return true, err
		}
		text.Write(example.source)
	default:
		return false, nil
	}
	_ = table.Flush() // into memory
	_, err = io.WriteString(w, text.String())
	return true, err
}

// firstSentence returns the start of a script's opening comment.
func firstSentence(source string) string {
	comment := ""
	for line := range strings.Lines(source) {
		text, ok := strings.CutPrefix(line, "--")
		if !ok {
			break
		}
		comment += strings.TrimSpace(text) + " "
	}
	sentence, _, _ := strings.Cut(comment, ". ")
	return strings.TrimSpace(sentence)
}

// version cannot know the commit of a program built with -buildvcs=false. It then adds what it
// can know: the commit that the source folder is at now.
func version() string {
	build := run.ThisBuild()
	text := fmt.Sprintf("%s %s %s/%s\n", build, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	if build.Commit != "" {
		return text
	}
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		checkout := filepath.Join(filepath.Dir(file), "..", "..")
		if _, err := os.Stat(filepath.Join(checkout, ".git")); err == nil {
			if head, err := exec.Command("git", "-C", checkout, "rev-parse", "HEAD").Output(); err == nil {
				text += fmt.Sprintf("It was built in %s, which is now at commit %s", checkout, head)
			}
		}
	}
	return text + "Build with -buildvcs=true in a git clone to record the commit.\n"
}
