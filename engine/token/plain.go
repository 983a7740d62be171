package token

import (
	"bytes"
	"slices"
	"strings"
)

// MarkComments gives the kind Comment to what most formats take for a comment, and to lines that import something.
// It does nothing unless the language is plain.
func (l *Language) MarkComments(tokens []Token, src []byte) {
	if !l.plain {
		return
	}
	line := int32(-1)
	commentEnd := 0
	var missing []string // Closers that the rest of the text lacks.
	for i, t := range tokens {
		at := int(t.Start)
		leadsLine := t.Line != line
		line = t.Line
		mayOpen := at >= commentEnd && (leadsLine || t.Kind <= Operator && src[at-1] <= ' ')
		if mayOpen {
			closer := plainCommentCloser(src[at:], leadsLine)
			if closer != "" && !slices.Contains(missing, closer) {
				switch n := bytes.Index(src[at:], []byte(closer)); {
				case n >= 0:
					commentEnd = at + n + len(closer)
				case closer == "\n":
					commentEnd = len(src)
				default:
					missing = append(missing, closer)
				}
			}
		}
		if at < commentEnd {
			tokens[i].Kind = Comment
		}
	}
}

// plainCommentCloser returns what ends the comment that text starts with, or "".
func plainCommentCloser(text []byte, leadsLine bool) string {
	if strings.IndexByte("</#;-%:Rr@i", text[0]) < 0 { // It spares most tokens the tests below.
		return ""
	}
	starts := func(openers ...string) bool {
		return slices.ContainsFunc(openers, func(opener string) bool { return hasPrefix(text, opener) })
	}
	switch {
	case starts("<!--"):
		return "-->"
	case starts("/* ", "/**", "/*\n", "/*\r"):
		return "*/"
	case starts("# ", "// "):
		return "\n"
	case leadsLine && !starts("#define") && starts("#", "//", ";", "-- ", "% ", "%%", ":: ", "REM ", "rem ", "@REM", "import "):
		return "\n"
	}
	return ""
}

// IsMarkup reports whether a text in this language is mostly tags. For a plain one, only the text can tell.
func (l *Language) IsMarkup(src []byte) bool {
	const linesPerTag = 8
	return l.markup || l.plain && bytes.Count(src, []byte("</")) > int(countLines(src))/linesPerTag
}
