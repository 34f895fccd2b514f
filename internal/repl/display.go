package repl

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
)

const (
	lineWidth   = 100
	mostEntries = 60
	deepest     = 2
)

// display shows values as print does, but spells out plain tables and adds the preview of a field.
func display(L *lua.LState, values []lua.LValue) string {
	parts := make([]string, len(values))
	for i, value := range values {
		if parts[i] = describe(L, value, 0); value.Type() == lua.LTString {
			parts[i] = value.String()
		}
	}
	text := strings.Join(parts, "\t")
	if len(values) == 1 {
		if preview, ok := L.CallMeta(values[0], "__preview").(lua.LString); ok {
			text += "\n" + strings.TrimRight(string(preview), "\n")
		}
	}
	return text
}

func describe(L *lua.LState, value lua.LValue, depth int) string {
	table, plain := value.(*lua.LTable)
	switch {
	case value.Type() == lua.LTString:
		return fmt.Sprintf("%q", value.String())
	case value.Type() == lua.LTFunction && depth > 0:
		return "function"
	case !plain || L.GetMetaField(value, "__tostring") != lua.LNil:
		return luavm.ToString(L, value)
	}
	if key, _ := table.Next(lua.LNil); key == lua.LNil {
		return "{}"
	} else if depth == deepest {
		return "{...}"
	}
	entries := listEntries(L, table, depth)
	if line := "{ " + strings.Join(entries, ", ") + " }"; len(line) <= lineWidth && !strings.Contains(line, "\n") {
		return line
	}
	return "{\n  " + strings.ReplaceAll(strings.Join(entries, ",\n"), "\n", "\n  ") + "\n}"
}

func listEntries(L *lua.LState, table *lua.LTable, depth int) []string {
	var entries []string
	count := 0
	for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
		if count++; count > mostEntries>>(2*depth) {
			continue
		}
		text := describe(L, value, depth+1)
		if isName(key) {
			text = key.String() + " = " + text
		} else if key != lua.LNumber(count) {
			text = "[" + describe(L, key, deepest) + "] = " + text
		}
		entries = append(entries, text)
	}
	if count > len(entries) {
		entries = append(entries, fmt.Sprintf("... %d more", count-len(entries)))
	}
	return entries
}

func isName(key lua.LValue) bool {
	name, ok := key.(lua.LString)
	return ok && name != "" && (name[0] < '0' || name[0] > '9') && strings.Trim(string(name), nameBytes) == ""
}
