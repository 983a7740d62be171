package config

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ColorNames are the keys of diff.palette.
var ColorNames = []string{
	"comment", "keyword", "string", "number", "name", "type",
	"deleted", "deleted-line", "deleted-word", "inserted", "inserted-line", "inserted-word",
	"moved", "moved-line", "reformatted-line",
}

func checkPalette(colors map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(colors)) {
		if !slices.Contains(ColorNames, name) {
			return fmt.Errorf("diff.palette has no colour %q; it has %s", name, strings.Join(ColorNames, ", "))
		}
		digits, ok := strings.CutPrefix(colors[name], "#")
		if !ok || len(digits) != len("rrggbb") || strings.Trim(digits, "0123456789abcdefABCDEF") != "" {
			return fmt.Errorf(`diff.palette.%s must be a colour such as "#ff8800", not %q`, name, colors[name])
		}
	}
	return nil
}
