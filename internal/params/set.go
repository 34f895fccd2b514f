package params

import (
	"fmt"
	"slices"

	"saddlelab/internal/suggest"
)

// UsageError is a fault in what the user set or swept, not in the script.
type UsageError struct{ Cause error }

func (e UsageError) Error() string { return e.Cause.Error() }

// Set is the parameters of one run. The zero value has no settings.
type Set struct {
	// Settings replace defaults. Of two for one name, the later counts.
	Settings []Setting
	// OnDeclare, if set, hears the values of each declaration, and its error stops the script.
	OnDeclare func(values []Param) error
	declared  bool
	values    []Param
}

// Declare returns the defaults with the settings applied. The first declaration must name every
// setting, so that a misspelt one stops the script at its top.
func (s *Set) Declare(defaults []Param) ([]Param, error) {
	values := slices.Clone(defaults)
	for _, setting := range s.Settings {
		i, err := Find(defaults, setting.Name)
		if err != nil && s.declared {
			continue
		}
		if err == nil {
			values[i].Value, err = defaults[i].Parse(setting.Text)
		}
		if err != nil {
			return nil, UsageError{err}
		}
	}
	s.declared = true
	for _, p := range values {
		s.values = append(slices.DeleteFunc(s.values, func(q Param) bool { return q.Name == p.Name }), p)
	}
	if s.OnDeclare != nil {
		return values, s.OnDeclare(values)
	}
	return values, nil
}

// Values returns every parameter that has been declared.
func (s *Set) Values() []Param { return s.values }

// CheckDeclared fails while a setting waits for its declaration. Call it before any costly work
// and when the script ends.
func (s *Set) CheckDeclared() error {
	if s.declared || len(s.Settings) == 0 {
		return nil
	}
	_, err := Find(nil, s.Settings[0].Name)
	return UsageError{err}
}

// Find returns the position of a parameter, or an error that suggests the nearest name.
func Find(known []Param, name string) (int, error) {
	names := make([]string, len(known))
	for i, p := range known {
		names[i] = p.Name
	}
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if len(known) == 0 {
		return -1, fmt.Errorf("unknown parameter %q: the script declares none before it computes; start it with local p = sl.params{ %s = ... }", name, name)
	}
	return -1, fmt.Errorf("unknown parameter %q%s", name, suggest.Hint(name, names))
}
