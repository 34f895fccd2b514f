// Package examples embeds the example scripts.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.lua
var files embed.FS

// Names lists the examples in alphabetical order.
func Names() []string {
	entries, _ := files.ReadDir(".") // the root always exists
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".lua")
	}
	return names
}

// Source returns the text of an example, if there is one of that name.
func Source(name string) ([]byte, bool) {
	source, err := files.ReadFile(name + ".lua")
	return source, err == nil
}
