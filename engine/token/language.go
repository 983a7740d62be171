package token

import (
	"bytes"
	"path"
	"strings"
	"sync"
)

// A Language is the table that drives the scanner. Lists of words are separated by spaces.
type Language struct {
	name         string
	family       string // If other than the name.
	extensions   string
	interpreters string
	editorIDs    string // Those that are not an extension.
	content      Content
	comment      string // How to write one around "…", where the literals do not tell.

	literals []literal // Longest opener first, among those that start alike.
	keywords string
	types    string
	imports  string // Words that begin an import.

	cut        cutter
	functions  string // Words that begin a function.
	containers string // Words that begin a class or the like, whose body holds functions.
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
	plain         bool // It is cut into bare words.
	quotesCode    bool // It may hold code at length without being code.

	once     sync.Once // Tables are built on first use: most runs need one language.
	classes  [256]class
	reserved [reservedSlots]reserved
}

// A cutter is a way to find functions.
type cutter uint8

const (
	byParagraphs cutter = iota
	byBraces
	byIndentation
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
)

const reservedSlots = 1024

type reserved struct {
	hash uint32
	role role
}

// ForFile returns the language of a file by its name or, failing that, by the start of src. It never returns nil.
func ForFile(name string, src []byte) *Language {
	base := strings.ToLower(name[strings.LastIndexAny(name, `/\`)+1:])
	key := path.Ext(base)
	if key == "" {
		key = base
	}
	for _, l := range languages {
		if listed(l.extensions, key) {
			return l
		}
	}
	format := &plainText
	for _, l := range plainFormats {
		if listed(l.extensions, key) {
			format = l
		}
	}
	if line, ok := bytes.CutPrefix(src[:min(len(src), 100)], []byte("#!")); ok {
		line, _, _ = bytes.Cut(line, []byte("\n"))
		for field := range strings.FieldsSeq(string(line)) {
			for _, l := range languages {
				if listed(l.interpreters, strings.TrimRight(path.Base(field), "0123456789.")) {
					return l
				}
			}
		}
	}
	if !format.quotesCode && looksLikeCode(src) {
		return &otherCode
	}
	return format
}

// looksLikeCode wants braces, calls and assignments on a good share of the first lines.
func looksLikeCode(src []byte) bool {
	var lines, opens, calls, assigns int
	for line := range bytes.Lines(src[:min(len(src), 4096)]) {
		line = bytes.TrimSpace(line)
		if len(line) > 1 {
			lines++
			opens += min(bytes.Count(line[len(line)-1:], []byte("{")), 1)
			calls += min(bytes.Count(line, []byte("(")), 1)
			assigns += min(bytes.Count(line, []byte("=")), 1)
		}
	}
	return lines >= 4 && 20*opens >= lines && 10*calls >= 3*lines && 10*assigns >= lines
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
		case c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 || c == '$' && !l.sigils && !l.plain:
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
	for i, list := range []string{l.keywords, l.types, l.imports, l.functions, l.containers, l.accessors} {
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
	t := tokens[i]
	return (t.Kind == Keyword || t.IsWord()) && l.slot(t.Hash).role&r != 0 && (i == 0 || !isAccess(tokens[i-1], src))
}
