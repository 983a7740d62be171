package lang

import (
	"strings"
	"sync"
)

// A Language is the table that drives the scanner. Lists of words are separated by spaces.
type Language struct {
	Name         string
	FamilyName   string // If other than the name.
	Extensions   string // And whole names, in lower case. The first is the usual one.
	Interpreters string
	EditorIDs    string // Those that are not an extension.
	Content      Content
	Tests        string // Patterns for a test's name without its extension, and with a slash for a folder of tests.
	InlineTests  InlineTests
	Holds        Embedding
	CommentForm  string // How to write one around "…", where the literals do not tell.

	Literals []Literal // Longest opener first, among those that start alike.
	Keywords string
	Types    string
	Imports  string // Words that begin an import.

	ImportForm    ImportForm
	Reach         Reach
	BuiltIns      string
	RejectsUnused bool
	OptionalTypes bool

	Cut        Cutter
	Functions  string // Words that begin a function.
	Containers string // Words that begin a class or the like, whose body holds functions.
	Variables  string // Words that declare a property, which may have a body.
	Accessors  string // Words that are a function's whole header.

	BareFunctions bool // A name and parameters are enough for a function, as in C.
	Semicolons    bool // Statements end at a semicolon, not at a line break.
	Script        bool // Code may stand outside functions.
	TypeFirst     bool // "T x" declares x.
	TypeLast      bool // "x T" declares x.
	Sigils        bool // Variables begin with $, so other names are not variables.
	AllNames      bool // Names are tables and columns, unless they stand like aliases.
	DocStrings    bool // A string that is a statement of its own is a comment.
	FoldCase      bool
	Offside       bool // Indentation has meaning.
	ArrowBodies   bool // A function's body may be "=> value;".
	Labelled      bool // Any top-level block is a unit, named by its last label.
	Words         bool // It has no variables that a copy would rename, so every word counts as it stands.
	Markup        bool
	Plain         bool // Nothing is known of its comments and strings.

	once     sync.Once // Tables are built on first use: most runs need one language.
	classes  [256]class
	reserved [reservedSlots]reserved
}

// A Cutter is a way to find functions.
type Cutter uint8

// The cutters.
const (
	ByParagraphs Cutter = iota
	ByBraces            // Back from each brace, to see what it is the body of.
	ByStatements        // For languages with closures and bodies without braces, where a line break ends a statement.
	ByIndentation
	ByEquations // A function is the lines at the margin that start with its name.
)

// A class says what a byte can begin.
type class uint8

const (
	classLetter class = 1 << iota
	classDigit
	classSpace
	classPunctuation
	classLiteral
)

// A Role is a set of the lists that a word is on.
type Role uint8

// The roles, in the order in which build reads the lists.
const (
	RoleKeyword Role = 1 << iota
	RoleType
	RoleImport
	RoleFunction
	RoleContainer
	RoleAccessor
	RoleVariable
)

const reservedSlots = 1024

type reserved struct {
	hash uint32
	role Role
}

// Prepare builds the tables that scanning and [Language.Has] need, unless that is done.
func (l *Language) Prepare() {
	l.once.Do(l.build)
}

func (l *Language) build() {
	for c := range l.classes {
		switch {
		case c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 || c == '$' && !l.Sigils && !l.Words:
			l.classes[c] = classLetter
		case c >= '0' && c <= '9':
			l.classes[c] = classDigit
		case c <= ' ':
			l.classes[c] = classSpace
		case strings.IndexByte(`()[]{},;.:\$`, byte(c)) >= 0:
			l.classes[c] = classPunctuation
		}
	}
	for _, form := range l.Literals {
		l.classes[form.Open[0]] |= classLiteral
	}
	for i, list := range []string{l.Keywords, l.Types, l.Imports, l.Functions, l.Containers, l.Accessors, l.Variables} {
		for word := range strings.FieldsSeq(list) {
			slot := l.slot(Hash(word))
			slot.hash = Hash(word)
			slot.role |= 1 << i
		}
	}
}

func (l *Language) slot(hash uint32) *reserved {
	for at := hash; ; at++ {
		if slot := &l.reserved[at%reservedSlots]; slot.role == 0 || slot.hash == hash {
			return slot
		}
	}
}

// Has reports whether a token is on one of the lists, and is not just a field of that name.
func (l *Language) Has(tokens []Token, i int, src []byte, r Role) bool {
	t := &tokens[i]
	if t.Kind != Keyword && t.Kind < Local || l.slot(t.Hash).role&r == 0 {
		return false
	}
	return i == 0 || !IsAccess(&tokens[i-1], src) || tokens[i-1].Line != t.Line
}

// InlineTests is how a language marks the tests that stand among other code.
type InlineTests uint8

// The marks of tests.
const (
	_              InlineTests = iota
	TestAttributes             // #[cfg(test)] or #[test] before an item
	TestBlocks                 // test "name" { }
)

// An ImportForm is how a language lists what it imports.
type ImportForm uint8

// The forms of imports.
const (
	_               ImportForm = iota // It lists no names, as #include does not.
	ImportsPaths                      // import alias "a/b"
	ImportsFrom                       // from a import b as c
	ImportsBraced                     // import a, {b as c} from "d"
	ImportsPrefixed                   // import a.b.C, or use a::{b, c as d}
)

// A Face is a Language with its fields hidden. The released token.Language is one, so the engine gets at the table of
// that with (*lang.Face)(l).Table().
type Face struct {
	table Language // Alone, so that both have one address.
}

// Table returns the language.
func (f *Face) Table() *Language {
	return &f.table
}
