package lang

import "strings"

// Content is what the files of a language hold.
type Content uint8

// The kinds of content, from the one whose copies matter most.
const (
	Code   Content = iota
	Config         // Settings, styles, markup, and text of no known format.
	Prose
	Data // Nothing but literals.
)

// Family returns a name shared by the languages between which code gets copied, such as C and C++.
func (l *Language) Family() string {
	if l.FamilyName != "" {
		return l.FamilyName
	}
	return l.Name
}

// HasInlineText reports whether running text may stand bare among the code, as it does between the tags of JSX.
func (l *Language) HasInlineText() bool {
	return l.Family() == "javascript"
}

// MayHold reports whether a file of this language can have code that was copied from the other one.
func (l *Language) MayHold(other *Language) bool {
	isScript := l.Holds == HoldsBlocks && other.Family() == "javascript"
	isUnnamed := l == &plainText && other.Interpreters != "" // Only its first line will tell.
	if isScript || isUnnamed || l.Holds == HoldsCells && other.Content == Code {
		return true
	}
	return l.Family() == other.Family() && (l.Content == Prose) == (other.Content == Prose)
}

// Comment returns one line of text as a comment, or "" if the language has no known way to write one.
func (l *Language) Comment(text string) string {
	if l.CommentForm != "" {
		return strings.Replace(l.CommentForm, "…", text, 1)
	}
	for _, form := range l.Literals {
		if form.Kind == Comment && form.Shape == ShapeDelimited && form.Close == "" {
			return strings.TrimSpace(form.Open) + " " + text
		}
	}
	return ""
}

// A Reach is how far a name that a file defines can be used without importing it.
type Reach uint8

// The reaches of a name.
const (
	Anywhere Reach = iota // Or as far as imports that list no names take it.
	InFolder
	InFile
)

// IsBuiltIn reports whether every file has a name. It is known for the languages whose names reach a folder.
func (l *Language) IsBuiltIn(name string) bool {
	return Listed(l.BuiltIns, name) || Listed(l.Types, name)
}
