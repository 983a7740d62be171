package lang

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// A Literal is a form of string or comment.
type Literal struct {
	Open, Close string // Without a closer, it runs to the end of the line.
	Embeds      string // Opens code inside it, up to the matching bracket.
	Kind        Kind
	Shape       Shape
	Escapes     bool
	Multiline   bool
	Nests       bool
	After       string // If set, it opens only after white space or one of these.
	ValueOnly   bool   // It opens only after "=".
}

// A Shape is a form that an opener and a closer cannot describe.
type Shape uint8

// The shapes.
const (
	ShapeDelimited   Shape = iota
	ShapeCharacter         // 'x', but not a lifetime or a digit separator
	ShapeRegex             // /x/ where a value is due
	ShapeHeredoc           // <<END
	ShapeRawCpp            // R"tag(x)tag"
	ShapeRawRust           // r#"x"#
	ShapeLongBracket       // [==[x]==]
	ShapeEscape            // \x outside quotes
)

// The limits of the search for a closer.
const (
	// Searches for closers that are not there may read the text this many times over; then they stay on their line.
	wastedPasses = 8
	// MaxEmbedded is how far code inside a string is followed, and the next how many strings deep.
	MaxEmbedded      = 4096
	maxEmbeddedDepth = 8
	// MaxTag is the longest tag of a raw string or here-document, and the longest character literal.
	MaxTag   = 64
	maxRegex = 512
)

// LiteralAt returns the end and kind of the string or comment that opens at src[at], or at itself if none does.
func (s *Scanner) LiteralAt(at int) (end int, kind Kind) {
	for i := range s.language.Literals {
		form := &s.language.Literals[i]
		if s.src[at] != form.Open[0] || !HasPrefix(s.src[at:], form.Open) || at > 0 && !form.mayFollow(s.src[at-1]) {
			continue
		}
		if end := s.LiteralEnd(form, at); end > at {
			return end, form.Kind
		}
	}
	return at, 0
}

func (form *Literal) mayFollow(c byte) bool {
	if form.ValueOnly {
		return c == '='
	}
	return form.After == "" || c <= ' ' || strings.IndexByte(form.After, c) >= 0
}

// LiteralEnd returns the end of a literal of that form which opens at src[at], or at itself if it is none.
func (s *Scanner) LiteralEnd(form *Literal, at int) int {
	src, body := s.src, at+len(form.Open)
	switch form.Shape {
	case ShapeCharacter:
		return characterEnd(src, at)
	case ShapeRegex:
		return s.RegexEnd(at)
	case ShapeHeredoc:
		return s.HeredocEnd(at)
	case ShapeEscape:
		if body < len(src) && strings.IndexByte(`"'#\`, src[body]) >= 0 {
			return body + 1
		}
	case ShapeRawCpp:
		if tag := bytes.IndexByte(src[body:min(body+MaxTag, len(src))], '('); at > 0 && src[at-1] == 'R' && tag >= 0 {
			return s.Through(body, ")"+string(src[body:body+tag])+`"`)
		}
	case ShapeRawRust:
		if before := bytes.TrimRight(src[:at], "#"); len(before) > 0 && before[len(before)-1] == 'r' {
			return s.Through(body, `"`+string(src[len(before):at]))
		}
	case ShapeLongBracket:
		if rest := bytes.TrimLeft(src[body:], "="); len(rest) > 0 && rest[0] == '[' {
			return s.Through(body, "]"+string(src[body:len(src)-len(rest)])+"]")
		}
	case ShapeDelimited:
		if form.Close == "" {
			return LineEnd(src, at)
		}
		if form.Multiline && !form.Escapes && !form.Nests {
			return s.Through(body, form.Close)
		}
		if end := s.closerEnd(form, body, 0); end >= 0 {
			return end
		}
		if form.Open == "'" && at > 0 && s.language.classes[src[at-1]] == classLetter {
			return at // An apostrophe, as in the text of JSX.
		}
		return LineEnd(src, at)
	}
	return at
}

// Through returns the end of the first closer from src[from] on, or of the line if there is none.
func (s *Scanner) Through(from int, closer string) int {
	rest := s.src[from:s.horizon(from)]
	if i := bytes.Index(rest, []byte(closer)); i >= 0 {
		return from + i + len(closer)
	}
	s.wasted += len(rest)
	return LineEnd(s.src, from)
}

// horizon is how far a search for a closer may go.
func (s *Scanner) horizon(from int) int {
	if s.wasted > wastedPasses*len(s.src) {
		return LineEnd(s.src[:min(from+MaxEmbedded, len(s.src))], from)
	}
	return len(s.src)
}

// closerEnd returns the end of a delimited literal whose body starts at from, or -1 if it is left open.
func (s *Scanner) closerEnd(form *Literal, from, depth int) int {
	src, open := s.src[:s.horizon(from)], 1
	for at := from; at < len(src); at++ {
		switch c := src[at]; {
		case c == form.Close[0] && HasPrefix(src[at:], form.Close):
			open--
			if open == 0 {
				return at + len(form.Close)
			}
			at += len(form.Close) - 1
		case c == '\n' && !form.Multiline:
			return -1
		case form.Embeds != "" && c == form.Embeds[0] && HasPrefix(src[at:], form.Embeds):
			at = s.embeddedEnd(form, at+len(form.Embeds), depth) - 1
		case c == '\\' && form.Escapes:
			at++
		case form.Nests && c == form.Open[0] && HasPrefix(src[at:], form.Open):
			open++
			at += len(form.Open) - 1
		}
	}
	s.wasted += len(src) - from
	return -1
}

// embeddedEnd returns the end of the code that starts at from inside a string, or from if it has none.
func (s *Scanner) embeddedEnd(form *Literal, from, depth int) int {
	if depth == maxEmbeddedDepth || s.wasted > wastedPasses*len(s.src) {
		return from
	}
	opener := form.Embeds[len(form.Embeds)-1]
	at, open := from, 1
	for ; at < min(from+MaxEmbedded, len(s.src)); at++ {
		switch c := s.src[at]; c {
		case opener:
			open++
		case CloserOf(opener):
			open--
			if open == 0 {
				return at + 1
			}
		case form.Open[0]:
			at = max(at, s.closerEnd(form, at+1, depth+1)-1)
		}
	}
	s.wasted += at - from
	return from
}

func characterEnd(src []byte, at int) int {
	rest := src[at+1 : min(at+MaxTag, len(src))]
	_, size := utf8.DecodeRune(rest)
	if len(rest) > 2 && rest[0] == '\\' {
		size = 2 + max(bytes.IndexAny(rest[2:], "'\n"), 0)
	}
	if size < len(rest) && rest[size] == '\'' && rest[0] != '\n' {
		return at + size + 2
	}
	return at
}

// RegexEnd returns the end of the regular expression that opens at src[at], or at itself if no value is due there.
func (s *Scanner) RegexEnd(at int) int {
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

// HeredocEnd takes the rest of the opening line as part of the document.
func (s *Scanner) HeredocEnd(at int) int {
	rest := bytes.TrimLeft(s.src[at:min(at+MaxTag, len(s.src))], "<")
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
