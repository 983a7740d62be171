package lang

import "bytes"

// A Scanner reads the tokens of parts of a text, such as the hunks of a diff.
type Scanner struct {
	language *Language
	src      []byte
	at       int
	line     int32
	last     Token // May reach into the next range.
	wasted   int
}

// NewScanner returns a Scanner at the start of src, which must be under 2 GiB.
func (l *Language) NewScanner(src []byte) *Scanner {
	l.Prepare()
	return &Scanner{language: l, src: src}
}

// StartAt makes a new Scanner take the text to begin at an offset.
func (s *Scanner) StartAt(offset int) {
	s.at = offset
}

// Range appends the tokens that overlap src[from:to].
func (s *Scanner) Range(dst []Token, from, to int) []Token {
	s.skipTo(from)
	if int(s.last.End) > from && from < to {
		dst = append(dst, s.last)
	}
	first := len(dst)
	dst = s.scan(dst, to)
	if len(dst) > first {
		s.last = dst[len(dst)-1]
		s.language.classify(dst[first:], s.src)
	}
	return dst
}

func (s *Scanner) skipTo(to int) {
	src, classes := s.src[:to], &s.language.classes
	at := s.at
	var start, end int
	var kind Kind
	for len(s.language.Literals) > 0 && at < len(src) {
		if classes[src[at]]&classLiteral == 0 {
			at++
			continue
		}
		start = at
		end, kind = s.LiteralAt(at)
		at = max(end, at+1)
	}
	at = max(at, to)
	s.line += CountLines(s.src[s.at:at])
	s.at = at
	if end > to {
		s.last = Token{int32(start), int32(end), s.line - CountLines(s.src[start:end]), Hash(s.src[start:end]), kind}
	}
}

func (s *Scanner) scan(dst []Token, to int) []Token {
	src, l := s.src, s.language
	at, line := s.at, s.line
	for at < to {
		c := src[at]
		class := l.classes[c]
		if class == classSpace {
			if c == '\n' {
				line++
			}
			at++
			continue
		}
		dst = append(dst, Token{})
		t := &dst[len(dst)-1]
		t.Start, t.Line = int32(at), line
		end := at
		if class&classLiteral != 0 {
			end, t.Kind = s.LiteralAt(at)
		}
		switch {
		case end > at:
			line += CountLines(src[at:end])
			if t.Kind != Comment {
				t.Hash = Hash(src[at:end])
			}
		case class&classLetter != 0:
			end, t.Hash, t.Kind = l.word(src, at)
		case class&classDigit != 0:
			end, t.Hash = l.number(src, at)
			t.Kind = Number
		default:
			end, t.Hash, t.Kind = l.mark(src, at)
		}
		t.End, at = int32(end), end
	}
	s.at, s.line = at, line
	return dst
}

// number reads one, with any letters and decimal points in it.
func (l *Language) number(src []byte, at int) (end int, hash uint32) {
	for end = at; end < len(src); end++ {
		isPoint := src[end] == '.' && end+1 < len(src) && l.classes[src[end+1]] == classDigit
		if !isPoint && l.classes[src[end]]&(classLetter|classDigit) == 0 {
			break
		}
	}
	if l.FoldCase {
		return end, Hash(bytes.ToLower(src[at:end]))
	}
	return end, Hash(src[at:end])
}

// word reads a name or keyword.
func (l *Language) word(src []byte, at int) (end int, hash uint32, kind Kind) {
	hash = hashBasis
	for end = at; end < len(src) && l.classes[src[end]]&(classLetter|classDigit) != 0; end++ {
		hash = (hash ^ uint32(src[end])) * hashPrime
	}
	if l.FoldCase {
		hash = Hash(bytes.ToLower(src[at:end]))
	}
	switch role := l.slot(hash).role; {
	case role&RoleKeyword != 0:
		return end, hash, Keyword
	case l.Words:
		return end, hash, Word
	case role&RoleType != 0:
		return end, hash, Type
	}
	return end, hash, Local
}

// endsPair has the second bytes of the marks that have two.
var endsPair = [256]bool{'>': true, ':': true, '.': true, '=': true, '&': true, '|': true, '+': true, '?': true}

// mark reads an operator or punctuation.
func (l *Language) mark(src []byte, at int) (end int, hash uint32, kind Kind) {
	c := src[at]
	end = at + 1
	hash = (hashBasis ^ uint32(c)) * hashPrime
	kind = Operator
	if l.classes[c]&classPunctuation != 0 {
		kind = Punctuation
	}
	if end == len(src) || !endsPair[src[end]] || l.classes[src[end]]&classLiteral != 0 && src[end] != c {
		return end, hash, kind
	}
	switch pair := string(src[at : at+2]); pair {
	case "->", "::", "?.":
		kind = Punctuation
	case "==", "!=", "<=", ">=", "&&", "||", "++",
		"+=", "-=", "*=", "/=", "|=", "&=", "^=", "%=", ":=", "=>", "??", "..":
		kind = Operator
	default:
		return end, hash, kind
	}
	return end + 1, (hash ^ uint32(src[end])) * hashPrime, kind
}
