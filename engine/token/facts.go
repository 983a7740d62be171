package token

import (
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

// Name returns the language's name in lower case, "other" or "other script" for code that shares a general table, or
// "text".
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

// IsWords reports whether the language is cut into words, with no variables that a copy would rename.
func (l *Language) IsWords() bool {
	return l.words
}

// IsPlain reports whether the language is cut into words with no knowledge even of its comments and strings.
func (l *Language) IsPlain() bool {
	return l.plain
}

// HasInlineText reports whether running text may stand bare among the code, as it does between the tags of JSX.
func (l *Language) HasInlineText() bool {
	return l.Family() == "javascript"
}

// MayHold reports whether a file of this language can have code that was copied from the other one. Prose is kept apart
// from scripts and configuration, which spares reading it for most searches.
func (l *Language) MayHold(other *Language) bool {
	isScript := l.holds == holdsBlocks && other.Family() == "javascript"
	isUnnamed := l == &plainText && other.interpreters != "" // Only its first line will tell.
	if isScript || isUnnamed || l.holds == holdsCells && other.content == Code {
		return true
	}
	return l.Family() == other.Family() && (l.content == Prose) == (other.content == Prose)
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
