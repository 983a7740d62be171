package token

import (
	"path"
	"strings"
)

// Content is what the files of a language hold.
type Content uint8

// The kinds of content, from the one whose copies matter most.
const (
	Code   Content = iota
	Config         // Settings, styles, markup, and text of no known format.
	Prose
	Data // Nothing but literals.
)

// Content returns what the language's files hold.
func (l *Language) Content() Content {
	return l.content
}

// Name returns the language's name in lower case, "other" or "other script" for code in a language that has no
// table of its own, or "text".
func (l *Language) Name() string {
	return l.name
}

// Family returns a name shared by the languages between which code gets copied, such as C and C++.
func (l *Language) Family() string {
	if l.family != "" {
		return l.family
	}
	return l.name
}

// IsPlain reports whether the language is cut into bare words, with no knowledge of its keywords or strings.
func (l *Language) IsPlain() bool {
	return l.plain
}

// IndentationMatters reports whether a line can change its meaning by being indented otherwise.
func (l *Language) IndentationMatters() bool {
	return l.offside
}

// Comment returns one line of text as a comment, or "" if the language has no known way to write one.
func (l *Language) Comment(text string) string {
	if l.comment != "" {
		return strings.Replace(l.comment, "…", text, 1)
	}
	for _, form := range l.literals {
		if form.kind == Comment && form.shape == shapeDelimited && form.close == "" {
			return strings.TrimSpace(form.open) + " " + text
		}
	}
	return ""
}

// ExtensionFor returns the file extension, with its dot, of the language that editors know by an id.
func ExtensionFor(editorID string) string {
	for _, l := range languages {
		if listed(l.editorIDs, editorID) {
			extension, _, _ := strings.Cut(l.extensions, " ")
			return extension
		}
	}
	return "." + editorID // Most ids are the extension.
}

// IsTestFile reports whether a relative path, with slashes, is that of a test or its data.
func IsTestFile(relative string) bool {
	folders, name := path.Split(relative)
	for folder := range strings.SplitSeq(folders, "/") {
		if listed(testFolders, strings.ToLower(folder)) || strings.HasSuffix(folder, "Tests") || folder == "androidTest" {
			return true
		}
	}
	stem := strings.TrimSuffix(name, path.Ext(name))
	for suffix := range strings.FieldsSeq(testSuffixes) {
		if strings.HasSuffix(stem, suffix) {
			return true
		}
	}
	return strings.HasPrefix(stem, "test_") || stem == "conftest" || stem == "tests"
}

const (
	testFolders  = "t test tests testdata __tests__ spec fixtures __fixtures__ __mocks__ unit-tests"
	testSuffixes = "_test _tests _unittest _spec -test .test .spec Test Tests"
)
