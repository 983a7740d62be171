package config

import (
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Matches reports whether a slash-separated relative path, or a folder above it, matches one of the globs.
// As in .gitignore, a glob without a slash matches a name at any depth. The path may start with "../".
func Matches(globs []string, relative string) bool {
	for _, glob := range globs {
		glob = strings.TrimSuffix(glob, "/")
		anywhere := !strings.Contains(glob, "/")
		glob = strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/")
		for name := relative; name != "." && name != "/" && path.Base(name) != ".."; name = path.Dir(name) {
			matchesName := anywhere && doublestar.MatchUnvalidated(glob, path.Base(name))
			if matchesName || doublestar.MatchUnvalidated(glob, name) {
				return true
			}
		}
	}
	return false
}

// Selects reports whether a path passes a list to include, which is empty for all, and a list to exclude.
func Selects(include, exclude []string, relative string) bool {
	return (len(include) == 0 || Matches(include, relative)) && !Matches(exclude, relative)
}
