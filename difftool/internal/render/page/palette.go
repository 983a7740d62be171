package page

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// paletteRules say where each colour of the settings goes.
var paletteRules = map[string]string{
	"comment": ".c { color", "keyword": ".k { color", "string": ".s { color", "number": ".n { color", "name": ".f { color", "type": ".t { color",
	"deleted": ":root { --red", "deleted-line": ":root { --red-back", "deleted-word": ":root { --red-strong",
	"inserted": ":root { --green", "inserted-line": ":root { --green-back", "inserted-word": ":root { --green-strong",
	"moved": ":root { --blue", "moved-line": ":root { --blue-back", "reformatted-line": ".fmt { background",
}

// PaletteStyle returns the style sheet for a user's palette, which the settings have checked.
func PaletteStyle(colors map[string]string) string {
	var sheet strings.Builder
	for _, name := range slices.Sorted(maps.Keys(colors)) {
		fmt.Fprintf(&sheet, "%s: %s; }\n", paletteRules[name], colors[name])
	}
	return sheet.String()
}
