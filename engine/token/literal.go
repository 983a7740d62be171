package token

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// A literal is a form of string or comment.
type literal struct {
	open, close string // Without a closer, it runs to the end of the line.
	embeds      string // Opens code inside it, up to the matching bracket.
	kind        Kind
	shape       shape
	escapes     bool
	multiline   bool
	nests       bool
	after       string // If set, it opens only after white space or one of these.
	valueOnly   bool   // It opens only after "=".
}

// A shape is a form that an opener and a closer cannot describe.
type shape uint8

const (
	shapeDelimited   shape = iota
	shapeCharacter         // 'x', but not a lifetime or a digit separator
	shapeRegex             // /x/ where a value is due
	shapeHeredoc           // <<END
	shapeRawCpp            // R"tag(x)tag"
	shapeRawRust           // r#"x"#
	shapeLongBracket       // [==[x]==]
	shapeEscape            // \x outside quotes
)

const (
	// Searches for closers that are not there may read the text this many times over; then they stay on their line.
	wastedPasses = 8
	// Code inside a string is followed this far, and this many strings deep.
	maxEmbedded      = 4096
	maxEmbeddedDepth = 8
	// The longest tag of a raw string or here-document, character literal and regular expression.
	maxTag   = 64
	maxRegex = 512
)

// literalAt returns the end and kind of the string or comment that opens at src[at], or at itself if none does.
func (s *Scanner) literalAt(at int) (end int, kind Kind) {
	for i := range s.language.literals {
		form := &s.language.literals[i]
		if s.src[at] != form.open[0] || !hasPrefix(s.src[at:], form.open) || at > 0 && !form.mayFollow(s.src[at-1]) {
			continue
		}
		if end := s.literalEnd(form, at); end > at {
			return end, form.kind
		}
	}
	return at, 0
}

func (form *literal) mayFollow(c byte) bool {
	if form.valueOnly {
		return c == '='
	}
	return form.after == "" || c <= ' ' || strings.IndexByte(form.after, c) >= 0
}

func (s *Scanner) literalEnd(form *literal, at int) int {
	src, body := s.src, at+len(form.open)
	switch form.shape {
	case shapeCharacter:
		return characterEnd(src, at)
	case shapeRegex:
		return s.regexEnd(at)
	case shapeHeredoc:
		return s.heredocEnd(at)
	case shapeEscape:
		if body < len(src) && strings.IndexByte(`"'#\`, src[body]) >= 0 {
			return body + 1
		}
	case shapeRawCpp:
		if tag := bytes.IndexByte(src[body:min(body+maxTag, len(src))], '('); at > 0 && src[at-1] == 'R' && tag >= 0 {
			return s.through(body, ")"+string(src[body:body+tag])+`"`)
		}
	case shapeRawRust:
		if before := bytes.TrimRight(src[:at], "#"); len(before) > 0 && before[len(before)-1] == 'r' {
			return s.through(body, `"`+string(src[len(before):at]))
		}
	case shapeLongBracket:
		if rest := bytes.TrimLeft(src[body:], "="); len(rest) > 0 && rest[0] == '[' {
			return s.through(body, "]"+string(src[body:len(src)-len(rest)])+"]")
		}
	case shapeDelimited:
		if form.close == "" {
			return lineEnd(src, at)
		}
		if form.multiline && !form.escapes && !form.nests {
			return s.through(body, form.close)
		}
		if end := s.closerEnd(form, body, 0); end >= 0 {
			return end
		}
		if form.open == "'" && at > 0 && s.language.classes[src[at-1]] == classLetter {
			return at // An apostrophe, as in the text of JSX.
		}
		return lineEnd(src, at)
	}
	return at
}

// through returns the end of the first closer from src[from] on, or of the line if there is none.
func (s *Scanner) through(from int, closer string) int {
	rest := s.src[from:s.horizon(from)]
	if i := bytes.Index(rest, []byte(closer)); i >= 0 {
		return from + i + len(closer)
	}
	s.wasted += len(rest)
	return lineEnd(s.src, from)
}

// horizon is how far a search for a closer may go.
func (s *Scanner) horizon(from int) int {
	if s.wasted > wastedPasses*len(s.src) {
		return lineEnd(s.src, from)
	}
	return len(s.src)
}

// closerEnd returns the end of a delimited literal whose body starts at from, or -1 if it is left open.
func (s *Scanner) closerEnd(form *literal, from, depth int) int {
	src, open := s.src[:s.horizon(from)], 1
	for at := from; at < len(src); at++ {
		switch c := src[at]; {
		case c == form.close[0] && hasPrefix(src[at:], form.close):
			open--
			if open == 0 {
				return at + len(form.close)
			}
			at += len(form.close) - 1
		case c == '\n' && !form.multiline:
			return -1
		case form.embeds != "" && c == form.embeds[0] && hasPrefix(src[at:], form.embeds):
			at = s.embeddedEnd(form, at+len(form.embeds), depth) - 1
		case c == '\\' && form.escapes:
			at++
		case form.nests && c == form.open[0] && hasPrefix(src[at:], form.open):
			open++
			at += len(form.open) - 1
		}
	}
	s.wasted += len(src) - from
	return -1
}

// embeddedEnd returns the end of the code that starts at from inside a string, or from if it has none.
func (s *Scanner) embeddedEnd(form *literal, from, depth int) int {
	if depth == maxEmbeddedDepth || s.wasted > wastedPasses*len(s.src) {
		return from
	}
	opener := form.embeds[len(form.embeds)-1]
	at, open := from, 1
	for ; at < min(from+maxEmbedded, len(s.src)); at++ {
		switch c := s.src[at]; c {
		case opener:
			open++
		case closerOf(opener):
			open--
			if open == 0 {
				return at + 1
			}
		case form.open[0]:
			at = max(at, s.closerEnd(form, at+1, depth+1)-1)
		}
	}
	s.wasted += at - from
	return from
}

func characterEnd(src []byte, at int) int {
	rest := src[at+1 : min(at+maxTag, len(src))]
	_, size := utf8.DecodeRune(rest)
	if len(rest) > 2 && rest[0] == '\\' {
		size = 2 + max(bytes.IndexAny(rest[2:], "'\n"), 0)
	}
	if size < len(rest) && rest[size] == '\'' && rest[0] != '\n' {
		return at + size + 2
	}
	return at
}

func (s *Scanner) regexEnd(at int) int {
	before := bytes.TrimRight(s.src[:at], " \t")
	if n := len(before); n > 0 && strings.IndexByte("(,=:[!&|?{;~\n", before[n-1]) < 0 &&
		!bytes.HasSuffix(before, []byte("return")) && !bytes.HasSuffix(before, []byte("when")) {
		return at
	}
	inSet := false
	for i := at + 1; i < min(at+maxRegex, len(s.src)) && s.src[i] != '\n'; i++ {
		switch c := s.src[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inSet = c == '['
		case c == '/' && !inSet:
			return i + 1
		}
	}
	return at
}

// heredocEnd takes the rest of the opening line as part of the document.
func (s *Scanner) heredocEnd(at int) int {
	rest := bytes.TrimLeft(s.src[at:min(at+maxTag, len(s.src))], "<")
	rest = bytes.TrimLeft(rest, `-~ \'"`)
	n := 0
	for n < len(rest) && s.language.classes[rest[n]]&(classLetter|classDigit) != 0 {
		n++
	}
	if n == 0 || rest[0] < 'A' || rest[0] > 'Z' && rest[0] != '_' {
		return at
	}
	src := s.src[:s.horizon(at)]
	for from := at; ; {
		next := bytes.IndexByte(src[from:], '\n')
		if next < 0 {
			s.wasted += len(src) - at + 1
			return at
		}
		from += next + 1
		after, closes := bytes.CutPrefix(bytes.TrimLeft(src[from:], " \t"), rest[:n])
		if closes && (len(after) == 0 || strings.IndexByte("\r\n;),", after[0]) >= 0) {
			return len(src) - len(after)
		}
	}
}

// lineEnd returns where the line that holds src[at] ends, before its line break.
func lineEnd(src []byte, at int) int {
	n := bytes.IndexByte(src[at:], '\n')
	if n < 0 {
		return len(src)
	}
	if n > 1 && src[at+n-1] == '\r' {
		n--
	}
	return at + n
}

func hasPrefix(src []byte, prefix string) bool {
	return len(src) >= len(prefix) && string(src[:len(prefix)]) == prefix
}
