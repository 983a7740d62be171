package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pelletier/go-toml/v2"
)

// Override sets keys from tables of decoded JSON, such as an editor sends. It passes over nulls, and over each wrong
// key or value, which the error names.
func (s *Settings) Override(tables map[string]map[string]any) error {
	var errs []error
	for _, table := range slices.Sorted(maps.Keys(tables)) {
		for _, key := range slices.Sorted(maps.Keys(tables[table])) {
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
	data, err := toml.Marshal(map[string]any{table: map[string]any{key: withIntegers(value)}})
	if err == nil {
		trial := Default() // A failed read leaves its settings half changed.
		err = trial.decode(data)
		if err == nil {
			if err := trial.Check(); err != nil {
				return err
			}
			return s.read(data)
		}
	}
	if _, unknown := errors.AsType[*toml.StrictMissingError](err); unknown {
		return fmt.Errorf("there is no setting %s.%s", table, key)
	}
	return fmt.Errorf("%s.%s cannot be %#v", table, key, value)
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
