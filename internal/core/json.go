package core

import (
	"encoding/json"
	"math"
	"reflect"
)

// MarshalFinite is json.Marshal for structs, slices and maps by string, with null for NaN and ±1e30
// for an infinity, where that would fail. It calls no MarshalJSON.
func MarshalFinite(v any) ([]byte, error) { return json.Marshal(finite(reflect.ValueOf(v))) }

func finite(v reflect.Value) any {
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Float64:
		if math.IsNaN(v.Float()) {
			return nil
		}
		if math.IsInf(v.Float(), 0) {
			return math.Copysign(Infinity, v.Float())
		}
	case reflect.Slice:
		if v.IsNil() {
			return nil
		}
		list := make([]any, v.Len())
		for k := range list {
			list[k] = finite(v.Index(k))
		}
		return list
	case reflect.Map:
		if v.IsNil() {
			return nil
		}
		entries := map[string]any{}
		for key, value := range v.Seq2() {
			entries[key.String()] = finite(value)
		}
		return entries
	case reflect.Struct:
		fields := map[string]any{}
		for _, field := range reflect.VisibleFields(v.Type()) {
			if field.IsExported() && !field.Anonymous {
				fields[field.Name] = finite(v.FieldByIndex(field.Index))
			}
		}
		return fields
	}
	return v.Interface()
}
