package bindings

//go:generate go test -run TestGeneratedFiles -update .

import (
	"fmt"
	"io"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/bindings/internal/manual"
	"saddlelab/internal/suggest"
)

// helpFunc is both sl.help and the global help.
func (lib *library) helpFunc() api.Func {
	return api.Func{
		Name: "help",
		Doc:  "Prints the help on a function, a module or a kind of value. It is also a global, so it needs no `sl.`",
		Args: []api.Param{{Name: "topic", Type: api.Any, Optional: true,
			Doc: "The thing itself or its name. Without it, help lists everything."}},
		Example: "help(sl.imf)\nhelp(\"ginzburg_landau\")\nhelp(\"result\")",
		Run: func(c *api.Call) (any, error) {
			text, err := lib.help(c)
			if err == nil {
				_, err = io.WriteString(lib.host.stdout(), text)
			}
			return nil, err
		},
	}
}

func (lib *library) helpModule() api.Module {
	return api.Module{Name: "help", Title: "Help", Funcs: []api.Func{lib.helpFunc()}}
}

func (lib *library) help(c *api.Call) (string, error) {
	asked := c.Raw("topic")
	if asked == lua.LNil && c.L.GetTop() > 0 {
		return "", fmt.Errorf("the topic is nil: check its spelling, or give it in quotes, as in help(%q)", "imf")
	}
	name, byName := asked.(lua.LString)
	if asked == lua.LNil || asked == lib.root || name == "sl" || name == "saddlelab" {
		return manual.Overview(lib.modules()), nil
	}
	if byName {
		return lib.helpByName(string(name))
	}
	class := api.ClassOf(asked)
	for _, topic := range lib.topics {
		if topic.Value == asked || (class != nil && topic.Class == class) {
			return manual.Help(topic), nil
		}
	}
	return "", fmt.Errorf("there is no help on %s that saddlelab did not make; help() lists the topics", api.Describe(asked))
}

// helpByName shows the topics with that full name, or else those whose name ends so:
// "grid" is a function and a class, and "at" is a method.
func (lib *library) helpByName(name string) (string, error) {
	plain := strings.NewReplacer("saddlelab.", "", "sl.", "", ":", ".", "()", "").Replace
	var whole, partial, known []string
	for _, topic := range lib.topics {
		full := plain(topic.Name)
		last := full[strings.LastIndex(full, ".")+1:]
		known = append(known, last)
		namesake := func(other api.Topic) bool { return other.Func != nil && other.Name == topic.Name }
		switch {
		case topic.Module != nil && slices.ContainsFunc(lib.topics, namesake):
		case full == plain(name):
			whole = append(whole, manual.Help(topic))
		case last == plain(name):
			partial = append(partial, manual.Help(topic))
		}
	}
	if whole == nil {
		whole = partial
	}
	if whole != nil {
		return strings.Join(whole, "\n\n"), nil
	}
	if nearest := suggest.Nearest(plain(name), known); nearest != "" {
		return "", fmt.Errorf("there is no help on %q; did you mean %q?", name, nearest)
	}
	return "", fmt.Errorf("there is no help on %q; help() lists the topics", name)
}
