package lang

import (
	"path"
	"strings"
)

// IsScaffold reports whether a file is one that a framework has people write to a fixed form, and keep apart from its
// like: a migration of a database, or the manifest of a package.
func IsScaffold(name string) bool {
	folder, base := path.Split(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
	isManifest := strings.HasPrefix(base, "package@swift") || path.Ext(base) == ".gemspec"
	if isManifest || Listed("package.swift build.gradle build.gradle.kts setup.py versions.tf", base) {
		return true
	}
	isNumbered := base != "" && (base[0] >= '0' && base[0] <= '9' || strings.HasPrefix(base, "version2"))
	return isNumbered && (strings.Contains(folder, "migrat") || strings.Contains(folder, "alembic"))
}

// IsExample reports whether a relative path lies among a project's examples or its documentation.
func IsExample(relative string) bool {
	folders, _ := path.Split(strings.ToLower(strings.ReplaceAll(relative, `\`, "/")))
	for folder := range strings.SplitSeq(folders, "/") {
		lastWord := folder[strings.LastIndexAny(folder, " _-")+1:]
		switch {
		case Listed("src com org", folder):
			return false
		case Listed("example examples samples demo demos", lastWord), Listed("sample doc docs", folder):
			return true
		}
	}
	return false
}

// These hold tests and their data in any language. Names are in lower case.
const testFolders = "t test tests testdata __tests__ fixtures __fixtures__ " +
	"__mocks__ __snapshots__ unit-tests androidtest"

// IsTestFile reports whether a relative path, with slashes, is that of a test or its data, by the convention of the
// file's own language.
func IsTestFile(relative string) bool {
	folders, name := path.Split(relative)
	patterns := ForFile(name, nil).Tests
	for folder := range strings.SplitSeq(folders, "/") {
		isCommon := Listed(testFolders, strings.ToLower(folder)) || strings.HasSuffix(folder, "Tests")
		if isCommon || matchesOne(patterns, folder+"/") {
			return true
		}
	}
	return matchesOne(patterns, strings.TrimSuffix(name, path.Ext(name)))
}

// matchesOne knows patterns with a star at the start or the end.
func matchesOne(patterns, name string) bool {
	for pattern := range strings.FieldsSeq(patterns) {
		prefix, suffix, hasStar := strings.Cut(pattern, "*")
		if pattern == name || hasStar && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix) {
			return true
		}
	}
	return false
}

// IsFixture reports whether a relative path, with slashes, lies among the inputs or the expected outputs of tests.
func IsFixture(relative string) bool {
	folders, _ := path.Split(strings.ToLower(relative))
	isInTests := false
	for folder := range strings.SplitSeq(folders, "/") {
		folder = strings.Trim(folder, "_")
		if Listed("testdata test-data test_data fixture snapshots golden", folder) || strings.HasSuffix(folder, "fixtures") {
			return true
		}
		if isInTests && Listed("resources data samples expected", folder) {
			return true
		}
		isInTests = isInTests || Listed(testFolders, folder)
	}
	return false
}
