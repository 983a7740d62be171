package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/pelletier/go-toml/v2"
)

// Override sets keys from tables of decoded JSON, such as an editor sends. It passes over nulls, and over each wrong
// key or value, which the error names.
func (s *Settings) Override(tables map[string]map[string]any) error {
	var errs []error
	for _, table := range slices.Sorted(maps.Keys(tables)) {
		keys := slices.Sorted(maps.Keys(tables[table]))
		if table == "languages" { // Each goes before those that were set earlier, and the longest must be the first.
			slices.SortFunc(keys, func(a, b string) int { return compareGlobs(b, a) })
		}
		for _, key := range keys {
			if value := tables[table][key]; value != nil {
				if err := s.override(table, key, value); err != nil {
					errs = append(errs, err)
				}
			}
		}
	}
	return errors.Join(errs...)
}

func (s *Settings) override(table, key string, value any) error {
	tables := map[string]any{table: map[string]any{key: withIntegers(value)}}
	if all := mismatches("", reflect.TypeFor[Settings](), tables); len(all) > 0 {
		return all[0]
	}
	data, err := toml.Marshal(tables)
	if err == nil {
		trial := Default() // A failed read leaves its settings half changed.
		err = trial.decode(data)
		if err == nil {
			trial.languageRules = languageRules(trial.Languages)
			if err := trial.Check(); err != nil {
				return err
			}
			return s.read(data)
		}
	}
	if _, unknown := errors.AsType[*toml.StrictMissingError](err); unknown {
		return fmt.Errorf("there is no setting %s.%s", table, key)
	}
	return fmt.Errorf("%s.%s: %w", table, key, inPlainWords(err, data))
}

// withIntegers turns the whole numbers of JSON into the integers that TOML tells from floats.
func withIntegers(value any) any {
	switch v := value.(type) {
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
			return int64(v)
		}
	case []any:
		list := make([]any, len(v))
		for i := range v {
			list[i] = withIntegers(v[i])
		}
		return list
	case map[string]any:
		table := make(map[string]any, len(v))
		for key := range v {
			table[key] = withIntegers(v[key])
		}
		return table
	}
	return value
}
