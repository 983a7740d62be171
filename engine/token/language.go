package token

import (
	"strings"
	"sync"
)

// A Language is the table that drives the scanner. Lists of words are separated by spaces.
type Language struct {
	name         string
	family       string // If other than the name.
	extensions   string // And whole names, in lower case. The first is the usual one.
	interpreters string
	editorIDs    string // Those that are not an extension.
	content      Content
	tests        string // Patterns for a test's name without its extension, and with a slash for a folder of tests.
	inlineTests  inlineTests
	holds        embedding
	comment      string // How to write one around "…", where the literals do not tell.

	literals []literal // Longest opener first, among those that start alike.
	keywords string
	types    string
	imports  string // Words that begin an import.

	importForm    importForm
	reach         Reach
	builtIns      string
	rejectsUnused bool
	optionalTypes bool

	cut        cutter
	functions  string // Words that begin a function.
	containers string // Words that begin a class or the like, whose body holds functions.
	variables  string // Words that declare a property, which may have a body.
	accessors  string // Words that are a function's whole header.

	bareFunctions bool // A name and parameters are enough for a function, as in C.
	semicolons    bool // Statements end at a semicolon, not at a line break.
	script        bool // Code may stand outside functions.
	typeFirst     bool // "T x" declares x.
	typeLast      bool // "x T" declares x.
	sigils        bool // Variables begin with $, so other names are not variables.
	allNames      bool // Names are tables and columns, unless they stand like aliases.
	docStrings    bool // A string that is a statement of its own is a comment.
	foldCase      bool
	offside       bool // Indentation has meaning.
	arrowBodies   bool // A function's body may be "=> value;".
	labelled      bool // Any top-level block is a unit, named by its last label.
	words         bool // It has no variables that a copy would rename, so every word counts as it stands.
	markup        bool
	plain         bool // Nothing is known of its comments and strings.

	once     sync.Once // Tables are built on first use: most runs need one language.
	classes  [256]class
	reserved [reservedSlots]reserved
}

// A cutter is a way to find functions.
type cutter uint8

const (
	byParagraphs cutter = iota
	byBraces            // Back from each brace, to see what it is the body of.
	byStatements        // For languages with closures and bodies without braces, where a line break ends a statement.
	byIndentation
	byEquations // A function is the lines at the margin that start with its name.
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

// A role is a set of the lists that a word is on.
type role uint8

const (
	roleKeyword role = 1 << iota
	roleType
	roleImport
	roleFunction
	roleContainer
	roleAccessor
	roleVariable
)

const reservedSlots = 1024

type reserved struct {
	hash uint32
	role role
}

func listed(list, word string) bool {
	for entry := range strings.FieldsSeq(list) {
		if entry == word {
			return true
		}
	}
	return false
}

func (l *Language) build() {
	for c := range l.classes {
		switch {
		case c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 || c == '$' && !l.sigils && !l.words:
			l.classes[c] = classLetter
		case c >= '0' && c <= '9':
			l.classes[c] = classDigit
		case c <= ' ':
			l.classes[c] = classSpace
		case strings.IndexByte(`()[]{},;.:\$`, byte(c)) >= 0:
			l.classes[c] = classPunctuation
		}
	}
	for _, form := range l.literals {
		l.classes[form.open[0]] |= classLiteral
	}
	for i, list := range []string{l.keywords, l.types, l.imports, l.functions, l.containers, l.accessors, l.variables} {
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

// has reports whether a token is on one of the lists, and is not just a field of that name.
func (l *Language) has(tokens []Token, i int, src []byte, r role) bool {
	t := &tokens[i]
	if t.Kind != Keyword && t.Kind < Local || l.slot(t.Hash).role&r == 0 {
		return false
	}
	return i == 0 || !isAccess(&tokens[i-1], src) || tokens[i-1].Line != t.Line
}
