package checkpoint

import (
	"fmt"
	"reflect"
)

// Gob silently leaves out an embedded struct whose type is not exported, although its fields may be.

func isHidden(field reflect.StructField) bool { return field.Anonymous && !field.IsExported() }

// parts returns a pointer, followed by pointers to the hidden structs that its target embeds.
// It fails if there is one that it cannot reach.
func parts(pointer any) ([]any, error) {
	list, value := []any{pointer}, reflect.ValueOf(pointer).Elem()
	if value.Kind() != reflect.Struct {
		return list, checkVisible(value.Type(), map[reflect.Type]bool{})
	}
	for field, inner := range value.Fields() {
		var more []any
		var err error
		switch {
		case isHidden(field) && field.Type.Kind() == reflect.Struct:
			more, err = parts(reflect.NewAt(field.Type, inner.Addr().UnsafePointer()).Interface())
		case isHidden(field):
			err = hiddenError(value.Type(), field)
		case field.IsExported():
			err = checkVisible(field.Type, map[reflect.Type]bool{})
		}
		if err != nil {
			return nil, err
		}
		list = append(list, more...)
	}
	return list, nil
}

func checkVisible(t reflect.Type, seen map[reflect.Type]bool) error {
	if seen[t] {
		return nil
	}
	switch seen[t] = true; t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return checkVisible(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if isHidden(field) {
				return hiddenError(t, field)
			} else if !field.IsExported() {
				continue
			}
			if err := checkVisible(field.Type, seen); err != nil {
				return err
			}
		}
	}
	return nil
}

func hiddenError(t reflect.Type, field reflect.StructField) error {
	return fmt.Errorf("%v embeds %v, which cannot be stored", t, field.Type)
}
