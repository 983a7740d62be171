package token

import (
	"path"
	"strings"
)

// IsScaffold reports whether a file is one that a framework has people write to a fixed form, and keep apart from its
// like: a migration of a database, or the manifest of a package.
func IsScaffold(name string) bool {
	folder, base := path.Split(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
	if listed("package.swift build.gradle build.gradle.kts setup.py versions.tf", base) || path.Ext(base) == ".gemspec" {
		return true
	}
	isNumbered := base != "" && (base[0] >= '0' && base[0] <= '9' || strings.HasPrefix(base, "version2"))
	return isNumbered && (strings.Contains(folder, "migrat") || strings.Contains(folder, "alembic"))
}
