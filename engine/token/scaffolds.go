package token

import (
	"path"
	"strings"
)

// IsScaffold reports whether a file is one that a framework has people write to a fixed form, and keep apart from its
// like: a migration of a database, or the manifest of a package.
func IsScaffold(name string) bool {
	folder, base := path.Split(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
	isManifest := strings.HasPrefix(base, "package@swift") || path.Ext(base) == ".gemspec"
	if isManifest || listed("package.swift build.gradle build.gradle.kts setup.py versions.tf", base) {
		return true
	}
	isNumbered := base != "" && (base[0] >= '0' && base[0] <= '9' || strings.HasPrefix(base, "version2"))
	return isNumbered && (strings.Contains(folder, "migrat") || strings.Contains(folder, "alembic"))
}

// IsExample reports whether a relative path lies among a project's examples or its documentation. Folders below src do
// not count, as those name packages: com/example.
func IsExample(relative string) bool {
	folders, _ := path.Split(strings.ToLower(strings.ReplaceAll(relative, `\`, "/")))
	for folder := range strings.SplitSeq(folders, "/") {
		lastWord := folder[strings.LastIndexAny(folder, " _-")+1:]
		switch {
		case listed("src com org", folder):
			return false
		case listed("example examples samples demo demos", lastWord), listed("sample doc docs", folder):
			return true
		}
	}
	return false
}
