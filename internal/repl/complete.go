package repl

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm"
)

const (
	nameBytes = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
	keywords  = "break else elseif end false for function local nil not repeat return then true until while"
)

// Complete lists the names that could finish the one before the cursor, which counts characters.
// It follows a chain such as a.b[1].c through tables, and runs no code of the user's.
func (p *Prompt) Complete(line string, cursor int) (head string, names []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	head = strings.TrimRight(before, nameBytes)
	if strings.TrimSpace(before) == "" { // indentation
		return before, []string{"  "}, tail
	}
	locals := p.Session.Locals()
	if chain := chainBefore(head); chain != nil {
		names = p.members(p.follow(locals, chain))
	} else {
		names = slices.Concat(p.members(p.L.Env), slices.Collect(maps.Keys(locals)), strings.Fields(keywords))
	}
	typed := before[len(head):]
	names = slices.DeleteFunc(names, func(name string) bool {
		return !strings.HasPrefix(name, typed) || strings.HasPrefix(name, "__") && typed == ""
	})
	slices.Sort(names)
	return head, slices.Compact(names), tail
}

// chainBefore returns the names and indices before a final dot or colon, or nil if there is none.
func chainBefore(text string) []string {
	if !strings.HasSuffix(text, ".") && !strings.HasSuffix(text, ":") || strings.HasSuffix(text, "..") {
		return nil
	}
	text = text[len(strings.TrimRight(text, nameBytes+".:[]")):]
	if i := strings.LastIndex(text, ".."); i >= 0 {
		text = text[i+2:]
	}
	for strings.Count(text, "[") > strings.Count(text, "]") {
		_, text, _ = strings.Cut(text, "[")
	}
	return append([]string{}, strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(".:[]", r) })...)
}

func (p *Prompt) follow(locals map[string]lua.LValue, chain []string) lua.LValue {
	if len(chain) == 0 {
		return lua.LNil
	}
	value, ok := locals[chain[0]]
	if !ok {
		value = p.L.Env.RawGetString(chain[0])
	}
	for _, name := range chain[1:] {
		var key lua.LValue = lua.LString(name)
		if i, err := strconv.Atoi(name); err == nil {
			key = lua.LNumber(i)
		}
		value = p.member(value, key)
	}
	return value
}

func (p *Prompt) member(value, key lua.LValue) lua.LValue {
	for _, table := range p.tables(value) {
		if found := table.RawGet(key); found != lua.LNil {
			return found
		}
	}
	if index, ok := p.L.GetMetaField(value, "__index").(*lua.LFunction); ok && index.IsG {
		if found, err := luavm.Call(p.L, index, value, key); err == nil && len(found) > 0 {
			return found[0]
		}
	}
	return lua.LNil
}

// tables lists the value, if it is a table, and the tables that it inherits from.
func (p *Prompt) tables(value lua.LValue) []*lua.LTable {
	var tables []*lua.LTable
	for range lua.MaxTableGetLoop {
		if table, ok := value.(*lua.LTable); ok {
			tables = append(tables, table)
		}
		if value = p.L.GetMetaField(value, "__index"); value.Type() != lua.LTTable {
			break
		}
	}
	return tables
}

func (p *Prompt) members(value lua.LValue) []string {
	var names []string
	for _, table := range p.tables(value) {
		table.ForEach(func(key, _ lua.LValue) {
			if isName(key) {
				names = append(names, key.String())
			}
		})
	}
	if declared, ok := p.L.GetMetaField(value, "__members").(*lua.LTable); ok && value.Type() == lua.LTUserData {
		declared.ForEach(func(_, name lua.LValue) { names = append(names, name.String()) })
	}
	return names
}
