package page

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// A role says how light a colour may be in the light theme and in the dark one, as ranges of relative luminance. Any
// ink on any line, and the plain text on any word, then has the contrast of 4.5 that WCAG AA asks for.
type role [2]struct{ least, most float64 }

var (
	ink      = role{{0, 0.134}, {0.311, 1}}
	lineBack = role{{0.78, 1}, {0, 0.03}}
	wordBack = role{{0.26, 1}, {0, 0.118}}
)

// paletteRules say where each colour of the settings goes.
var paletteRules = map[string]struct {
	start string
	role  role
}{
	"comment": {".c { color", ink}, "keyword": {".k { color", ink}, "string": {".s { color", ink},
	"number": {".n { color", ink}, "name": {".f { color", ink}, "type": {".t { color", ink},
	"deleted": {":root { --red", ink}, "inserted": {":root { --green", ink}, "moved": {":root { --blue", ink},

	"deleted-line": {":root { --red-back", lineBack}, "inserted-line": {":root { --green-back", lineBack},
	"moved-line": {":root { --blue-back", lineBack}, "reformatted-line": {".fmt { background", lineBack},

	"deleted-word": {":root { --red-strong", wordBack}, "inserted-word": {":root { --green-strong", wordBack},
}

// PaletteStyle returns the style sheet for a user's palette, which the settings have checked. The reader of a page may
// have the other theme, so each colour is made as much lighter or darker as a theme needs.
func PaletteStyle(colors map[string]string) string {
	var sheet strings.Builder
	for _, name := range slices.Sorted(maps.Keys(colors)) {
		var c color
		_, _ = fmt.Sscanf(colors[name], "#%02x%02x%02x", &c[0], &c[1], &c[2])
		rule := paletteRules[name]
		light, dark := rule.role[0], rule.role[1]
		fmt.Fprintf(&sheet, "%s: light-dark(%s, %s); }\n",
			rule.start, c.within(light.least, light.most), c.within(dark.least, dark.most))
	}
	return sheet.String()
}

// A color is red, green and blue, up to 255.
type color [3]int

// within mixes in the least white or black that brings the luminance into a range.
func (c color) within(least, most float64) string {
	mixed, goal := c, 0
	if c.luminance() < least {
		goal = 255
	}
	for percent := 1; mixed.luminance() < least || mixed.luminance() > most; percent++ {
		for i := range c {
			mixed[i] = c[i] + (goal-c[i])*percent/100
		}
	}
	return fmt.Sprintf("#%02x%02x%02x", mixed[0], mixed[1], mixed[2])
}

func (c color) luminance() (sum float64) {
	for i, weight := range [...]float64{0.2126, 0.7152, 0.0722} {
		share := float64(c[i]) / 255
		if share <= 0.04045 {
			sum += weight * share / 12.92
		} else {
			sum += weight * math.Pow((share+0.055)/1.055, 2.4)
		}
	}
	return min(sum, 1)
}
