package source

import (
	"slices"
	"strings"
	"testing"
)

// slowMatch tries every length for each wild item.
func slowMatch[Item, Input any](items []Item, input []Input, isWild func(Item) bool, fits func(Item, Input) bool) bool {
	if len(items) == 0 {
		return len(input) == 0
	}
	if isWild(items[0]) {
		return slowMatch(items[1:], input, isWild, fits) || len(input) > 0 && slowMatch(items, input[1:], isWild, fits)
	}
	return len(input) > 0 && fits(items[0], input[0]) && slowMatch(items[1:], input[1:], isWild, fits)
}

// Any pattern matches as it does with full backtracking, and a path with each byte escaped matches itself.
func FuzzIgnorePatterns(f *testing.F) {
	f.Add("a/**/b*c\n![[:alpha:]]?/\n", "a/x/y/bcc")
	f.Add("\\#[!a-]\\ \r\n**/*\n[", "#b ")
	f.Fuzz(func(t *testing.T, content, path string) {
		names := strings.Split(path, "/")
		if len(path) > 12 || strings.Count(content, "*") > 8 || slices.Contains(names, "") || strings.ContainsAny(path, "\r\n") {
			return
		}
		fitsName := func(p part, name string) bool {
			return slowMatch(p.atoms, []byte(name), func(a atom) bool { return a.star }, func(a atom, c byte) bool { return a.matches(c) })
		}
		for _, p := range parsePatterns(content) {
			judged := names
			if !p.anchored {
				judged = names[len(names)-1:]
			}
			if want := slowMatch(p.parts, judged, func(p part) bool { return p.anyDepth }, fitsName); p.matches(names, true) != want {
				t.Fatalf("%+v on %q: want %t", p, path, want)
			}
		}
		escaped := []byte("/")
		for _, c := range []byte(path) {
			escaped = append(escaped, '\\', c)
		}
		if own := parsePatterns(string(escaped)); len(own) != 1 || !own[0].matches(names, false) {
			t.Fatalf("%q does not match %q", escaped, path)
		}
	})
}
