package token

import "github.com/kindred-diff/kindred/engine/internal/lang"

// A Language is the table that drives the scanner.
type Language lang.Face

// ForFile returns the language of a file by its name or, failing that, by the interpreter that the first line of src
// names. It never returns nil.
func ForFile(name string, src []byte) *Language {
	return faceOf(lang.ForFile(name, src))
}

// Named returns the language with a name, an editor's id or an extension, in any case, or nil.
func Named(name string) *Language {
	return faceOf(lang.Named(name))
}

// Numbered returns the language with that Number, or nil.
func Numbered(number int) *Language {
	return faceOf(lang.Numbered(number))
}

// Number returns what Numbered finds this very language by. Unlike a name it is unique, but only one build keeps to it.
func (l *Language) Number() int {
	return l.table().Number()
}

// ExtensionFor returns the file extension, with its dot, of the language that editors know by an id.
func ExtensionFor(editorID string) string {
	return lang.ExtensionFor(editorID)
}

// A Mapping gives some files another language than their names do. A nil one gives none.
type Mapping struct {
	// Lookup returns nil for a path that it says nothing of.
	Lookup func(path string) *Language
}

// ForFile is the package's [ForFile], unless the mapping knows the path.
func (m *Mapping) ForFile(path string, src []byte) *Language {
	if m != nil {
		if l := m.Lookup(path); l != nil {
			return l
		}
	}
	return ForFile(path, src)
}

// Content is what the files of a language hold.
type Content uint8

// The kinds of content, from the one whose copies matter most.
const (
	Code   = Content(lang.Code)
	Config = Content(lang.Config) // Settings, styles, markup, and text of no known format.
	Prose  = Content(lang.Prose)
	Data   = Content(lang.Data) // Nothing but literals.
)

// A Reach is how far a name that a file defines can be used without importing it.
type Reach uint8

// The reaches of a name.
const (
	Anywhere = Reach(lang.Anywhere) // Or as far as imports that list no names take it.
	InFolder = Reach(lang.InFolder)
	InFile   = Reach(lang.InFile)
)

// Content returns what the language's files hold.
func (l *Language) Content() Content {
	return Content(l.table().Content)
}

// Name returns the language's name in lower case, "other" or "other script" for code that shares a general table, or
// "text".
func (l *Language) Name() string {
	return l.table().Name
}

// Family returns a name shared by the languages between which code gets copied, such as C and C++.
func (l *Language) Family() string {
	return l.table().Family()
}

// Former returns the languages that the first release may have read this one's files as, the likeliest first. The
// fingerprints in its baselines were made with their tokens.
func (l *Language) Former() []*Language {
	return recast[*Language](l.table().Former())
}

// IsWords reports whether the language is cut into words, with no variables that a copy would rename.
func (l *Language) IsWords() bool {
	return l.table().Words
}

// IsPlain reports whether the language is cut into words with no knowledge even of its comments and strings.
func (l *Language) IsPlain() bool {
	return l.table().Plain
}

// IsNotebook reports whether the language's files store their code as data, so that a Document has other text than
// they.
func (l *Language) IsNotebook() bool {
	return l.table().IsNotebook()
}

// IsMarkup reports whether a text in this language is mostly tags. For a plain one, only the text can tell.
func (l *Language) IsMarkup(src []byte) bool {
	return l.table().IsMarkup(src)
}

// HasInlineText reports whether running text may stand bare among the code, as it does between the tags of JSX.
func (l *Language) HasInlineText() bool {
	return l.table().HasInlineText()
}

// MayHold reports whether a file of this language can have code that was copied from the other one. Prose is kept apart
// from scripts and configuration, which spares reading it for most searches.
func (l *Language) MayHold(other *Language) bool {
	return l.table().MayHold(other.table())
}

// IndentationMatters reports whether a line can change its meaning by being indented otherwise.
func (l *Language) IndentationMatters() bool {
	return l.table().Offside
}

// Comment returns one line of text as a comment, or "" if the language has no known way to write one.
func (l *Language) Comment(text string) string {
	return l.table().Comment(text)
}

// Reach returns how far the language's names reach.
func (l *Language) Reach() Reach {
	return Reach(l.table().Reach)
}

// IsBuiltIn reports whether every file has a name. It is known for the languages whose names reach a folder.
func (l *Language) IsBuiltIn(name string) bool {
	return l.table().IsBuiltIn(name)
}

// RejectsUnused reports whether a variable or an import that is not used is an error.
func (l *Language) RejectsUnused() bool {
	return l.table().RejectsUnused
}

// HasOptionalTypes reports whether a program runs the same with and without its type annotations.
func (l *Language) HasOptionalTypes() bool {
	return l.table().OptionalTypes
}

// IsTestFile reports whether a relative path, with slashes, is that of a test or its data, by the convention of the
// file's own language.
func IsTestFile(relative string) bool {
	return lang.IsTestFile(relative)
}

// IsScaffold reports whether a file is one that a framework has people write to a fixed form, and keep apart from its
// like: a migration of a database, or the manifest of a package.
func IsScaffold(name string) bool {
	return lang.IsScaffold(name)
}

// IsExample reports whether a relative path lies among a project's examples or its documentation. Folders below src do
// not count, as those name packages: com/example.
func IsExample(relative string) bool {
	return lang.IsExample(relative)
}
