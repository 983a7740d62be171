package client

import (
	"errors"
	"fmt"
	"maps"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// Settings are those of an editor.
type Settings struct {
	Base      string
	Overrides workspace.Overrides // All the others.
	Wrong     error               // What the workspace does not check itself.
}

// ReadSettings takes decoded JSON. A later layer overrides an earlier one.
func ReadSettings(layers ...any) Settings {
	read := Settings{Base: workspace.Head}
	refuse := func(key, wanted string, value any) {
		wrong := fmt.Errorf("the editor's settings: %s must be %s, not %s", key, wanted, config.Describe(value))
		read.Wrong = errors.Join(read.Wrong, wrong)
	}
	for _, settings := range layers {
		if wrapped := LookUp(settings, "kindred"); wrapped != nil {
			settings = wrapped
		}
		tables := map[string]map[string]any{}
		for _, name := range [...]string{"diff", "similar", "drift", "languages"} {
			value := LookUp(settings, name)
			if table, ok := value.(map[string]any); ok {
				tables[name] = maps.Clone(table)
			} else if list, ok := value.([]any); value != nil && (!ok || len(list) > 0) {
				refuse(name, "a table", value)
			}
		}
		if base, ok := tables["diff"]["base"].(string); ok && base != "" {
			read.Base = base
		} else if value := tables["diff"]["base"]; !ok && value != nil {
			refuse("diff.base", "text in quotes", value)
		}
		delete(tables["diff"], "base")
		read.Overrides = append(read.Overrides, tables)
	}
	return read
}
