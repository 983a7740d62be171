package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A mismatch is a value of the wrong kind for its key. The TOML decoder tells of one in the words of Go.
type mismatch struct {
	key    string
	wanted reflect.Type
	value  any
}

func (m mismatch) Error() string {
	message := fmt.Sprintf("%s must be %s, not %s", m.key, describeType(m.wanted), Describe(m.value))
	if _, isTable := m.value.(map[string]any); isTable && strings.HasPrefix(m.key, "languages.") {
		message += "; put the glob in quotes"
	}
	return message
}

// mismatches compares a decoded value with the type of its setting.
func mismatches(key string, wanted reflect.Type, value any) []mismatch {
	if !fits(wanted, value) {
		return []mismatch{{key, wanted, value}}
	}
	var all []mismatch
	switch v := value.(type) {
	case []any:
		for _, item := range v {
			all = append(all, mismatches(key, wanted.Elem(), item)...)
		}
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(v)) {
			if inner := typeOfKey(wanted, name); inner != nil {
				all = append(all, mismatches(strings.TrimPrefix(key+"."+name, "."), inner, v[name])...)
			}
		}
	}
	return all
}

func fits(wanted reflect.Type, value any) bool {
	kind := wanted.Kind()
	switch v := value.(type) {
	case bool:
		return kind == reflect.Bool
	case string:
		return kind == reflect.String || wanted == reflect.TypeFor[Size]()
	case int64:
		return kind == reflect.Int || kind == reflect.Int64 || kind == reflect.Float64
	case float64:
		return kind == reflect.Float64
	case []any:
		return kind == reflect.Slice && (wanted.Elem().Kind() != reflect.String || !slices.ContainsFunc(v, isNoString))
	case map[string]any:
		return kind == reflect.Struct || kind == reflect.Map
	}
	return false
}

func isNoString(value any) bool {
	_, isString := value.(string)
	return !isString
}

// typeOfKey returns nil for a key that a table does not have.
func typeOfKey(table reflect.Type, key string) reflect.Type {
	if table.Kind() == reflect.Map {
		return table.Elem()
	}
	for _, field := range reflect.VisibleFields(table) {
		if field.IsExported() && strings.EqualFold(field.Tag.Get("toml"), key) {
			return field.Type
		}
	}
	return nil
}

func describeType(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[Size]():
		return `a size such as "64MiB"`
	case reflect.TypeFor[int]():
		return "a whole number"
	case reflect.TypeFor[float64]():
		return "a number"
	case reflect.TypeFor[bool]():
		return "true or false"
	case reflect.TypeFor[string]():
		return "text in quotes"
	case reflect.TypeFor[[]string]():
		return `a list of texts in quotes, such as ["a", "b"]`
	case reflect.TypeFor[[]LineWeight]():
		return "a list of tables, each under [[diff.weights]]"
	}
	return "a table"
}

// Describe returns a value of decoded TOML or JSON as a message names it.
func Describe(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case string:
		return strconv.Quote(v)
	case map[string]any:
		return "a table"
	case []any:
		items := make([]string, len(v))
		for i := range v {
			items[i] = Describe(v[i])
		}
		return "[" + strings.Join(items, ", ") + "]"
	case float64:
		if whole := strconv.FormatFloat(v, 'f', -1, 64); strings.Trim(whole, "-0123456789") == "" {
			return whole + ".0" // Or it would look like the whole number that is asked for.
		}
	}
	return fmt.Sprint(value)
}
